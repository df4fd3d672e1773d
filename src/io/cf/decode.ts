import type { NDArray } from "../../array/dense.js";
import { bytesOf, type DType, isBigInt, isInteger, isReal } from "../../array/dtype.js";
import type { ElementwiseKernel } from "../../array/kernel.js";
import { sizeOf } from "../../array/shape.js";
import { convert, elementwise } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import type { Attrs } from "../../labels/attrs.js";
import { Variable } from "../../labels/variable.js";
import { calendarNamed } from "../../time/calendar.js";
import { timeUnit } from "../../time/duration.js";
import type { StoredVariable } from "../stored.js";
import { FILL_KEYS, fillsIn, numberIn, omit, pick, SCALE_KEYS, wrapInto } from "./attributes.js";
import { flipSign, flipSignKernel, type Packing } from "./packing.js";
import { decodeTimeKernel } from "./time-kernels.js";
import { countsFromEpoch, parseTimeUnits, type TimeScale } from "./time-units.js";
import { readUnpacked, unpack, unpacksQuickly } from "./unpack.js";

/** What decoding needs to know beyond the variable. */
export interface Decoding extends Pick<StoredVariable, "attrDtypes"> {
  readonly file: string;
  readonly name: string;
  readonly decodeTimes: boolean;
  /** The attrs of the variable whose bounds this one holds, which lends its units and calendar. */
  readonly parent?: Attrs | undefined;
}

/** Fewer values than this stay in the cache anyway. */
const LARGE = 1 << 18;

type Described = Pick<Variable, "dtype" | "attrs">;

export function applyKernel<P>(kernel: ElementwiseKernel<P>, params: P, array: NDArray): NDArray {
  return elementwise({ kernel, params }, [array]);
}

/** The variable with new values, and with the attrs that gave them moved to its encoding. */
function spend(v: Variable, keys: readonly string[], array = v.array, more: Attrs = {}): Variable {
  const encoding = { ...pick(v.attrs, keys), ...v.encoding, ...more };
  return v.with({ array, attrs: omit(v.attrs, keys), encoding });
}

function decodeSign(v: Variable): Variable {
  const unsigned = String(v.attrs._Unsigned).toLowerCase();
  if (!isInteger(v.dtype) || (unsigned !== "true" && unsigned !== "false")) return v;
  if (v.dtype.startsWith("u") === (unsigned === "true")) return spend(v, ["_Unsigned"]);
  const fills = Object.entries(pick(v.attrs, FILL_KEYS));
  const wrapped = fills.map(([key, fill]) => [key, wrapInto(fill, flipSign(v.dtype))]);
  const flipped = v.with({ attrs: { ...v.attrs, ...(Object.fromEntries(wrapped) as Attrs) } });
  return spend(flipped, ["_Unsigned"], applyKernel(flipSignKernel, null, v.array));
}

/** As in CF, the dtype of the scale and the offset is that of the result, unless it is too narrow. */
function unpackedDType(v: Described, { attrDtypes }: Decoding): DType {
  const keys = SCALE_KEYS.filter((key) => Object.hasOwn(v.attrs, key));
  const narrow = v.dtype === "float32" || bytesOf(v.dtype) <= 2;
  const single = keys.every((key) => attrDtypes?.get(key) === "float32");
  return narrow && single && keys[0] !== "add_offset" ? "float32" : "float64";
}

/** How stored numbers give values of some dtype, unless they are the values already. */
function packingOf(v: Described, dtype: DType): Packing | undefined {
  const fills = fillsIn(v.attrs, v.dtype);
  const [scale, offset] = SCALE_KEYS.map((key, k) => {
    const number = numberIn(v.attrs[key] ?? 1 - k);
    if (number !== undefined && Number.isFinite(number)) return number;
    throw new DimwiseError(
      "INVALID_DATA",
      `its ${key} is ${show(v.attrs[key])}, and not a number.`,
    );
  });
  const scaled = SCALE_KEYS.some((key) => Object.hasOwn(v.attrs, key));
  return scaled || fills.length > 0 ? { dtype, fills, scale, offset } : undefined;
}

function decodeNumbers(v: Variable, dtype: DType): Variable {
  const packing = packingOf(v, dtype);
  return spend(v, [...FILL_KEYS, ...SCALE_KEYS], packing && unpack(v.array, packing));
}

function decodeCounts(v: Variable, name: string, dtype: DType, scale: TimeScale): Variable {
  const packed = SCALE_KEYS.some((key) => Object.hasOwn(v.attrs, key));
  // float64 would round a count of nanoseconds, so 64-bit integers go to the kernel as they are.
  const direct = isBigInt(v.dtype) && !packed;
  const fills = direct ? fillsIn(v.attrs, v.dtype) : [];
  const counts = direct ? spend(v, FILL_KEYS) : decodeNumbers(v, "float64");
  const array = applyKernel(decodeTimeKernel, { name, dtype, fills, ...scale }, counts.array);
  const times = spend(counts, ["units", "calendar", "dtype"], array);
  if (!packed) return times;
  // Times are never written packed, since that would round them.
  return times.with({
    encoding: omit(times.encoding, [...FILL_KEYS, ...SCALE_KEYS, "dtype", "_Unsigned"]),
  });
}

function decodeTimes(given: Variable, { name, parent = {} }: Decoding): Variable | undefined {
  const lent = countsFromEpoch(parent.units) ? pick(parent, ["units", "calendar"]) : {};
  const v = given.with({ attrs: { ...lent, ...given.attrs } });
  const { units, calendar: named = "standard", dtype } = v.attrs;
  // Units of time alone do not make a duration: "days" may well count days with frost.
  const unit = String(dtype).startsWith("timedelta64") ? timeUnit(String(units)) : undefined;
  if (unit !== undefined) return decodeCounts(v, name, "timedelta", { unit, epoch: 0 });
  if (!countsFromEpoch(units)) return undefined;
  const calendar = calendarNamed(String(named));
  const scale = calendar
    ? parseTimeUnits(units, calendar)
    : `the calendar ${show(named)} is unknown`;
  if (typeof scale !== "string") return decodeCounts(v, name, "datetime", scale).with({ calendar });
  throw new DimwiseError("INVALID_TIME", `its units are ${show(units)}, but ${scale}.`);
}

/** What cannot be decoded stays as it is stored, with its attrs, so that the file still opens. */
function attempt<T>({ file, name }: Decoding, outcome: string, decode: () => T): T | undefined {
  try {
    return decode();
  } catch (error) {
    if (!(error instanceof DimwiseError) || error.code === "LIMIT_EXCEEDED") throw error;
    warn("NOT_DECODED", `${file}: ${show(name)} ${outcome}: ${error.message}`);
    return undefined;
  }
}

/** Gives back their dtype to 64-bit integers that a format could hold only in 32 bits. */
function widen(v: Variable, decoding: Decoding): Variable {
  const { dtype } = v.attrs;
  if (v.dtype !== "int32" || (dtype !== "int64" && dtype !== "uint64")) return v;
  const array = attempt(decoding, "stays int32", () => convert(v.array, dtype));
  return array ? v.with({ array, attrs: omit(v.attrs, ["dtype"]) }) : v;
}

/**
 * Applies a variable's CF attributes, and moves them to its encoding. A lazy array stays lazy; one
 * in memory must be the caller's own, and may be overwritten.
 */
export function decodeVariable(stored: Variable, decoding: Decoding): Variable {
  const raw = widen(spend(stored, ["coordinates"]), decoding);
  if (raw.dtype === "string") {
    const packing = { dtype: raw.dtype, fills: fillsIn(raw.attrs, raw.dtype), scale: 1, offset: 0 };
    return spend(raw, FILL_KEYS, unpack(raw.array, packing));
  }
  if (!isReal(raw.dtype) || raw.dtype === "bool") return spend(raw, ["_FillValue"]);
  if (raw.attrs.dtype === "bool") {
    const flags = attempt(decoding, "stays numeric", () => convert(raw.array, "bool"));
    if (flags) return raw.with({ array: flags, attrs: omit(raw.attrs, ["dtype", ...FILL_KEYS]) });
  }
  const v = decodeSign(spend(raw, [], raw.array, { dtype: raw.dtype }));
  return (
    (decoding.decodeTimes
      ? attempt(decoding, "stays numeric", () => decodeTimes(v, decoding))
      : undefined) ??
    attempt(decoding, "stays as it is stored", () =>
      decodeNumbers(v, unpackedDType(v, decoding)),
    ) ??
    v
  );
}

/** Reads and decodes in one pass, if the variable is large and unpacking is all that it needs. */
export async function readDecoded(
  stored: StoredVariable,
  decoding: Decoding,
  signal?: AbortSignal,
): Promise<Variable | undefined> {
  const { dims, dtype, shape, attrs = {}, encoding } = stored;
  const plain =
    stored.piecewise &&
    sizeOf(shape) >= LARGE &&
    isReal(dtype) &&
    !["_Unsigned", "dtype"].some((key) => Object.hasOwn(attrs, key)) &&
    ![attrs.units, decoding.parent?.units].some(countsFromEpoch) &&
    SCALE_KEYS.every((key) => Number.isFinite(numberIn(attrs[key] ?? 0)));
  const packing = plain && packingOf({ dtype, attrs }, unpackedDType({ dtype, attrs }, decoding));
  if (!packing || !unpacksQuickly(dtype, packing)) return undefined;
  const v = new Variable(dims, await readUnpacked(stored, packing, signal), { attrs, encoding });
  return spend(v, ["coordinates", ...FILL_KEYS, ...SCALE_KEYS], v.array, { dtype });
}
