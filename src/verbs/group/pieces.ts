// Groups as objects of their own: cutting them out, and joining what a function makes of them.
import { indexOfPositions, membersOf, positionsOf } from "../../array/groups.js";
import { unravel } from "../../array/shape.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { concatFrames } from "../../labels/concat.js";
import {
  type Container,
  isContainer,
  mapFrames,
  nodesOf,
  WRAP,
  zipFrames,
} from "../../labels/container.js";
import { Frame, mapVariables } from "../../labels/frame.js";
import { compareKeys, type Key } from "../../labels/label-index.js";
import { isBelow } from "../../labels/path.js";
import { scalarBeside } from "../../labels/promote.js";
import { takeOrFill } from "../../labels/reindex.js";
import { isValue, toValue, type Value } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";
import { FLAT, flattened, unflattened } from "./flat.js";
import type { Partition } from "./partition.js";
import { onGrid, withLabels, withoutKeys } from "./summarise.js";

type Partitions = ReadonlyMap<string, Partition>;

/** One group: its label for each key, and its positions in each node that has it. */
export interface Piece {
  readonly keys: readonly Key[];
  readonly label: readonly Value[];
  readonly positions: Map<string, Int32Array>;
}

/** The dimension along which a group lies. */
function dimOf({ samples: { dims } }: Partition): string {
  return dims.length === 1 ? dims[0] : `stacked_${dims.join("_")}`;
}

/** The groups that have samples in some node, in the order of their labels. */
export function listPieces(partitions: Partitions): Piece[] {
  const pieces = new Map<string, Piece>();
  let interleaved = false;
  for (const [path, { codes, cells, grid, labels }] of partitions) {
    const [members, known] = [membersOf(codes, cells.length), pieces.size];
    cells.forEach((cell, g) => {
      const keys = unravel(cell, grid.shape).map((at, k) => labels[k].dense.at(at) as Key);
      const id = partitions.size > 1 ? JSON.stringify(keys.map(String)) : String(g);
      const piece = pieces.get(id) ?? {
        keys,
        label: keys.map((key, k) => toValue(key, labels[k])),
        positions: new Map(),
      };
      pieces.set(id, piece);
      piece.positions.set(path, positionsOf(members, g));
    });
    interleaved ||= known > 0 && pieces.size > known;
  }
  const byLabel = (a: Piece, b: Piece): number =>
    a.keys.map((key, k) => compareKeys(key, b.keys[k])).find(Boolean) ?? 0;
  return interleaved ? [...pieces.values()].sort(byLabel) : [...pieces.values()];
}

/** The grouped dimensions of the nodes under a path. */
function groupedBelow(partitions: Partitions, path: string): string[] {
  return [...partitions].flatMap(([at, { samples }]) => (isBelow(at, path) ? samples.dims : []));
}

/** A function that cuts a group out of the object. */
export function cutter<X>(op: string, x: Container, partitions: Partitions): (piece: Piece) => X {
  const stacked = mapFrames(op, x, (frame, path) => {
    const partition = partitions.get(path);
    if (partition) return frame.map((v) => flattened(v, partition.samples, dimOf(partition)));
    // A node above the key is not cut, so it must not hand its labels down to those that are.
    const below = groupedBelow(partitions, path);
    return frame.with({
      coords: mapVariables(frame.coords, (v, name) => (below.includes(name) ? undefined : v)),
    });
  });
  return ({ positions }) =>
    mapFrames(op, stacked, (frame, path) => {
      const partition = partitions.get(path);
      const taken = indexOfPositions(positions.get(path) ?? new Int32Array());
      return partition ? frame.index(new Map([[dimOf(partition), taken]])) : frame;
    });
}

/** What a function gave for a group or a window, as an object. */
export function asResult(op: string, x: Container, result: unknown): Container {
  if (isContainer(result)) return result;
  if (isValue(result))
    return x[WRAP](Frame.ofArray(undefined, scalarBeside(result, { dtype: "float64" })));
  const message = `${op}: the function must return a labelled object or a single value, but gave ${show(result)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/** Stacks one result for each group or window along `FLAT`. What never lay along `dims` stays as it is. */
export function stackResults(
  op: string,
  results: readonly Frame[],
  source: Frame,
  dims: readonly string[],
): Frame {
  const [first] = results;
  const passed = mapVariables(first.dataVars, (v, name) =>
    !first.isArray &&
    !source.isArray &&
    source.dataVars.get(name)?.array === v.array &&
    !v.dims.some((dim) => dims.includes(dim))
      ? v
      : undefined,
  );
  const stacked = concatFrames(op, results, FLAT);
  return stacked.with({ dataVars: new Map([...stacked.dataVars, ...passed]) });
}

/** Results that still lie along the grouped dimension, back in the samples' order if they are as many. */
function rejoin(
  op: string,
  results: readonly Frame[],
  groups: readonly Int32Array[],
  source: Frame,
  partition: Partition,
): Frame {
  const [dim, { samples, codes }] = [dimOf(partition), partition];
  const joined = concatFrames(op, results, dim, { dataVars: "different" });
  if (results.some((frame, g) => frame.sizeOf(dim) !== groups[g].length)) return joined;
  const ranks = new Int32Array(codes.length).fill(-1);
  let rank = 0;
  for (const positions of groups) for (const at of positions) ranks[at] = rank++;
  if (samples.dims.length === 1)
    return joined.index(new Map([[dim, indexOfPositions(ranks.filter((at) => at >= 0))]]));
  const restore = (v: Variable): Variable =>
    unflattened(takeOrFill(op, v, dim, ranks), samples, dim);
  return joined.with({
    dataVars: mapVariables(joined.dataVars, restore),
    coords: mapVariables(joined.coords, (v, name) =>
      v.dims.includes(dim) ? (source.coords.get(name) ?? restore(v)) : v,
    ),
  });
}

/** Joins the results of a function of each group. */
export function joinPieces<Result>(
  op: string,
  x: Container,
  partitions: Partitions,
  pieces: readonly Piece[],
  results: readonly Container[],
): Result {
  if (results.length === 0) {
    throw new DimwiseError(
      "INVALID_DATA",
      `${op}: no group has any samples, so there is nothing to call the function on. Check the key.`,
    );
  }
  return zipFrames(op, results, (all, at) => {
    const path =
      results[0].kind === "DataTree" || partitions.has(at) ? at : [...partitions.keys()][0];
    const [partition, source] = [partitions.get(path), nodesOf(op, x).get(path)];
    const frames = all.filter((_, g) => pieces[g].positions.has(path));
    if (source && !partition && groupedBelow(partitions, path).length > 0) return source;
    if (!partition || !source || frames.length === 0) return all[0];
    if (frames[0].sizes.has(dimOf(partition))) {
      return rejoin(
        op,
        frames,
        pieces.flatMap((piece) => piece.positions.get(path) ?? []),
        source,
        partition,
      );
    }
    const bare = frames.map((frame) => {
      const coords = mapVariables(frame.coords, (v, name) =>
        partition.grid.dims.includes(name) ? undefined : v,
      );
      return withoutKeys(frame.with({ coords }), partition);
    });
    const laid = stackResults(op, bare, source, partition.samples.dims).map((v) =>
      onGrid(op, v, partition),
    );
    return laid.with({ coords: withLabels(laid.coords, partition) });
  });
}
