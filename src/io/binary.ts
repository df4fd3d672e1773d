import { clone, flatten } from "../array/copy.js";
import { DenseArray } from "../array/dense.js";
import { allocate, bytesOf, type DType, type Storage, storedAs } from "../array/dtype.js";
import { swapBytes } from "./reorder/bytes.js";
import { viewBytes } from "./source/bytes.js";

/** The memory of an array that is not text: its own if it is row-major, and else a copy. */
export const bytesIn = (array: DenseArray): Uint8Array =>
  viewBytes(flatten(array) as ArrayBufferView);

/** The storage of a dtype over some bytes, which are copied only if they are not aligned. */
export function storageOver(dtype: DType, given: Uint8Array): Storage {
  const width = bytesOf(storedAs(dtype));
  const bytes = given.byteOffset % width === 0 ? given : given.slice();
  const Typed = allocate(dtype, 0).constructor as new (
    b: ArrayBufferLike,
    at: number,
    n: number,
  ) => Storage;
  return new Typed(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / width));
}

/** A row-major, big-endian copy. */
export const bigEndian = (array: DenseArray): Uint8Array =>
  swapBytes(bytesIn(clone(array)), bytesOf(storedAs(array.dtype)));

/** The values of big-endian bytes, which stay as they are. */
export function fromBigEndian(dtype: DType, bytes: Uint8Array): DenseArray {
  const storage = storageOver(dtype, swapBytes(bytes.slice(), bytesOf(dtype)));
  return new DenseArray(dtype, [storage.length], storage);
}

let strict: TextDecoder | undefined;

/** Text from a format that names no character set: UTF-8 if it is valid as that, and else Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return (strict ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })).decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  }
}

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Text in a field of fixed width, which is padded with zeros. */
export function decodePadded(bytes: Uint8Array): string {
  return decodeText(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1));
}

/** The texts in consecutive fields of one width. */
export function decodeFields(bytes: Uint8Array, count: number, width: number): string[] {
  const texts = allocate("string", count) as string[];
  for (let i = 0; i < count; i++)
    texts[i] = decodePadded(bytes.subarray(i * width, (i + 1) * width));
  return texts;
}
