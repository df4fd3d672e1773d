import { DTYPES, dtypeOfStorage, type Scalar } from "../../array/dtype.js";
import { DimwiseError } from "../../errors/error.js";
import { isPlainObject, show } from "../../errors/show.js";
import { parseData } from "../../labels/parse-data.js";
import { Variable } from "../../labels/variable.js";
import { parseInstant } from "../../time/instant.js";
import { elementFromJson, elementToJson } from "./element.js";
import type { AttrTypes, Json } from "./layout.js";

/** An attribute value as plain JSON, with the types that bring it back if JSON alone would not. */
export function attrToJson(value: unknown, name: string): [Json, AttrTypes?] {
  if (value === null || typeof value === "string" || typeof value === "boolean") return [value];
  if (typeof value === "bigint") return [String(value), "bigint"];
  if (typeof value === "number") {
    const json = elementToJson(value, { dtype: "float64" });
    // A large whole number would be read back as an integer.
    return Object.is(json, value) && Math.abs(value) < 2 ** 53 ? [json] : [json, "float64"];
  }
  if (value instanceof Date) return [elementToJson(+value, { dtype: "datetime" }), "datetime"];
  const dtype = dtypeOfStorage(value);
  if (dtype) {
    return [
      Array.from(value as ArrayLike<Scalar>, (item) => elementToJson(item, { dtype })),
      `${dtype}[]`,
    ];
  }
  if (!Array.isArray(value) && !isPlainObject(value)) {
    throw new DimwiseError(
      "INVALID_DATA",
      `toDict: ${name} is ${show(value)}, which JSON cannot hold. Use numbers, text, Dates, lists or plain objects.`,
    );
  }
  const items = Object.entries(value).map(
    ([key, item]) => [key, ...attrToJson(item, `${name}.${key}`)] as const,
  );
  const json = Array.isArray(value)
    ? items.map(([, item]) => item)
    : Object.fromEntries(items.map(([key, item]) => [key, item]));
  const types = items.flatMap(([key, , type]) =>
    type === undefined ? [] : [[key, type] as const],
  );
  return types.length > 0 ? [json, Object.fromEntries(types)] : [json];
}

/** The inverse of `attrToJson`. The value's depth has been checked. */
export function attrFromJson(json: unknown, types: unknown): unknown {
  if (types === undefined) return json;
  if (isPlainObject(types) && (Array.isArray(json) || isPlainObject(json))) {
    const revive = (item: unknown, key: string | number): unknown =>
      Object.hasOwn(types, key) ? attrFromJson(item, types[key]) : item;
    if (Array.isArray(json)) return json.map(revive);
    return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, revive(item, key)]));
  }
  const number = elementFromJson(json, "float64");
  if (types === "float64" && typeof number === "number") return number;
  if (types === "bigint" && typeof json === "string" && /^-?\d+$/.test(json)) return BigInt(json);
  if (types === "datetime" && json === null) return new Date(NaN);
  if (types === "datetime" && typeof json === "string")
    return new Date(parseInstant(json, "proleptic_gregorian"));
  const dtype = DTYPES.find((each) => `${each}[]` === types);
  if (dtype && Array.isArray(json)) {
    const items = json.map((item) => elementFromJson(item, dtype));
    return new Variable(["item"], parseData("attribute", items, { dtype })).data;
  }
  throw new DimwiseError(
    "INVALID_DATA",
    `${show(json)} is not of its declared type, ${show(types)}.`,
  );
}
