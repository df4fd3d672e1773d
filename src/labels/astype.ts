import {
  type DType,
  isBigInt,
  isFloat,
  isInteger,
  isReal,
  isTime,
  type Scalar,
} from "../array/dtype.js";
import { type ElementwiseKernel, type ElementwisePlan, registerKernel } from "../array/kernel.js";
import { roundToMicrosecond } from "../array/microsecond.js";
import { fitsTiles } from "../array/missing.js";
import { integerRange, isMissing, scalarConverter, scalarsEqual } from "../array/scalar.js";
import type { Calendar } from "../time/calendar.js";
import { formatInstant } from "../time/instant.js";
import { showScalar } from "./show-scalar.js";
import { toScalar } from "./value.js";

interface Target {
  readonly dtype: DType;
  /** That of whichever side is a datetime. */
  readonly calendar: Calendar;
}

/** Text as a number, or left as it is for the converter to refuse. */
function parseNumber(text: string, dtype: DType): Scalar {
  const trimmed = text.trim();
  if (isBigInt(dtype) && /^[+-]?\d+$/.test(trimmed)) return BigInt(trimmed);
  if (dtype === "bool" && /^(true|false)$/i.test(trimmed)) return Number(trimmed.length === 4);
  if (/^nan$/i.test(trimmed)) return NaN;
  const number = Number(trimmed.replace(/^([+-]?)inf(inity)?$/i, "$1Infinity"));
  return trimmed === "" || Number.isNaN(number) ? text : number;
}

/** What an element becomes before it is checked against the new dtype. */
function caster(from: DType, { dtype, calendar }: Target): (value: Scalar) => Scalar {
  if (dtype === "string") {
    const text = (value: Scalar): string =>
      from === "datetime"
        ? formatInstant(value as number, calendar)
        : showScalar(value, { dtype: from });
    return (value) => (isMissing(value) ? null : text(value));
  }
  if (from === "string") {
    const parse = (text: string): Scalar =>
      isTime(dtype) ? toScalar(text, { dtype, calendar }) : parseNumber(text, dtype);
    return (value) => (value === null ? null : parse(value as string));
  }
  if (dtype === "bool") return (value) => Number(!scalarsEqual(value, 0));
  return (value) => {
    if (typeof value === "object") return value?.im === 0 ? value.re : value;
    if (isInteger(dtype)) return typeof value === "number" ? Math.trunc(value) : value;
    return isTime(dtype) ? roundToMicrosecond(Number(value)) : Number(value);
  };
}

/** Changes the dtype on request. Unlike `convertKernel` it rounds, truncates, parses and prints. */
export const astypeKernel: ElementwiseKernel<Target> = registerKernel({
  name: "astype",
  plan([from]: readonly DType[], target: Target): ElementwisePlan | undefined {
    const { dtype } = target;
    if (isTime(from) && isTime(dtype)) return undefined;
    const [cast, store] = [caster(from, target), scalarConverter(dtype)];
    if (isFloat(dtype) && isReal(from) && !isBigInt(from)) {
      const limit = dtype === "float32" ? 3.4e38 : Infinity;
      return {
        dtype,
        loop(out, [a], n) {
          for (let i = 0; i < n; i++) {
            out[i] = Math.abs(a[i]) > limit ? (store(a[i]) as number) : a[i];
          }
        },
      };
    }
    if (isInteger(dtype) && fitsTiles(dtype) && fitsTiles(from)) {
      const [low, high] = integerRange(dtype).map(Number);
      return {
        dtype,
        loop(out, [a], n) {
          for (let i = 0; i < n; i++) {
            out[i] = Math.trunc(a[i]);
            if (!(out[i] >= low && out[i] <= high)) store(a[i]);
          }
        },
      };
    }
    return { dtype, each: (value) => store(cast(value)) };
  },
});
