// The data response of DAP 2.0 (NASA ESE-RFC-004): a DDS, the line "Data:", and the values in XDR.
import { DenseArray } from "../../array/dense.js";
import { allocate, bytesOf, type NumberStorage } from "../../array/dtype.js";
import { sizeOf } from "../../array/shape.js";
import { decodeText, fromBigEndian } from "../binary.js";
import { corrupt } from "../file-error.js";
import { hasSignature, requireRange, viewFields } from "../source/bytes.js";
import { type Atomic, type Declaration, parseDds } from "./dds.js";

const [NEXT_ROW, END_OF_ROWS] = [0x5a000000, 0xa5000000];

export interface DataResponse {
  readonly declarations: readonly Declaration[];
  /** The values of each array outside a sequence, by its names from the top, joined with dots. */
  readonly arrays: ReadonlyMap<string, DenseArray>;
}

class XdrReader {
  readonly arrays = new Map<string, DenseArray>();

  constructor(
    readonly file: string,
    readonly bytes: Uint8Array,
    public at: number,
  ) {}

  /** The next bytes. XDR pads everything to a multiple of four. */
  #take(length: number): Uint8Array {
    requireRange(this.file, this.bytes.length, this.at, length);
    const taken = this.bytes.subarray(this.at, this.at + length);
    this.at += 4 * Math.ceil(length / 4);
    return taken;
  }

  #word(): number {
    return viewFields(this.#take(4)).getUint32(0);
  }

  #expectCount({ name, shape }: Declaration): void {
    const count = this.#word();
    if (count === sizeOf(shape)) return;
    throw corrupt(
      this.file,
      `byte ${this.at - 4}`,
      `expected ${sizeOf(shape)} values of "${name}", but got ${count}`,
    );
  }

  #atomic(declaration: Atomic): DenseArray {
    const { dtype, shape } = declaration;
    const size = sizeOf(shape);
    // The length of an array comes twice, unless it holds text.
    if (shape.length > 0) this.#expectCount(declaration);
    if (shape.length > 0 && dtype !== "string") this.#expectCount(declaration);
    if (dtype === "string") {
      requireRange(this.file, this.bytes.length, this.at, 4 * size);
      return new DenseArray(
        dtype,
        shape,
        Array.from({ length: size }, () => decodeText(this.#take(this.#word()))),
      );
    }
    if (dtype === "uint8" && shape.length > 0)
      return new DenseArray(dtype, shape, this.#take(size).slice());
    if (dtype === "uint8") {
      // libdap puts a lone byte last in its word, and pydap first.
      const word = this.#word();
      return new DenseArray(dtype, shape, Uint8Array.of(word & 0xffffff ? word : word >>> 24));
    }
    const sent = bytesOf(dtype) < 4 ? "int32" : dtype;
    const { storage } = fromBigEndian(sent, this.#take(size * bytesOf(sent)));
    if (sent === dtype) return new DenseArray(dtype, shape, storage);
    const narrow = allocate(dtype, size) as NumberStorage;
    narrow.set(storage as Int32Array);
    return new DenseArray(dtype, shape, narrow);
  }

  /** Reads a variable, and keeps its arrays if it has a path. Rows are only passed over. */
  read(declaration: Declaration, parent: string | undefined): void {
    const path = parent === undefined ? undefined : parent + declaration.name;
    if (declaration.kind === "atomic") {
      const array = this.#atomic(declaration);
      if (path !== undefined) this.arrays.set(path, array);
      return;
    }
    const readMembers = (prefix?: string): void =>
      declaration.members.forEach((member) => this.read(member, prefix));
    if (declaration.kind === "sequence") {
      for (let marker = this.#word(); marker !== END_OF_ROWS; marker = this.#word()) {
        if (marker !== NEXT_ROW)
          throw corrupt(
            this.file,
            `byte ${this.at - 4}`,
            `expected a row of "${declaration.name}"`,
          );
        readMembers();
      }
    } else if (declaration.shape.length === 0)
      readMembers(path === undefined ? undefined : `${path}.`);
    else {
      this.#expectCount(declaration);
      const size = sizeOf(declaration.shape);
      requireRange(this.file, this.bytes.length, this.at, size);
      for (let i = 0; i < size; i++) readMembers();
    }
  }
}

export function parseDods(file: string, bytes: Uint8Array): DataResponse {
  let end = bytes.indexOf(10);
  while (end >= 0 && !hasSignature(bytes, "Data:", end + 1)) end = bytes.indexOf(10, end + 1);
  const start = end < 0 ? 0 : bytes.indexOf(10, end + 1) + 1;
  if (start === 0)
    throw corrupt(file, `byte ${bytes.length}`, 'expected the line "Data:" and the values');
  const declarations = parseDds(file, decodeText(bytes.subarray(0, end)));
  const reader = new XdrReader(file, bytes, start);
  for (const declaration of declarations) reader.read(declaration, "");
  return { declarations, arrays: reader.arrays };
}
