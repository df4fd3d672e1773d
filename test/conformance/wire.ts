import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { dataArray, dataset, dataTree, slice } from "dimwise";
import * as dimwise from "dimwise";
import { allocate } from "../../src/array/dtype.js";

const FOLDER = new URL("cases/", import.meta.url);

export const suites = readdirSync(FOLDER).map((file) => file.replace(".json.gz", ""));

const mapObject = (object, fn) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, fn(value)]));

/** Reads what wire.py wrote. */
export function decode(value, arrays) {
  const inner = (item) => decode(item, arrays);
  const array = ({ dims, shape, dtype, calendar, data, attrs }, more = {}) => {
    const Typed: any = allocate(dtype, 0).constructor;
    const flat =
      dtype === "string"
        ? data
        : new Typed(new Uint8Array(Buffer.from(arrays[data], "base64")).buffer);
    return dataArray(flat, {
      dims,
      shape,
      dtype,
      calendar: calendar ?? undefined,
      attrs: inner(attrs),
      ...more,
    });
  };
  if (value === null) return undefined;
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(inner);
  switch (value.$) {
    case "DataArray":
      return array(value, {
        name: value.name ?? undefined,
        coords: mapObject(value.coords, array),
      });
    case "Dataset":
      return dataset(mapObject(value.dataVars, array), {
        coords: mapObject(value.coords, array),
        attrs: inner(value.attrs),
      });
    case "DataTree":
      return dataTree(mapObject(value.nodes, inner));
    case "slice":
      return slice(...(inner(value.args) as [any, any]));
    case "Date":
      return new Date(value.text);
    case "number":
      return Number(value.text);
    default:
      return mapObject(value, inner);
  }
}

/** A suite's cases. Each is decoded when `load` is called. */
export function casesOf(suite) {
  const { arrays, cases } = JSON.parse(
    gunzipSync(readFileSync(new URL(`${suite}.json.gz`, FOLDER))).toString(),
  );
  return cases.map((each) => ({ title: each.title, load: () => decode(each, arrays) }));
}

/** Follows a case's steps from its input. */
export function replay(input, steps) {
  return steps.reduce((target, step) => {
    const [path, ...args] = [step].flat();
    const names = path.split(".");
    const owner = names.slice(0, -1).reduce((object, name) => object[name], target);
    return Array.isArray(step) ? owner[names.at(-1)](...args) : owner[names.at(-1)];
  }, input ?? dimwise);
}
