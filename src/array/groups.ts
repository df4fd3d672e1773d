import type { Range } from "./views.js";

/** A division of the positions along one axis into groups, none of which is empty. */
export interface Groups {
  readonly axis: number;
  /** The group of each position, or -1 for none. */
  readonly codes: Int32Array;
  readonly count: number;
}

/** Positions sorted by their codes: those of code `g` are `order[starts[g]]` up to `order[starts[g + 1]]`. */
export interface Members {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

/** A counting sort, which keeps the positions of each group rising and leaves out those of none. */
export function membersOf(codes: Int32Array, count: number): Members {
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) starts[codes[i] + 1]++;
  for (let g = 0; g < count; g++) starts[g + 1] += starts[g];
  const next = starts.slice();
  const order = new Int32Array(starts[count]);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) order[next[codes[i]]++] = i;
  return { order, starts };
}

export function positionsOf({ order, starts }: Members, group: number): Int32Array {
  return order.subarray(starts[group], starts[group + 1]);
}

/** Rising positions as evenly stepped ranges, each as long as it can be. */
export function rangesOf(positions: Int32Array): Range[] {
  const ranges: Range[] = [];
  for (let i = 0, length; i < positions.length; i += length) {
    const start = positions[i];
    const step = i + 1 < positions.length ? positions[i + 1] - start : 1;
    for (length = 1; positions[i + length] === start + length * step;) length++;
    ranges.push({ start, step, length });
  }
  return ranges;
}

/** The index that takes some rising positions: a range, which gives a view, if they are one. */
export function indexOfPositions(positions: Int32Array): Range | Int32Array {
  const [start, step] = [positions[0], positions.length > 1 ? positions[1] - positions[0] : 1];
  const even =
    positions.length > 0 && step > 0 && positions.every((at, i) => at === start + i * step);
  return even ? { start, step, length: positions.length } : positions;
}
