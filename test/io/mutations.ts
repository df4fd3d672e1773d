import fc from "fast-check";

export const RUNS = Number(process.env.DIMWISE_FUZZ ?? 1);

/** A few bytes overwritten, favouring those that make counts zero, huge or negative. */
export const mutations = (bytes) =>
  fc
    .array(
      fc.tuple(
        fc.noBias(fc.nat(bytes.length - 1)),
        fc.oneof(fc.constantFrom(0, 1, 127, 255, 48, 57), fc.nat(255)),
      ),
      { minLength: 1, maxLength: 4 },
    )
    .map((changes) =>
      changes.reduce((copy, [at, byte]) => copy.fill(byte, at, at + 1), Uint8Array.from(bytes)),
    );
