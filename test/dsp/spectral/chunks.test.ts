import { dataArray, dataset } from "dimwise";
import fc from "fast-check";
import { expect, test } from "vitest";
import { noise, range, signal } from "./signals.js";

const block = (length): any =>
  dataArray(Float64Array.from(noise(3 * length)), {
    dims: ["time", "x"],
    shape: [length, 3],
    coords: { time: range(length, (i) => i / 4) },
  });

const holes = (x) => x.where(x.gt(-0.9));

/** Each gets an array and some segment options. */
const operations = {
  spectrogram: (x, o) => x.dsp.spectrogram(o),
  welch: (x, o) => x.dsp.welch(o),
  "median welch": (x, o) => x.dsp.welch({ ...o, average: "median" }),
  "split welch": (x, o) => holes(x).dsp.welch({ ...o, gaps: "split" }),
  "bridged spectrogram": (x, o) => holes(x).dsp.spectrogram({ ...o, gaps: "interpolate" }),
  "spectrogram with NaN": (x, o) => holes(x).dsp.spectrogram({ ...o, gaps: "propagate" }),
  periodogram: (x) =>
    x.dsp
      .periodogram()
      .dsp.toDecibels()
      .isel({ frequency: [1, 2] }),
  csd: (x, o) => x.dsp.csd(x.isel({ x: 0 }).cos(), o),
  coherence: (x, o) => x.dsp.coherence(x.cos(), { ...o, detrend: false }),
  bandPower: (x, o) => x.dsp.bandPower([0, 1.5], o),
  lombScargle: (x) => x.dsp.lombScargle([0.3, 0.7]),
  stft: (x, o) => x.dsp.stft(o),
  istft: (x, o) =>
    x.dsp
      .stft({ ...o, window: "hamming" })
      .conj()
      .dsp.istft(),
  fft: (x) =>
    x.dsp
      .fft({ dim: ["time", "x"] })
      .conj()
      .dsp.ifft(),
  rfft: (x) => x.dsp.rfft().conj().dsp.irfft(),
  hilbert: (x) => dataset({ z: x.dsp.hilbert(), size: x.dsp.envelope() }),
  unwrap: (x) => holes(x).dsp.unwrap({ period: 1, gaps: "interpolate" }),
  ...Object.fromEntries(
    ["full", "same", "valid"].flatMap((mode) => [
      [`${mode} convolve`, (x, o) => x.dsp.convolve(noise((o.nperseg ** 2) >> 1), { mode })],
      [`${mode} correlate`, (x) => x.dsp.correlate(x.isel({ x: 0 }), { mode })],
    ]),
  ),
};

const draws = fc.record({
  length: fc.integer({ min: 30, max: 700 }),
  nperseg: fc.integer({ min: 3, max: 12 }),
  share: fc.nat(99),
  time: fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 200 })),
  x: fc.integer({ min: 1, max: 3 }),
});

test.each(Object.keys(operations))("%s gives the same on chunks", async (name) => {
  const property = fc.asyncProperty(draws, async ({ length, nperseg, share, ...chunks }) => {
    const x = block(chunks.time < 8 ? 30 + (length % 20) : length);
    const options = { nperseg, noverlap: Math.floor((nperseg * share) / 100) };
    const lazy = operations[name](x.chunk(chunks), options);
    expect(Object.keys(lazy.chunks).length).toBeGreaterThan(0);
    const close = (await lazy.compute()).allClose(operations[name](x, options), {
      rtol: 1e-9,
      atol: 1e-11,
    });
    expect(close).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 5 });
});

test.each(["spectrogram", "welch", "stft"])("%s needs no whole lane in memory", async (name) => {
  const x = dataArray(
    new Float64Array(2 ** 18).map((_, i) => i % 7),
    { dims: "time" },
  ) as any;
  const work = (each) => each.dsp[name]({ nperseg: 64, noverlap: 0 }).abs().max();
  const result = await work(x.chunk({ time: 8192 })).compute({ memory: "1.5 MB" });
  expect(result.allClose(work(x))).toBe(true);
});

test.each([
  (x) => x.dsp.spectrogram({ nperseg: 4, noverlap: 0 }),
  (x) => x.dsp.welch({ nperseg: 2, noverlap: 0 }),
  (x) => x.dsp.convolve([2]),
  (x) => x.dsp.unwrap(),
])("a chunk of NaN in a lane of numbers is refused (%#)", async (fn) => {
  for (const gap of [0, 1, 2]) {
    const x = signal(range(192, (i) => (i >> 6 === gap ? NaN : 1)));
    await expect(fn(x.chunk({ time: 64 })).compute()).rejects.toMatchObject({
      code: "MISSING_VALUES",
    });
  }
});
