import { clone, flatten } from "../../array/copy.js";
import { DenseArray } from "../../array/dense.js";
import {
  allocate,
  bytesOf,
  type DType,
  DTYPES,
  isNumeric,
  type Scalar,
  type Storage,
} from "../../array/dtype.js";

import { isPlainObject, show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import { bytesIn, decodeFields, decodeText, encodeText, storageOver } from "../binary.js";
import { unstorable, unsupported } from "../file-error.js";
import { swapBytes } from "../reorder/bytes.js";
import { joinBytes, viewBytes, viewFields } from "../source/bytes.js";

/** How one of Zarr's data types lies in bytes. */
export interface ElementType {
  readonly dtype: DType;
  /** Bytes to an element, unless that varies. */
  readonly size: number | undefined;
  /** Whether the bytes are just those of the dtype's storage. */
  readonly native?: boolean;
  /** The CF attributes that say what NumPy's times count. */
  readonly attrs?: Attrs;
  /** The result may be a view of the bytes. */
  decode(bytes: Uint8Array, count: number): Storage;
  encode?(values: DenseArray): Uint8Array;
}

const ordered = (bytes: Uint8Array, width: number, big: boolean): Uint8Array =>
  big ? swapBytes(bytes.slice(), width) : bytes;

function numbers(dtype: DType, big: boolean): ElementType {
  const width = Math.min(8, bytesOf(dtype));
  return {
    dtype,
    size: bytesOf(dtype),
    native: !big && dtype !== "bool",
    decode: (bytes) =>
      dtype === "bool" ? bytes.map(Math.sign) : storageOver(dtype, ordered(bytes, width, big)),
    encode: (values) => (big ? swapBytes(bytesIn(clone(values)), width) : bytesIn(values)),
  };
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

const halves = (big: boolean): ElementType => ({
  dtype: "float32",
  size: 2,
  decode: (bytes, count) =>
    Float32Array.from(numbers("uint16", big).decode(bytes, count) as Uint16Array, fromHalf),
});

const singleComplex = (big: boolean): ElementType => ({
  dtype: "complex128",
  size: 8,
  decode: (bytes, count) =>
    Float64Array.from(numbers("float32", big).decode(bytes, 2 * count) as Float32Array),
});

/** Text in fields of one width, as UTF-32 or as bytes. */
function fixedText(size: number, unicode: boolean, big: boolean): ElementType {
  const codesOf = (text: string): Uint8Array =>
    unicode
      ? ordered(viewBytes(Uint32Array.from(text, (char) => char.codePointAt(0) ?? 0)), 4, big)
      : encodeText(text);
  return {
    dtype: "string",
    size,
    decode(bytes, count) {
      if (!unicode) return decodeFields(bytes, count, size);
      const codes = numbers("uint32", big).decode(bytes, 0) as Uint32Array;
      return allocate("string", count).map((_, i) => {
        const field = codes.subarray((i * size) / 4, ((i + 1) * size) / 4);
        const used = field.subarray(0, field.findLastIndex((code) => code !== 0) + 1);
        return Array.from(used, (code) => String.fromCodePoint(code)).join("");
      });
    },
    encode(values) {
      const bytes = new Uint8Array(values.size * size);
      (flatten(values) as string[]).forEach((text, i) => {
        const codes = codesOf(text);
        if (codes.length <= size && !text.endsWith("\0")) return bytes.set(codes, i * size);
        throw unstorable(
          `the store's texts are at most ${unicode ? size / 4 : size} long, so ${show(text)} would be cut. Save the whole store afresh.`,
        );
      });
      return bytes;
    },
  };
}

/** The layout of the codec "vlen-utf8": a count, and then each text after its length. */
const variableText: ElementType = {
  dtype: "string",
  size: undefined,
  decode(bytes, count) {
    const view = viewFields(bytes);
    if (bytes.length < 4 * (count + 1) || view.getUint32(0, true) !== count)
      throw new Error(`it does not hold ${count} texts`);
    let end = 4;
    return allocate("string", count).map(() => {
      const start = end + 4;
      end = start > bytes.length ? Infinity : start + view.getUint32(end, true);
      if (end > bytes.length) throw new Error("a text runs past its end");
      return decodeText(bytes.subarray(start, end));
    });
  },
  encode(values) {
    const count = (n: number): Uint8Array => viewBytes(Uint32Array.of(n));
    const texts = (flatten(values) as string[]).map(encodeText);
    return joinBytes([
      count(texts.length),
      ...texts.flatMap((bytes) => [count(bytes.length), bytes]),
    ]);
  },
};

const TIME_UNITS = new Map(
  Object.entries({
    W: "weeks",
    D: "days",
    h: "hours",
    m: "minutes",
    s: "seconds",
    ms: "milliseconds",
    us: "microseconds",
    μs: "microseconds",
    ns: "nanoseconds",
  }),
);

function times(kind: string, unit: unknown, big: boolean): ElementType | undefined {
  const word = TIME_UNITS.get(String(unit));
  const instants = { units: `${word} since 1970-01-01`, calendar: "proleptic_gregorian" };
  return word
    ? {
        ...numbers("int64", big),
        attrs: kind === "M" ? instants : { units: word, dtype: "timedelta64[us]" },
      }
    : undefined;
}

function named(name: string, big: boolean): ElementType | undefined {
  if (name === "float16") return halves(big);
  if (name === "complex64") return singleComplex(big);
  if (name === "string" || name === "variable_length_utf8") return variableText;
  const dtype = DTYPES.find((each) => each === name);
  return dtype && isNumeric(dtype) ? numbers(dtype, big) : undefined;
}

/** The type that NumPy's notation names, as in Zarr v2: "<f4", "|S8", "<M8[ns]". */
export function typeOfV2(given: unknown): ElementType {
  const [, order, kind, digits, unit] =
    /^([<>|=]?)([a-zA-Z])(\d{0,9})(?:\[(\w+)\])?$/.exec(String(given)) ?? [];
  const [big, size] = [order === ">", Number(digits)];
  const family = { i: "int", u: "uint", f: "float", c: "complex" }[kind];
  let type = family === undefined ? undefined : named(family + 8 * size, big);
  if (kind === "b") type = named("bool", big);
  else if (kind === "O") type = variableText;
  else if (kind === "S" || kind === "U")
    type = fixedText(kind === "U" ? 4 * size : size, kind === "U", big);
  else if (kind === "M" || kind === "m") type = times(kind, unit, big);
  // Filters may name a dtype in words.
  type ??= named(String(given), false);
  if (!type) throw unsupported(`the data type ${show(given)}`);
  return type;
}

export function typeOfV3(given: unknown, big: boolean): ElementType {
  const { name, configuration } = isPlainObject(given) ? given : { name: given, configuration: {} };
  const {
    length_bytes: size,
    unit,
    scale_factor: scale,
  } = isPlainObject(configuration) ? configuration : ({} as Attrs);
  const sized = typeof size === "number" && Number.isSafeInteger(size) && size >= 0;
  let type = named(String(name), big);
  if (name === "fixed_length_utf32" && sized && size % 4 === 0) type = fixedText(size, true, big);
  else if (name === "null_terminated_bytes" && sized) type = fixedText(size, false, big);
  else if (name === "numpy.datetime64" && scale === 1) type = times("M", unit, big);
  else if (name === "numpy.timedelta64" && scale === 1) type = times("m", unit, big);
  if (!type) throw unsupported(`the data type ${show(given)}`);
  return type;
}

/** NumPy's notation for a dtype that a file may hold. */
export function notationOf(dtype: DType): string {
  if (dtype === "string") return "|O";
  return `${bytesOf(dtype) === 1 ? "|" : "<"}${dtype[0]}${bytesOf(dtype)}`;
}

export const fromBase64 = (text: string): Uint8Array =>
  Uint8Array.from(atob(text), (char) => char.charCodeAt(0));

/** The value of the elements that no chunk holds, from the metadata's JSON. */
export function parseFill(
  { dtype, size, attrs }: ElementType,
  given: unknown,
  asBytes: boolean,
): DenseArray {
  const real = (value: unknown, width: number): Scalar => {
    if (typeof value === "string" && /^0x[\da-f]+$/i.test(value)) {
      const type = typeOfV2(`<f${width}`);
      return type.decode(viewBytes(BigUint64Array.of(BigInt(value))).subarray(0, width), 1)[0];
    }
    if (/^(NaN|-?Infinity)$/.test(String(value)) || typeof value === "boolean")
      return Number(value);
    if (value === "NaT") return -(2n ** 63n);
    if (typeof value === "bigint" && dtype.startsWith("float")) return Number(value);
    return value as Scalar;
  };
  // With no fill value the elements are undefined, which is to say missing where the dtype allows.
  let value =
    given === null
      ? attrs
        ? -(2n ** 63n)
        : dtype.startsWith("float")
          ? NaN
          : 0
      : real(given, size ?? 0);
  if (dtype === "string")
    value = typeof given !== "string" ? "" : asBytes ? decodeText(fromBase64(given)) : given;
  else if (dtype === "complex128" && Array.isArray(given)) {
    const [re, im] = given.map((part) => Number(real(part, (size ?? 0) / 2)));
    value = { re, im };
  }
  return DenseArray.of(dtype, [value], []);
}
