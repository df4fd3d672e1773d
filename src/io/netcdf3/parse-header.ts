import { bytesOf } from "../../array/dtype.js";
import { MAX_DIMS } from "../../array/shape.js";
import { show } from "../../errors/show.js";
import { decodePadded, decodeText, fromBigEndian } from "../binary.js";
import { corrupt, FileError } from "../file-error.js";
import type { Attribute } from "../netcdf/attributes.js";
import { type Bytes, hasSignature, requireRange, viewFields } from "../source/bytes.js";
import {
  type Declaration,
  type Dimension,
  dtypeOf,
  type Header,
  padded,
  TAGS,
  type Type,
  TYPES,
  type Version,
} from "./header.js";

/** Thrown when the header goes on past the bytes in hand: its length is recorded nowhere. */
class Short extends Error {}

class Parser {
  at = 0;
  #field = 0;
  #version: Version = 1;

  constructor(
    readonly file: string,
    readonly fileSize: number,
    readonly bytes: Uint8Array,
  ) {}

  fail(problem: string): never {
    throw corrupt(this.file, `byte ${this.#field}`, problem);
  }

  take(length: number): Uint8Array {
    this.#field = this.at;
    requireRange(this.file, this.fileSize, this.at, padded(length));
    this.at += padded(length);
    if (this.at > this.bytes.length) throw new Short();
    return this.bytes.subarray(this.#field, this.#field + length);
  }

  integer(wide: boolean): number {
    const view = viewFields(this.take(wide ? 8 : 4));
    return wide ? Number(view.getBigUint64(0)) : view.getUint32(0);
  }

  count(): number {
    return this.integer(this.#version === 5);
  }

  repeat<T>(what: string, most: number, item: () => T): T[] {
    const count = this.count();
    if (count > most) this.fail(`the header claims ${count} ${what}, more than there can be`);
    const items: T[] = [];
    while (items.length < count) items.push(item());
    return items;
  }

  list<T>(what: keyof typeof TAGS, item: (name: string) => T): Map<string, T> {
    const tag = this.integer(false);
    if (tag !== 0 && tag !== TAGS[what])
      this.fail(`expected the list of ${what}, but found the tag ${tag}`);
    const items = new Map<string, T>();
    this.repeat(what, tag === 0 ? 0 : this.fileSize / 8, () => {
      const name = decodePadded(this.take(this.count()));
      if (name === "" || items.has(name))
        this.fail(`one of the ${what} has the empty or repeated name ${show(name)}`);
      items.set(name, item(name));
    });
    return items;
  }

  type(): Type {
    const code = this.integer(false);
    const known = code >= 1 && code <= (this.#version === 5 ? TYPES.length : 6);
    return known ? TYPES[code - 1] : this.fail(`${code} is not the code of a type`);
  }

  attributes(): Map<string, Attribute> {
    return this.list("attributes", () => {
      const type = this.type();
      const bytes = this.take(this.count() * bytesOf(dtypeOf(type)));
      // Programs in C often store the NUL that ends a string.
      return type === "char" ? decodeText(bytes).replaceAll("\0", "") : fromBigEndian(type, bytes);
    });
  }

  variable(name: string, all: readonly Dimension[]): Declaration {
    const dims = this.repeat("dimensions", MAX_DIMS, () => {
      return (
        all.at(this.count()) ??
        this.fail(`${show(name)} lies along a dimension that does not exist`)
      );
    });
    if (dims.slice(1).some(({ length }) => length === 0)) {
      this.fail(`the record dimension is not the first of ${show(name)}`);
    }
    const [attributes, type] = [this.attributes(), this.type()];
    this.count(); // Its size, which follows from its shape, and overflows in a large variable.
    return { name, dims, attributes, type, begin: this.integer(this.#version > 1) };
  }

  header(): Header {
    const magic = this.take(4);
    if (!hasSignature(magic, "CDF") || ![1, 2, 5].includes(magic[3])) {
      const problem = `it starts with neither "CDF" nor HDF5's signature, so it is not netCDF. Check the file.`;
      throw new FileError("UNKNOWN_FORMAT", this.file, problem);
    }
    const version = (this.#version = magic[3] as Version);
    const count = this.count();
    const records = count === (version === 5 ? 2 ** 64 : 2 ** 32 - 1) ? undefined : count;
    const dims = [...this.list("dimensions", (name) => ({ name, length: this.count() })).values()];
    if (dims.filter(({ length }) => length === 0).length > 1)
      this.fail("two dimensions are unlimited");
    const attributes = this.attributes();
    const variables = [...this.list("variables", (name) => this.variable(name, dims)).values()];
    return { version, records, dims, attributes, variables };
  }
}

/** The header, and where it ends. */
export async function parseHeader(
  file: string,
  bytes: Bytes,
  signal: AbortSignal | undefined,
): Promise<Header & { end: number }> {
  for (let wanted = 1 << 16; ;) {
    const parser = new Parser(
      file,
      bytes.size,
      await bytes.read(0, Math.min(wanted, bytes.size), signal),
    );
    try {
      return { ...parser.header(), end: parser.at };
    } catch (error) {
      if (!(error instanceof Short)) throw error;
      wanted = 2 * parser.at;
    }
  }
}
