import { bigEndian, encodeText } from "../binary.js";
import type { Attribute } from "../netcdf/attributes.js";
import { joinBytes, viewFields } from "../source/bytes.js";
import { extentOf, type Header, padded, TAGS, type Type, TYPES } from "./header.js";

/** The bytes of a header. Their number does not depend on where the variables begin. */
export function formatHeader({
  version,
  records = 0,
  dims,
  attributes,
  variables,
}: Header): Uint8Array {
  const parts: Uint8Array[] = [];
  const put = (bytes: Uint8Array): void =>
    void parts.push(bytes, new Uint8Array(padded(bytes.length) - bytes.length));
  const integer = (value: number, wide: boolean): void => {
    const bytes = new Uint8Array(8);
    viewFields(bytes).setBigUint64(0, BigInt(value));
    put(wide ? bytes : bytes.subarray(4));
  };
  const count = (value: number): void => integer(value, version === 5);
  const type = (name: Type): void => integer(TYPES.indexOf(name) + 1, false);
  const text = (value: string): void => {
    const bytes = encodeText(value);
    count(bytes.length);
    put(bytes);
  };
  const list = <T extends { name: string }>(
    tag: number,
    items: readonly T[],
    rest: (item: T) => void,
  ): void => {
    integer(items.length > 0 ? tag : 0, false);
    count(items.length);
    for (const item of items) {
      text(item.name);
      rest(item);
    }
  };
  const listAttributes = (all: ReadonlyMap<string, Attribute>): void => {
    const items = [...all].map(([name, value]) => ({ name, value }));
    list(TAGS.attributes, items, ({ value }) => {
      type(typeof value === "string" ? "char" : value.dtype);
      if (typeof value === "string") return text(value);
      count(value.size);
      put(bigEndian(value));
    });
  };

  put(Uint8Array.of(...encodeText("CDF"), version));
  count(records);
  list(TAGS.dimensions, dims, ({ length }) => count(length));
  listAttributes(attributes);
  list(TAGS.variables, variables, (variable) => {
    count(variable.dims.length);
    for (const dim of variable.dims) count(dims.indexOf(dim));
    listAttributes(variable.attributes);
    type(variable.type);
    count(Math.min(padded(extentOf(variable)), version === 5 ? Infinity : 2 ** 32 - 1));
    integer(variable.begin, version > 1);
  });
  return joinBytes(parts);
}
