import type { NDArray } from "../../array/dense.js";
import { isTime } from "../../array/dtype.js";
import { replaceAxis, sameItems } from "../../array/shape.js";
import { isDense } from "../../backend/dispatch.js";
import { concatenate } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { show, showNames } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import { type Attrs, attrsEqual } from "../../labels/attrs.js";
import { type Container, requireDims } from "../../labels/container.js";
import { variablesEqual } from "../../labels/equality.js";
import type { Frame } from "../../labels/frame.js";
import type { Variable } from "../../labels/variable.js";
import { omit, pick, SCALE_KEYS } from "../cf/attributes.js";
import { type Abilities, encodeVariable } from "../cf/encode.js";
import { readEncoding } from "../cf/encoding.js";
import { framesToStore, variablesOf } from "../cf/prepare.js";
import { concurrently } from "../concurrently.js";
import { loadGroup, readRegion } from "../load.js";
import type { StoredGroup, StoredVariable } from "../stored.js";
import type { DiskTarget, Outflow } from "../target.js";
import { ZarrArray } from "./array.js";
import { metadataFiles } from "./documents.js";
import { FolderStore } from "./folder-store.js";
import { readHierarchy } from "./hierarchy.js";
import { type Node, parseArray } from "./metadata.js";
import { outflowTo } from "./outflow.js";
import { storedFile } from "./read.js";
import { joinKey } from "./store.js";
import type { ZarrWriteOptions } from "./write.js";

export const ZARR: Abilities = { title: "Zarr", lacks: [], grows: true };

const conflict = (problem: string): Error =>
  new DimwiseError("MERGE_CONFLICT", `cannot append: ${problem}`);

/** A group as it opens, but with no values along the dimension, except for its labels. */
function outline(file: string, group: StoredGroup, dim: string): Promise<Frame> {
  const variables = [...group.variables].map(([name, v]) => {
    const shape = v.shape.map((length, axis) => (v.dims[axis] === dim ? 0 : length));
    return [name, { ...v, shape }] as const;
  });
  return loadGroup({ ...group, variables: new Map(variables) }, { file });
}

/** New values as the store holds its own, which they must agree with in all but their length. */
function encodeLike(
  name: string,
  given: Variable,
  old: Variable,
  stored: StoredVariable,
  dim: string,
): NDArray {
  if (
    given.dims.length !== old.dims.length ||
    !old.dims.every((each) => given.dims.includes(each))
  ) {
    throw conflict(
      `${show(name)} lies along ${showNames(given.dims)}, but in the store along ${showNames(old.dims)}.`,
    );
  }
  const v = given.with({ dims: old.dims, array: given.arrayOver(old.dims) });
  const odd = old.dims.findIndex((each, axis) => each !== dim && v.shape[axis] !== old.shape[axis]);
  if (odd >= 0)
    throw conflict(
      `${show(old.dims[odd])} has length ${v.shape[odd]}, but in the store ${old.shape[odd]}.`,
    );
  // Values that were opened without decoding still carry the attributes that decode them.
  const raw = isTime(v.dtype) ? [] : SCALE_KEYS.filter((key) => key in v.attrs);
  const flags = old.dtype === "bool" && stored.dtype === "int8";
  const implied = old.calendar ? { calendar: "standard" } : flags ? { dtype: "int8" } : {};
  const encoding = readEncoding(name, undefined, { ...implied, ...omit(old.encoding, raw) });
  const { array, attrs } = encodeVariable(v, name, encoding, ZARR);
  const kept: Attrs = { ...old.encoding, ...old.attrs };
  const keys = [
    ...SCALE_KEYS,
    ...(v.dtype === "string" && "missing_value" in attrs ? ["missing_value"] : []),
  ];
  if (isTime(v.dtype) || isTime(old.dtype) || ("units" in attrs && "units" in kept))
    keys.push("units");
  if (
    array.dtype !== stored.dtype ||
    ((isTime(v.dtype) || isTime(old.dtype)) && v.dtype !== old.dtype) ||
    (old.dtype === "bool") !== (v.dtype === "bool")
  ) {
    throw conflict(
      `${show(name)} is ${v.dtype}, but in the store ${old.dtype}. Convert it with astype.`,
    );
  }
  if (attrsEqual(pick(attrs, keys), pick(kept, keys))) return array;
  throw conflict(
    `${show(name)} needs ${show(pick(attrs, keys))}, but the store has ${show(pick(kept, keys))}. Convert the values, or save the whole store afresh.`,
  );
}

async function warnOfRepeats(
  file: string,
  dim: string,
  stored: StoredVariable,
  added: NDArray,
): Promise<void> {
  if (!isDense(added)) return;
  const old = new Set<unknown>((await readRegion(stored)).storage);
  const repeats = Array.from({ length: added.size }, (_, i) => added.at(i)).filter((label) =>
    old.has(label),
  );
  if (repeats.length > 0)
    warn(
      "DUPLICATE_LABELS",
      `${file}: ${repeats.length} of the appended labels of ${show(dim)} are already there.`,
    );
}

/**
 * Extends a store along a dimension. New chunks lie beyond the shape that the metadata gives, and one
 * that was partly full is replaced whole, so until the metadata changes the store reads as before.
 */
export async function append(
  x: Container,
  target: DiskTarget,
  dim: string,
  options: ZarrWriteOptions,
): Promise<void> {
  const extra = Object.entries(options).find(
    ([key, value]) => value !== undefined && ["encoding", "compression"].includes(key),
  );
  if (extra)
    throw new DimwiseError(
      "INVALID_OPTION",
      `appended values take the store's encoding. Leave out ${extra[0]}.`,
    );
  requireDims("appendDim", dim, x);
  const store = new FolderStore(target.name, target.path, true);
  const hierarchy = await readHierarchy(store, {}, target.signal);
  const { zarrFormat } = hierarchy;
  if ((options.zarrFormat ?? zarrFormat) !== zarrFormat) {
    throw conflict(`the store is of version ${zarrFormat}. Leave out zarrFormat.`);
  }
  const { groups } = await storedFile(store, hierarchy);
  const frames = await framesToStore(x, target);
  const nodes = new Map(hierarchy.nodes);
  const outflows: Outflow[] = [];

  for (const path of new Set([...frames.keys(), ...groups.keys()])) {
    const [frame, group] = [frames.get(path), groups.get(path)];
    if (!group) throw conflict(`the store has no group ${show(path)}.`);
    const given = frame ? variablesOf(frame) : new Map<string, Variable>();
    const grows = (name: string): boolean => group.variables.get(name)?.dims.includes(dim) ?? false;
    const absent = [...group.variables.keys()].filter((name) => grows(name) && !given.has(name));
    // A group with labels of its own along the dimension need not grow with the others.
    if (absent.length > 0 && (frame || !group.variables.has(dim))) {
      throw conflict(
        `the store also has ${showNames(absent)} along ${show(dim)}. Append them together.`,
      );
    }
    const lengths = new Set(
      [...group.variables.values()].flatMap((v) => v.shape[v.dims.indexOf(dim)] ?? []),
    );
    if (lengths.size > 1) {
      throw conflict(
        `the store's arrays have the lengths ${show([...lengths])} along ${show(dim)}. Set each shape in its metadata to the least.`,
      );
    }
    const wanted = new Map([...group.variables].filter(([name]) => given.has(name)));
    const old = variablesOf(await outline(target.name, { ...group, variables: wanted }, dim));
    for (const [name, v] of given) {
      const [stored, before] = [group.variables.get(name), old.get(name)];
      if (!stored || !before)
        throw conflict(`the store has no ${show(name)}. Drop it, or save the whole store afresh.`);
      if (!grows(name)) {
        const [array] = await target.compute([v.array]);
        if (variablesEqual(v.with({ array }), before)) continue;
        throw conflict(
          `${show(name)} does not lie along ${show(dim)} in the store, and differs from what is there.`,
        );
      }
      const prefix = joinKey(path.slice(1), name);
      const node = nodes.get(prefix) as Node;
      const zarr = new ZarrArray(prefix, parseArray(node, zarrFormat));
      const added = encodeLike(name, v, before, stored, dim);
      await zarr.checkWritable(added);
      if (sameItems(stored.dims, [name])) await warnOfRepeats(target.name, dim, stored, added);
      const axis = stored.dims.indexOf(dim);
      const length = stored.shape[axis];
      const spare = length % zarr.spec.files[axis];
      const origin = replaceAxis(
        stored.shape.map(() => 0),
        axis,
        length - spare,
      );
      const tail = await readRegion(stored, {
        start: origin,
        shape: replaceAxis(stored.shape, axis, spare),
      });
      const document = {
        ...node.document,
        shape: replaceAxis(stored.shape, axis, length + added.shape[axis]),
      };
      nodes.set(prefix, { ...node, document });
      outflows.push(
        outflowTo(spare > 0 ? concatenate([tail, added], axis) : added, store, {
          prefix,
          zarrFormat,
          document,
          origin,
        }),
      );
    }
  }

  const before = new Map(metadataFiles(hierarchy).map(([key, bytes]) => [key, bytes.join()]));
  const changes = metadataFiles({ ...hierarchy, nodes }).filter(
    ([key, bytes]) => before.get(key) !== bytes.join(),
  );
  await target.stream(outflows);
  await concurrently(changes, (file) => store.put(...file), undefined, 1);
}
