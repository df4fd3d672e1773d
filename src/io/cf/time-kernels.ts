import { type DType, isBigInt, isInteger, type Scalar } from "../../array/dtype.js";
import { type ElementwiseKernel, registerKernel } from "../../array/kernel.js";
import { roundToMicrosecond } from "../../array/microsecond.js";
import { integerRange } from "../../array/scalar.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import type { Calendar } from "../../time/calendar.js";
import { formatDuration } from "../../time/duration.js";
import { formatInstant } from "../../time/instant.js";
import { misfit } from "./packing.js";
import type { TimeScale } from "./time-units.js";

export interface TimeCoding extends TimeScale {
  /** The variable's, for messages. */
  readonly name: string;
  /** The dtype of the result. */
  readonly dtype: DType;
  /** The stored values that mean missing, as text. */
  readonly fills: readonly string[];
}

/** NumPy's missing time, which xarray writes without declaring it. */
export const NOT_A_TIME = -(2n ** 63n);
/** The range of `Date`. */
const MAX_TIME = 8.64e15;

/** Whole milliseconds and their fraction stay apart until the end, so that neither rounds the other. */
function join(whole: number, rest: number): number {
  const carry = Math.floor(rest);
  return whole + carry + Math.round((rest - carry) * 1000) / 1000;
}

/** The fraction of a millisecond, in whole microseconds. */
const microsOf = (ms: number): number => Math.round((ms - Math.floor(ms)) * 1000);
const nanosOf = (ms: number): bigint =>
  BigInt(Math.floor(ms)) * 1_000_000n + BigInt(1000 * microsOf(ms));
const nanosIn = (unit: number): bigint => BigInt(Math.round(unit * 1e6));

function timeOf(count: number, { unit, epoch }: TimeScale): number {
  const perWhole = unit < 1 ? Math.round(1 / unit) : 1;
  const whole = Math.floor(count / perWhole);
  const rest = (count - whole * perWhole) * unit + microsOf(epoch) / 1000;
  return join(whole * Math.max(unit, 1) + Math.floor(epoch), rest);
}

export const decodeTimeKernel: ElementwiseKernel<TimeCoding> = registerKernel({
  name: "cf.decodeTime",
  plan([from], coding: TimeCoding) {
    const { name, dtype, unit, epoch } = coding;
    let warned = false;
    const dropNanoseconds = (): void => {
      if (!warned)
        warn("NANOSECONDS_DROPPED", `The times in ${show(name)} are rounded to the microsecond.`);
      warned = true;
    };
    const checked = (time: number, count: number | bigint): number => {
      if (Math.abs(time) <= MAX_TIME || count !== count) return time;
      const message = `${show(name)} holds ${count}, which is too large to be a time. Open with { decodeTimes: false }.`;
      throw new DimwiseError("INVALID_TIME", message);
    };
    if (!isBigInt(from)) {
      return {
        dtype,
        loop(out, [a], n) {
          for (let i = 0; i < n; i++) {
            if (unit < 1e-3 && Math.abs(a[i] % 1000) > 0) dropNanoseconds();
            out[i] = checked(timeOf(a[i], coding), a[i]);
          }
        },
      };
    }
    const fills = [NOT_A_TIME, ...coding.fills.map(BigInt)];
    const [step, start] = [nanosIn(unit), nanosOf(epoch)];
    const each = (value: Scalar): number => {
      const count = value as bigint;
      if (fills.includes(count)) return NaN;
      if (unit >= 1) return checked(timeOf(Number(count), coding), count);
      const nanos = count * step + start;
      const rest = Number(nanos % 1_000_000n);
      if (rest % 1000 !== 0) dropNanoseconds();
      return checked(join(Number(nanos / 1_000_000n), rest / 1e6), count);
    };
    return { dtype, each };
  },
});

export interface TimeEncoding extends TimeCoding {
  readonly units: string;
  /** Absent for durations. */
  readonly calendar?: Calendar;
}

/** Stores times so that they read back to the microsecond, or refuses. */
export const encodeTimeKernel: ElementwiseKernel<TimeEncoding> = registerKernel({
  name: "cf.encodeTime",
  plan(_, coding: TimeEncoding) {
    const { name, dtype, unit, epoch, fills, units, calendar } = coding;
    const whole = isInteger(dtype);
    const [min, max] = whole ? integerRange(dtype) : [-Infinity, Infinity];
    const store = isBigInt(dtype) ? BigInt : Number;
    const [step, start] = [nanosIn(unit), nanosOf(epoch)];
    const fill = fills.at(0) ?? (dtype === "int64" ? NOT_A_TIME : whole ? undefined : NaN);
    const reserved: (number | bigint)[] = fills.map((each) => store(each));

    const exactCount = (time: number): number | bigint | undefined => {
      if (!(Math.abs(time) <= MAX_TIME)) return undefined;
      if (isBigInt(dtype)) {
        const nanos = nanosOf(time) - start;
        return nanos % step === 0n ? nanos / step : undefined;
      }
      const [ms, micros] = [Math.floor(time) - Math.floor(epoch), microsOf(time) - microsOf(epoch)];
      const real =
        unit < 1 ? (ms * 1000 + micros) * Math.round(1e-3 / unit) : (ms + micros / 1000) / unit;
      const count = whole ? Math.round(real) : dtype === "float32" ? Math.fround(real) : real;
      return timeOf(count, coding) === roundToMicrosecond(time) ? count : undefined;
    };
    const each = (value: Scalar): Scalar => {
      const time = value as number;
      if (Number.isNaN(time)) {
        if (fill !== undefined) return store(fill);
        throw misfit(name, "a missing time", `${dtype} needs a _FillValue for that`);
      }
      const count = exactCount(time);
      if (count !== undefined && count >= min && count <= max && !reserved.includes(count))
        return count;
      const shown = calendar ? formatInstant(time, calendar) : formatDuration(time);
      throw misfit(name, shown, `no ${dtype} counts it exactly in ${show(units)}`);
    };
    return { dtype, each };
  },
});
