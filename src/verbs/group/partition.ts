import { DenseArray } from "../../array/dense.js";
import { sizeOf } from "../../array/shape.js";
import { DimwiseError } from "../../errors/error.js";
import { show, showNames } from "../../errors/show.js";
import { alignFrames } from "../../labels/align.js";
import {
  type Container,
  frameOf,
  isContainer,
  nodesOf,
  requireDims,
} from "../../labels/container.js";
import { findArray, requireArray } from "../../labels/find-variable.js";
import type { Frame } from "../../labels/frame.js";
import { valuesNow } from "../../labels/in-memory.js";
import { asLevel } from "../../labels/levels.js";
import { parentPath } from "../../labels/path.js";
import { unionOfDims, type Variable } from "../../labels/variable.js";
import type { Span } from "./flat.js";
import type { Coder } from "./keys.js";

/** How the samples of one frame fall into groups. */
export interface Partition {
  /** The grouped dimensions. */
  readonly samples: Span;
  /** The dimensions of the groups' labels, one for each key. */
  readonly grid: Span;
  readonly labels: readonly Variable[];
  /** Each key as the frame of an array, with the labels that it had along the grouped dimensions. */
  readonly keys: readonly Frame[];
  /** The group of each sample, or -1. Only groups that have samples are numbered. */
  readonly codes: Int32Array;
  /** The place of each group in the grid, in rising order. */
  readonly cells: Int32Array;
  /** The group at each place in the grid, or -1. */
  readonly groupAt: Int32Array;
}

/** The most groups, empty ones included, that several keys may combine to. */
const MAX_GROUPS = 2 ** 28;

/** Sorts samples by keys that are aligned with each other. */
export function partitionBy(op: string, keys: readonly Frame[], coder: Coder): Partition {
  const dims = unionOfDims(keys.map((key) => key.variable));
  const sizes = new Map(keys.flatMap((key) => [...key.sizes]));
  const samples = { dims, shape: dims.map((dim) => sizes.get(dim) ?? 0) };
  for (const { variable } of keys) valuesNow(op, "the key", variable.array);
  const codings = keys.map((key) => coder(key.variable, key.name ?? "group"));
  const labels = codings.map((coding) => asLevel(coding.labels, undefined));
  const grid = { dims: labels.map((v) => v.dims[0]), shape: labels.map((v) => v.size) };
  if (new Set(grid.dims).size < keys.length) {
    throw new DimwiseError(
      "NAME_CONFLICT",
      `${op}: the keys ${showNames(grid.dims)} repeat a name. Rename one.`,
    );
  }
  if (sizeOf(grid.shape) > MAX_GROUPS) {
    const message = `${op}: the keys combine to ${grid.shape.join(" x ")} groups, over the limit of ${MAX_GROUPS}.`;
    throw new DimwiseError("LIMIT_EXCEEDED", `${message} Group by fewer keys, or by bins.`);
  }
  const places = new Int32Array(sizeOf(samples.shape));
  codings.forEach(({ codes }, k) => {
    const { variable } = keys[k];
    const array = new DenseArray("int32", variable.shape, codes);
    const own = variable.computed(variable.dims, array).stretch(dims, sizes).data as Int32Array;
    for (let i = 0; i < places.length; i++) {
      places[i] = places[i] < 0 || own[i] < 0 ? -1 : places[i] * grid.shape[k] + own[i];
    }
  });
  const groupAt = new Int32Array(sizeOf(grid.shape)).fill(-1);
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) groupAt[places[i]] = 0;
  const cells: number[] = [];
  for (let at = 0; at < groupAt.length; at++)
    if (groupAt[at] === 0) groupAt[at] = cells.push(at) - 1;
  const codes =
    cells.length === groupAt.length ? places : places.map((at) => (at < 0 ? -1 : groupAt[at]));
  return { samples, grid, labels, keys, codes, cells: Int32Array.from(cells), groupAt };
}

/** For each node, the key that a name or an array stands for. A node may use that of an ancestor. */
function findKey(op: string, x: Container, given: unknown): (path: string) => Frame | undefined {
  const nodes = nodesOf(op, x);
  if (isContainer(given) && given.kind === "DataArray") {
    const key = frameOf(op, given);
    requireDims(op, key.variable.dims, x);
    return () => key;
  }
  if (typeof given !== "string") {
    const message = `${op}: a key is the name of a variable or a DataArray, but got ${show(given)}.`;
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${message} Wrap a list with dataArray(list, { dims }).`,
    );
  }
  const found = new Map<string, Frame | undefined>();
  for (const [path, frame] of nodes) {
    found.set(
      path,
      findArray(frame, given) ?? (path === "/" ? undefined : found.get(parentPath(path))),
    );
  }
  if (![...found.values()].some(Boolean)) requireArray(op, frameOf(op, x), given);
  return (path) => found.get(path);
}

/** The partition of each node that lies along the keys. */
export function partitionNodes(
  op: string,
  x: Container,
  given: readonly unknown[],
  coder: Coder,
): Map<string, Partition> {
  const finders = given.map((key) => findKey(op, x, key));
  const nodes = [...nodesOf(op, x)];
  const grouped = nodes.flatMap(([path]) =>
    finders.flatMap((find) => find(path)?.variable.dims ?? []),
  );
  const partitions = new Map<string, Partition>();
  for (const [path, frame] of nodes) {
    const keys = finders.map((find) => find(path));
    if (!keys.every((key) => key !== undefined)) {
      const along = [...frame.dataVars.values()].some((v) =>
        v.dims.some((dim) => grouped.includes(dim)),
      );
      if (!along) continue;
      const message = `${op}: the node ${show(path)} lies along a grouped dimension, but has no ${show(given[keys.indexOf(undefined)])}.`;
      throw new DimwiseError("UNKNOWN_NAME", `${message} Give the key as a DataArray.`);
    }
    const single = keys.find((key) => key.variable.dims.length === 0);
    if (single) {
      const message = `${op}: the key ${show(single.name ?? "group")} is a single value, so it divides nothing.`;
      throw new DimwiseError(
        "INVALID_ARGUMENT",
        `${message} Group by one that lies along a dimension.`,
      );
    }
    if (!keys.some((key) => key.variable.dims.some((dim) => frame.sizes.has(dim)))) continue;
    const partition = partitionBy(op, alignFrames(op, [frame, ...keys]).slice(1), coder);
    const taken = partition.grid.dims.find(
      (dim) => frame.sizes.has(dim) && !partition.samples.dims.includes(dim),
    );
    if (taken !== undefined) {
      const message = `${op}: the groups would lie along ${show(taken)}, which is already another dimension.`;
      throw new DimwiseError("NAME_CONFLICT", `${message} Rename the key.`);
    }
    partitions.set(path, partition);
  }
  return partitions;
}
