import { replaceAxis, sizeOf } from "../../array/shape.js";
import { allocate } from "../../array/dtype.js";
import { reshape } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { defineOptions } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { type Container, dimsOf, mapFrames, nodesOf, requireDims } from "../../labels/container.js";
import { type Frame, mapVariables } from "../../labels/frame.js";
import { compareKeys, type Key, LabelIndex } from "../../labels/label-index.js";
import { asLevel, jointLabels, levelsOf } from "../../labels/levels.js";
import { fillValueSchema, takeOrFillFrame } from "../../labels/reindex.js";
import type { DimArg, Named, Reshaped } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";

export interface UnstackOptions {
  /** The value of a combination of labels that is absent; by default a missing one. */
  readonly fillValue?: Value;
}

const readUnstack = defineOptions(() => ({ fillValue: fillValueSchema() }));

/** The first position of each distinct label, and for every position the number of its label. */
function factorize(keys: ArrayLike<Key>): { firsts: number[]; codes: Int32Array } {
  const seen = new Map<Key, number>();
  const firsts: number[] = [];
  const codes = new Int32Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    if (!seen.has(keys[at])) seen.set(keys[at], firsts.push(at) - 1);
    codes[at] = seen.get(keys[at]) as number;
  }
  return { firsts, codes };
}

/** The grid that the levels span: each one's labels, and the position of each cell, or -1. */
function gridOf(
  op: string,
  levels: readonly Variable[],
): { labels: number[][]; sources?: Int32Array } {
  const columns = levels.map(({ array }) => LabelIndex.of(array).keys);
  const factors = columns.map(factorize);
  const size = sizeOf(factors.map(({ firsts }) => firsts.length));
  const cellOf = (at: number, ranks?: number[][]): number =>
    factors.reduce(
      (cell, { firsts, codes }, k) => cell * firsts.length + (ranks?.[k][codes[at]] ?? codes[at]),
      0,
    );
  const { length } = columns[0];
  if (length === size && factors[0].codes.every((_, at) => cellOf(at) === at)) {
    return { labels: factors.map(({ firsts }) => firsts) };
  }
  // The order of the labels is lost, so they are sorted: falling, if that is how they only ever ran.
  const labels = factors.map(({ firsts }, k) => {
    const steps = new Set<number>();
    for (let at = 1; at < length; at++) {
      const sameRow = factors.every(
        ({ codes }, outer) => outer >= k || codes[at] === codes[at - 1],
      );
      if (sameRow) steps.add(compareKeys(columns[k][at], columns[k][at - 1]));
    }
    const sign = steps.has(-1) && !steps.has(1) ? -1 : 1;
    return [...firsts].sort((i, j) => sign * compareKeys(columns[k][i], columns[k][j]));
  });
  const ranks = labels.map((firsts, k) => {
    const byCode: number[] = new Array<number>(firsts.length);
    firsts.forEach((at, rank) => (byCode[factors[k].codes[at]] = rank));
    return byCode;
  });
  const sources = allocate("int32", size).fill(-1);
  for (let at = 0; at < length; at++) {
    const cell = cellOf(at, ranks);
    if (sources[cell] >= 0) {
      const [dim] = levels[0].dims;
      const twice = jointLabels(levels.map((level) => level.index(new Map([[dim, [at]]]))));
      const message = `${op}: ${show(dim)} has ${twice.data[0] as string} twice, but a cell holds one value.`;
      throw new DimwiseError(
        "DUPLICATE_LABELS",
        `${message} Remove the repeats, or average them with groupby.`,
      );
    }
    sources[cell] = at;
  }
  return { labels, sources };
}

function unstackFrame(op: string, frame: Frame, dim: string, fillValue?: Value): Frame {
  const levels = levelsOf(frame, dim);
  if (levels.size === 0) return frame;
  const { labels, sources } = gridOf(op, [...levels.values()]);
  const rest = frame.with({
    coords: mapVariables(frame.coords, (v, name) =>
      levels.has(name) || name === dim ? undefined : v,
    ),
  });
  const grid = (sources ? takeOrFillFrame(op, rest, dim, sources, fillValue) : rest).map((v) => {
    if (!v.dims.includes(dim)) return v;
    const others = v.dims.filter((each) => each !== dim);
    const array = v.arrayOver([...others, dim]);
    const shape = replaceAxis(array.shape, others.length, ...labels.map(({ length }) => length));
    return v.with({ dims: [...others, ...levels.keys()], array: reshape(array, shape) });
  });
  const coords = [...levels].map(([name, level], k) => {
    const taken = asLevel(level, undefined).index(new Map([[dim, labels[k]]]));
    return [name, taken.with({ dims: [name] })] as const;
  });
  return grid.with({ coords: new Map([...coords, ...grid.coords]) });
}

/**
 * Turns the levels of stacked dimensions, by default all of them, back into dimensions, which come
 * last. The labels of an incomplete or reordered grid are sorted.
 *
 * @example
 * x.stack({ cell: ["lat", "lon"] }).dropna("cell").unstack("cell");
 */
export function unstack<X extends Container, const A extends DimArg<X>>(
  x: X,
  dim?: A,
  options?: UnstackOptions,
): Reshaped<X, Named<A>, never, "nullable"> {
  const op = "unstack";
  const { fillValue } = readUnstack(op, options);
  const frames = [...nodesOf(op, x).values()];
  const isStacked = (name: string): boolean =>
    frames.some((frame) => levelsOf(frame, name).size > 0);
  const dims = dim === undefined ? dimsOf(op, x).filter(isStacked) : requireDims(op, dim, x);
  const flat = dims.find((name) => !isStacked(name));
  if (flat !== undefined) {
    const message = `${op}: ${show(flat)} has no levels. Make it with stack, or name its levels with setIndex.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  return mapFrames(op, x, (frame) =>
    dims.reduce((f, name) => unstackFrame(op, f, name, fillValue), frame),
  );
}
