// The kernels between stored numbers and the values that they stand for (CF sections 2.5.1 and 8.1).
import { type DType, isBigInt, isInteger, type Scalar } from "../../array/dtype.js";
import { type ElementwiseKernel, registerKernel } from "../../array/kernel.js";
import { exactNumber, integerRange, isMissing } from "../../array/scalar.js";
import { show } from "../../errors/show.js";
import { unstorable } from "../file-error.js";

export interface Packing {
  /** The dtype of the result. */
  readonly dtype: DType;
  /** The stored values that mean missing, as text, since JSON has no bigint or infinity. */
  readonly fills: readonly string[];
  readonly scale: number;
  readonly offset: number;
}

/** Reads the same bits as an integer of the other signedness: a typed array wraps on assignment. */
export const flipSignKernel: ElementwiseKernel<null> = registerKernel({
  name: "cf.flipSign",
  plan([from]) {
    const dtype = flipSign(from);
    if (isBigInt(from)) return { dtype, each: (value: Scalar) => value };
    return { dtype, loop: (out, [a], n) => out.set(a.subarray(0, n)) };
  },
});

export const flipSign = (dtype: DType): DType =>
  (dtype.startsWith("u") ? dtype.slice(1) : `u${dtype}`) as DType;

/** With `single`, each step is rounded as in float32, which gives the bits that other readers give. */
function rescale(
  out: Float64Array,
  a: Float64Array,
  n: number,
  fill: number,
  scale: number,
  shift: number,
  single: boolean,
): void {
  if (single)
    for (let i = 0; i < n; i++) out[i] = a[i] === fill ? NaN : Math.fround(a[i] * scale) + shift;
  else for (let i = 0; i < n; i++) out[i] = a[i] === fill ? NaN : a[i] * scale + shift;
}

export const unpackKernel: ElementwiseKernel<Packing> = registerKernel({
  name: "cf.unpack",
  plan([from], { dtype, fills, scale, offset }: Packing) {
    if (from === "string" || isBigInt(from)) {
      const each = (value: Scalar): Scalar => {
        if (fills.includes(String(value))) return from === "string" ? null : NaN;
        return typeof value === "bigint" ? exactNumber(value) * scale + offset : value;
      };
      return { dtype, each };
    }
    const [first = NaN, ...others] = fills.map(Number);
    // Adding -0 changes nothing, not even the sign of a zero.
    const shift = offset || -0;
    return {
      dtype,
      loop(out, [a], n) {
        rescale(out, a, n, first, scale, shift, dtype === "float32");
        for (const fill of others) for (let i = 0; i < n; i++) if (a[i] === fill) out[i] = NaN;
      },
    };
  },
});

/** The error for a value that the encoding of a variable cannot hold. */
export function misfit(name: string, value: string, reason: string): Error {
  const option = `{ encoding: { ${JSON.stringify(name)}: {} } }`;
  return unstorable(
    `the encoding of ${show(name)} cannot hold ${value}: ${reason}. Change the encoding, or drop it with ${option}.`,
  );
}

function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export const packKernel: ElementwiseKernel<Packing & { name: string }> = registerKernel({
  name: "cf.pack",
  plan([from], { name, dtype, fills, scale, offset }: Packing & { name: string }) {
    const scaled = scale !== 1 || offset !== 0;
    const whole = isInteger(dtype);
    const [min, max] = whole ? integerRange(dtype) : [0n, 0n];
    const [low, beyond] = [Number(min), Number(max + 1n)];
    const numbers = fills.map(Number);
    const refuse = (value: Scalar, reason: string): never => {
      throw misfit(name, show(value), reason);
    };
    const outside = (value: Scalar): never => {
      const ends = [low, Number(max)].map((end) => +(end * scale + offset).toPrecision(12));
      return refuse(value, `as ${dtype} it runs from ${Math.min(...ends)} to ${Math.max(...ends)}`);
    };
    const missing = (): string | number =>
      fills.at(0) ?? (whole ? refuse(NaN, `${dtype} needs a _FillValue for missing values`) : NaN);

    const pack = (value: number): number => {
      let stored = scaled ? (value - offset) / scale : value;
      if (whole) {
        if (scaled) stored = roundHalfToEven(stored);
        if (!(stored >= low && stored < beyond)) outside(value);
        if (!Number.isInteger(stored)) refuse(value, `${dtype} needs a scale_factor for fractions`);
      } else if (dtype === "float32") {
        stored = Math.fround(stored);
        if (!Number.isFinite(stored) && Number.isFinite(value))
          refuse(value, "float32 ends at 3.4e38");
      }
      // Integers have no NaN, so one that equals the fill value is meant to be missing.
      if (numbers.includes(stored) && (scaled || !isInteger(from))) {
        refuse(value, `it would be stored as ${stored}, which means missing`);
      }
      return stored;
    };

    if (!isBigInt(from) && !isBigInt(dtype)) {
      return {
        dtype,
        loop(out, [a], n) {
          for (let i = 0; i < n; i++) {
            out[i] = a[i] === a[i] ? pack(a[i]) : (numbers.at(0) ?? Number(missing()));
          }
        },
      };
    }
    const store = isBigInt(dtype) ? BigInt : Number;
    const each = (value: Scalar): Scalar => {
      if (isMissing(value)) return store(missing());
      if (typeof value !== "bigint") return store(pack(value as number));
      if (scaled || !whole) return store(pack(exactNumber(value)));
      return value >= min && value <= max ? store(value) : outside(value);
    };
    return { dtype, each };
  },
});
