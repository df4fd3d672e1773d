import { type Shape, sizeOf } from "../array/shape.js";
import { DimwiseError } from "../errors/error.js";
import { type Check, is } from "../errors/is.js";
import { isPlainObject, show } from "../errors/show.js";
import { bordersAt, chunkSizeOf, type Grid, lengthOf, longestOf, regular } from "./grid.js";

/** How one dimension is cut: a chunk's length, -1 for one chunk, each chunk's length, or "auto". */
export type ChunkSize = number | readonly number[] | "auto";

/** How an object is cut: by dimension, or alike along all of them. */
export type Chunks<Dim extends string = string> =
  number | "auto" | { readonly [D in Dim]?: ChunkSize };

/** The elements that "auto" aims at: enough to dwarf the cost of a task, and 16 MB as float64. */
const AUTO_SIZE = 2 ** 21;

/** A plan is rehearsed chunk by chunk, which takes minutes beyond this many. */
const MAX_CHUNKS = 10_000_000;

const isCount = (n: unknown): boolean => Number.isSafeInteger(n) && (n as number) > 0;
const isUniform = (size: unknown): boolean => size === "auto" || size === -1 || isCount(size);
const isSize = (size: unknown): boolean =>
  size === undefined || isUniform(size) || (Array.isArray(size) && size.every(isCount));

/** The schema of a `chunks` option. */
export function chunksSchema(): Check<Chunks> {
  return is.custom<Chunks>(
    (given) => (isPlainObject(given) ? Object.values(given).every(isSize) : isUniform(given)),
    'expected "auto", a length, or lengths by dimension such as { time: 1000, x: -1 }',
  );
}

/** What `chunks` says of one dimension. */
export function sizeAlong(chunks: Chunks, dim: string): ChunkSize | undefined {
  if (typeof chunks !== "object") return chunks;
  return Object.hasOwn(chunks, dim) ? chunks[dim] : undefined;
}

function requireFew(count: number, chunks: unknown): void {
  if (count <= MAX_CHUNKS) return;
  const message = `The chunks ${show(chunks)} cut an array into ${count} pieces, over the limit of ${MAX_CHUNKS}.`;
  throw new DimwiseError("LIMIT_EXCEEDED", `${message} Choose larger ones.`);
}

function listed(dim: string, lengths: readonly number[], length: number): readonly number[] {
  let sum = 0;
  const cuts = lengths.map((each) => (sum += each));
  if (sum === length) return bordersAt(cuts, length);
  const message = `The chunks ${show(lengths)} add up to ${sum}, but ${show(dim)} has length ${length}.`;
  throw new DimwiseError("SHAPE_MISMATCH", `${message} Correct them, or give one length.`);
}

/**
 * The grid that `chunks` asks for. A dimension that it leaves out keeps its `present` chunks. "auto"
 * takes whole `stored` chunks and stacks them from the first axis on, which leaves many columns to
 * filter in parallel; without them it takes whole rows, which lie together.
 */
export function gridFor(
  chunks: Chunks,
  dims: readonly string[],
  shape: Shape,
  { present, stored }: { readonly present?: Grid | undefined; readonly stored?: Shape | undefined },
): Grid {
  const sizes = dims.map((dim) => sizeAlong(chunks, dim));
  const cut = (axis: number, chunk: number): readonly number[] => {
    requireFew(Math.ceil(shape[axis] / Math.max(1, chunk)), chunks);
    return regular(shape[axis], chunk);
  };
  const grid = sizes.map((size, axis) => {
    if (size === undefined) return present?.[axis] ?? cut(axis, stored?.[axis] ?? shape[axis]);
    if (typeof size === "object") return listed(dims[axis], size, shape[axis]);
    return size === "auto" ? [0, 1] : cut(axis, size === -1 ? shape[axis] : size);
  });
  const automatic = [...sizes.keys()].filter((axis) => sizes[axis] === "auto");
  for (const axis of automatic) grid[axis] = [0, Math.min(stored?.[axis] ?? 1, shape[axis])];
  for (const axis of stored ? automatic : automatic.reverse()) {
    const times = Math.max(1, Math.floor(AUTO_SIZE / chunkSizeOf(grid)));
    grid[axis] = cut(axis, times * longestOf(grid[axis]));
  }
  requireFew(sizeOf(grid.map((borders) => (lengthOf(borders) ? borders.length - 1 : 0))), chunks);
  return grid;
}
