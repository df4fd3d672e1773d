import { DenseArray, type NDArray } from "../../array/dense.js";
import { type DType, isBigInt, isFloat, isInteger, isTime } from "../../array/dtype.js";
import { convert } from "../../backend/primitives.js";
import { isList, show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Variable } from "../../labels/variable.js";
import { calendarNamed, calendarsAgree } from "../../time/calendar.js";
import { timeUnit } from "../../time/duration.js";
import { unstorable } from "../file-error.js";
import {
  FILL_KEYS,
  fillsIn,
  itemsOf,
  pick,
  SCALE_KEYS,
  storedValue,
  wrapInto,
} from "./attributes.js";
import { applyKernel } from "./decode.js";
import type { Encoding } from "./encoding.js";
import { flipSign, flipSignKernel, misfit, packKernel } from "./packing.js";
import { encodeTimeKernel } from "./time-kernels.js";
import { parseTimeUnits } from "./time-units.js";

/** What a format can store. */
export interface Abilities {
  /** The format's name, for messages. */
  readonly title: string;
  /** The dtypes that it lacks, of bool, complex128, and the unsigned and 64-bit integers. */
  readonly lacks: readonly DType[];
  /** What to do about a dtype that it lacks. */
  readonly advice?: string;
  /** Whether it can grow, so that the units of time must suit values that are yet to come. */
  readonly grows?: boolean;
}

/** Values as they will be stored, and the attributes that say how to read them. */
interface Encoded {
  readonly array: NDArray;
  readonly attrs: Attrs;
}

/** Missing text is written as a word that does not occur, and declared in `missing_value`. */
function encodeText(v: Variable, name: string, encoding: Encoding): Encoded {
  const texts = v.data as (string | null)[];
  const broken = texts.find((text) => text !== null && /\p{Surrogate}/u.test(text));
  if (broken)
    throw unstorable(
      `${show(name)} holds ${show(broken)}, which is not valid Unicode. Mend it with toWellFormed.`,
    );
  let [word] = fillsIn({ ...encoding }, "string") as (string | undefined)[];
  if (word !== undefined && texts.includes(word))
    throw misfit(name, show(word), "that word means missing");
  if (word === undefined && !texts.includes(null)) return { array: v.array, attrs: {} };
  if (word === undefined) for (word = "NA"; texts.includes(word);) word += "_";
  const array = new DenseArray(
    "string",
    v.shape,
    texts.map((text) => text ?? word),
  );
  return { array, attrs: { missing_value: word } };
}

/** The dtype of the numbers that will be stored, before any change of sign. */
function chooseDType(v: Variable, name: string, encoding: Encoding, format: Abilities): DType {
  const given = encoding.dtype ?? (isTime(v.dtype) ? "int64" : v.dtype);
  const unsigned = encoding._Unsigned?.toLowerCase();
  const flips = isInteger(given) && unsigned === (given.startsWith("u") ? "false" : "true");
  const dtype = flips ? flipSign(given) : given;
  if (!format.lacks.includes(dtype.replace(/^u/, "") as DType)) return dtype;
  // These read back with the same dtype whatever holds them.
  if (isTime(v.dtype) || isFloat(v.dtype)) return "float64";
  const narrower = isInteger(dtype)
    ? `If its values fit, store it narrower with { encoding: { ${show(name)}: { dtype: "int32" } } }. `
    : "";
  throw unstorable(
    `${format.title} has no ${dtype} for ${show(name)}. ${narrower}${format.advice ?? ""}`,
  );
}

/** The attributes for missing values, each in the stored dtype. */
function fillAttrs(name: string, encoding: Encoding, dtype: DType): Attrs {
  const entries = FILL_KEYS.flatMap((key) => {
    const given = encoding[key] ?? [];
    const stored = itemsOf(given).map((item) => storedValue(item, dtype));
    // One that the dtype cannot hold marked nothing in the file that it came from.
    const usable = stored.filter((item) => item !== undefined);
    if (usable.length < stored.length && key === "_FillValue" && !Number.isNaN(Number(given))) {
      throw misfit(name, `its own _FillValue, ${show(given)}`, `that is no ${dtype}`);
    }
    return usable.length === 0 ? [] : [[key, isList(given) ? usable : usable[0]]];
  });
  return Object.fromEntries(entries) as Attrs;
}

function encodeNumbers(
  v: Variable,
  name: string,
  encoding: Encoding,
  dtype: DType,
  fills: string[],
): Encoded {
  const { scale_factor: scale = 1, add_offset: offset = 0 } = encoding;
  const same = dtype === v.dtype && scale === 1 && offset === 0 && fills.length === 0;
  const array = same
    ? v.array
    : applyKernel(packKernel, { name, dtype, fills, scale, offset }, v.array);
  return { array, attrs: pick({ ...encoding }, SCALE_KEYS) };
}

function encodeTimes(
  v: Variable,
  name: string,
  encoding: Encoding,
  dtype: DType,
  fills: string[],
): Encoded {
  const { units = "", calendar: spelt } = encoding;
  const named = spelt === undefined ? v.calendar : calendarNamed(spelt);
  if (v.calendar && !(named && calendarsAgree(named, v.calendar))) {
    throw misfit(name, `times of the ${v.calendar} calendar`, `its calendar is ${show(spelt)}`);
  }
  const calendar = v.calendar && named;
  const unit = timeUnit(units);
  const scale = calendar
    ? parseTimeUnits(units, calendar)
    : unit
      ? { unit, epoch: 0 }
      : "they are no length of time";
  if (typeof scale === "string")
    throw misfit(name, "times", `its units are ${show(units)}, but ${scale}`);
  if (SCALE_KEYS.some((key) => key in encoding))
    throw misfit(name, "times", "packing would round them");
  const coding = { name, dtype, fills, units, ...scale, ...(calendar && { calendar }) };
  return {
    array: applyKernel(encodeTimeKernel, coding, v.array),
    attrs: calendar ? { units, calendar: spelt ?? calendar } : { units, dtype: "timedelta64[us]" },
  };
}

/** Whether plain 64-bit integers, which the format lacks, are known to fit in 32 bits. */
function narrows(v: Variable, encoding: Encoding, { lacks }: Abilities): boolean {
  const { array, dtype } = v;
  if (!isBigInt(dtype) || !lacks.includes(dtype) || !(array instanceof DenseArray)) return false;
  const keys = [...FILL_KEYS, ...SCALE_KEYS, "_Unsigned"];
  const coded = keys.some((key) => key in encoding || Object.hasOwn(v.attrs, key));
  if (coded || (encoding.dtype ?? dtype) !== dtype) return false;
  return (v.data as BigInt64Array).every((value) => BigInt.asIntN(32, value) === value);
}

function encodeValues(v: Variable, name: string, encoding: Encoding, format: Abilities): Encoded {
  if (v.dtype === "string") return encodeText(v, name, encoding);
  if (v.dtype === "bool") {
    const native = !format.lacks.includes("bool") && encoding.dtype === undefined;
    if (native) return { array: v.array, attrs: {} };
    return { array: convert(v.array, "int8"), attrs: { dtype: "bool" } };
  }
  if (v.dtype === "complex128") {
    chooseDType(v, name, {}, format);
    return { array: v.array, attrs: {} };
  }
  if (narrows(v, encoding, format))
    return { array: convert(v.array, "int32"), attrs: { dtype: v.dtype } };
  const dtype = chooseDType(v, name, encoding, format);
  const marks = fillAttrs(name, encoding, dtype);
  const encode = isTime(v.dtype) ? encodeTimes : encodeNumbers;
  const { array, attrs } = encode(v, name, encoding, dtype, fillsIn(marks, dtype));
  const flips =
    format.lacks.includes(dtype) || (isInteger(dtype) && encoding.dtype === flipSign(dtype));
  if (!flips) return { array, attrs: { ...marks, ...attrs } };
  const wrapped = Object.entries(marks).map(([key, fill]) => [
    key,
    wrapInto(fill, flipSign(dtype)),
  ]);
  return {
    array: applyKernel(flipSignKernel, null, array),
    attrs: {
      ...(Object.fromEntries(wrapped) as Attrs),
      ...attrs,
      _Unsigned: String(dtype.startsWith("u")),
    },
  };
}

/**
 * A variable's values and attrs as a file is to hold them. Values in memory are checked here, before
 * anything is written; lazy ones as they are computed. Times need `units` in the encoding.
 */
export function encodeVariable(
  v: Variable,
  name: string,
  encoding: Encoding,
  format: Abilities,
): Encoded {
  const { array, attrs } = encodeValues(v, name, encoding, format);
  const clash = Object.keys(attrs).find(
    // Values that are still packed would be packed twice, even by the same scale.
    (key) =>
      Object.hasOwn(v.attrs, key) &&
      (v.attrs[key] !== attrs[key] || key === "scale_factor" || key === "add_offset"),
  );
  if (clash !== undefined) {
    throw unstorable(
      `${show(name)} has ${clash} ${show(v.attrs[clash])} in its attrs, but storing its values needs ${show(attrs[clash])} there. Remove it from the attrs.`,
    );
  }
  // Declaring NaN lets tools that know only fill values see what is missing.
  const mayMiss = isFloat(array.dtype) && !v.dims.includes(name);
  const declared =
    encoding._FillValue === null || FILL_KEYS.some((key) => key in attrs || key in v.attrs);
  return {
    array,
    attrs: { ...(mayMiss && !declared && { _FillValue: NaN }), ...v.attrs, ...attrs },
  };
}
