import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Nodes } from "../../labels/container.js";
import type { Frame, Variables } from "../../labels/frame.js";
import { baseName, parentPath } from "../../labels/path.js";
import { ownNodes } from "../../labels/tree.js";
import type { Variable } from "../../labels/variable.js";
import { DEFAULT_CALENDAR } from "../../time/calendar.js";
import { attrToJson } from "./attrs.js";
import { elementToJson } from "./element.js";
import type {
  DataArrayDict,
  DatasetDict,
  DataTreeDict,
  MetadataDict,
  ToDictOptions,
  VariableDict,
} from "./layout.js";

const readOptions = defineOptions(() => ({
  data: is.boolean().default(true),
  encoding: is.boolean().default(false),
}));

function metadata(owner: { attrs: Attrs; encoding: Attrs }, options: ToDictOptions): MetadataDict {
  const keys = options.encoding ? (["attrs", "encoding"] as const) : (["attrs"] as const);
  const entries = keys.flatMap((key) => {
    const [json, types] = attrToJson(owner[key], key);
    return types === undefined
      ? [[key, json]]
      : [
          [key, json],
          [`${key}_types`, types],
        ];
  });
  return Object.fromEntries(entries) as MetadataDict;
}

function variableDict(variable: Variable, options: ToDictOptions): VariableDict {
  const { dims, shape, dtype, calendar = DEFAULT_CALENDAR } = variable;
  return {
    dims: [...dims],
    shape: [...shape],
    dtype,
    ...(calendar !== DEFAULT_CALENDAR && { calendar }),
    ...metadata(variable, options),
    ...(options.data && { data: variable.nest(elementToJson) }),
  };
}

function variableDicts(variables: Variables, options: ToDictOptions): Record<string, VariableDict> {
  return Object.fromEntries([...variables].map(([name, v]) => [name, variableDict(v, options)]));
}

export function arrayToDict(frame: Frame, given?: ToDictOptions): DataArrayDict {
  const options = readOptions("toDict", given);
  const coords = variableDicts(frame.coords, options);
  return { name: frame.name ?? null, ...variableDict(frame.variable, options), coords };
}

export function datasetToDict(frame: Frame, given?: ToDictOptions): DatasetDict {
  const options = readOptions("toDict", given);
  return {
    dims: Object.fromEntries(frame.sizes),
    coords: variableDicts(frame.coords, options),
    data_vars: variableDicts(frame.dataVars, options),
    ...metadata(frame, options),
  };
}

export function treeToDict(
  nodes: Nodes,
  name: string | undefined,
  options?: ToDictOptions,
): DataTreeDict {
  const dicts = new Map<string, DataTreeDict>();
  for (const [path, frame] of ownNodes(nodes)) {
    const own = path === "/" ? (name ?? null) : baseName(path);
    const dict = { name: own, ...datasetToDict(frame, options), children: {} };
    const siblings = dicts.get(parentPath(path))?.children;
    // Defined rather than assigned, since a child may be called "__proto__".
    const property = { value: dict, enumerable: true, writable: true, configurable: true };
    if (siblings) Object.defineProperty(siblings, baseName(path), property);
    dicts.set(path, dict);
  }
  return dicts.get("/") as DataTreeDict;
}
