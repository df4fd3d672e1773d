import { DenseArray } from "../../array/dense.js";
import { type DType, dtypeOfStorage, isReal, type Scalar } from "../../array/dtype.js";
import { isList, show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import { itemsOf, storedValue } from "../cf/attributes.js";
import { unstorable } from "../file-error.js";
import type { StoredVariable } from "../stored.js";

/** A netCDF attribute: text, or a flat array of numbers or of strings. */
export type Attribute = string | DenseArray;

/** netCDF does not tell one value from a list of one. */
function toValue(attribute: Attribute): unknown {
  if (typeof attribute === "string") return attribute;
  const given = Array.from<Scalar>(attribute.storage);
  const safe = given.every(
    (item) => typeof item === "bigint" && Number.isSafeInteger(Number(item)),
  );
  const items = safe ? given.map(Number) : given;
  return items.length === 1 ? items[0] : items;
}

export function fromAttributes(
  attributes: ReadonlyMap<string, Attribute>,
): Required<Pick<StoredVariable, "attrs" | "attrDtypes">> {
  const attrDtypes = new Map<string, DType>();
  for (const [key, each] of attributes)
    if (typeof each !== "string") attrDtypes.set(key, each.dtype);
  const attrs = Object.fromEntries([...attributes].map(([key, each]) => [key, toValue(each)]));
  return { attrs, attrDtypes };
}

/** Refuses a name that the netCDF library would not take. */
export function requireName(kind: string, name: string): void {
  const legal = /^[\w\u0080-\u{10ffff}][^/\p{Cc}]*$/u.test(name) && !/ $|\p{Surrogate}/u.test(name);
  if (legal && name === name.normalize() && new TextEncoder().encode(name).length <= 256) return;
  throw unstorable(
    `netCDF cannot name ${kind} ${show(name)}. A name starts with a letter, a digit or "_", has no "/", control ` +
      `character or final space, and is at most 256 bytes of normalised Unicode. Rename it.`,
  );
}

/** CF gives these the dtype of the variable's stored values. */
const LIKE_VALUES =
  /^(_FillValue|missing_value|valid_(min|max|range)|actual_range|flag_(values|masks))$/;

/** The variable that attributes belong to: the dtype that it is stored in, and the one it reads as. */
export interface Owner {
  readonly stored: DType;
  readonly original: DType;
}

function candidates(key: string, value: unknown, owner?: Owner): (DType | undefined)[] {
  const integers: DType[] = itemsOf(value).some((item) => typeof item === "bigint")
    ? ["int64", "uint64"]
    : [];
  const usual: (DType | undefined)[] = [dtypeOfStorage(value), ...integers, "int32", "float64"];
  if (owner && LIKE_VALUES.test(key) && isReal(owner.stored)) return [owner.stored, ...usual];
  if (key !== "scale_factor" && key !== "add_offset") return usual;
  return [owner?.original === "float32" ? "float32" : undefined, "float64"];
}

function toAttribute(
  key: string,
  value: unknown,
  lacks: readonly DType[],
  owner?: Owner,
): Attribute | string[] {
  const items = itemsOf(value);
  if (items.length > 0 && items.every((item) => typeof item === "string")) {
    if (items.some((text) => /\0|\p{Surrogate}/u.test(text)))
      return ["text with a NUL or a lone surrogate", "Remove that"];
    if (!isList(value)) return value as string;
    return lacks.includes("string")
      ? ["a list of texts", "Join them, or use netCDF-4"]
      : DenseArray.of("string", items);
  }
  if (!items.every((item) => typeof item === "number" || typeof item === "bigint")) {
    return ["anything but text and numbers", "Convert it with JSON.stringify, or use Zarr"];
  }
  const holds = (dtype: DType | undefined): dtype is DType =>
    dtype !== undefined &&
    !lacks.includes(dtype) &&
    items.every((item) => {
      const stored = storedValue(item, dtype);
      if (Object.is(item, -0)) return dtype.startsWith("float");
      return (
        stored !== undefined && (Object.is(stored, item) || (stored >= item && stored <= item))
      );
    });
  const dtype = candidates(key, value, owner).find(holds);
  return dtype ? DenseArray.of(dtype, items) : ["so large an integer", "Convert it to text"];
}

/** The attrs of a variable or a group as netCDF holds them. Any that it cannot hold is an error. */
export function toAttributes(
  where: string,
  attrs: Attrs,
  lacks: readonly DType[],
  owner?: Owner,
): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (const [key, value] of Object.entries(attrs)) {
    requireName(`an attribute of ${where}`, key);
    const attribute = toAttribute(key, value, lacks, owner);
    if (Array.isArray(attribute)) {
      const [what, advice] = attribute;
      throw unstorable(
        `the attribute ${show(key)} of ${where} is ${show(value)}, but this format cannot hold ${what}. ${advice}.`,
      );
    }
    attributes.set(key, attribute);
  }
  return attributes;
}
