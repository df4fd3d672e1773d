/** One axis of a loop over several arrays at once, with the stride of each array along it. */
export interface LoopAxis {
  readonly size: number;
  readonly strides: readonly number[];
}

/** The same loop in the fewest axes: those of length 1 go, and evenly strided neighbours merge. */
export function coalesce(axes: readonly LoopAxis[]): LoopAxis[] {
  const merged: LoopAxis[] = [];
  axes.forEach((axis) => {
    if (axis.size === 1) return;
    const outer = merged.at(-1);
    if (outer?.strides.every((stride, k) => stride === axis.strides[k] * axis.size)) {
      merged[merged.length - 1] = { size: outer.size * axis.size, strides: axis.strides };
    } else merged.push(axis);
  });
  return merged;
}

/** Removes the innermost axis from the list and returns it, or an axis of length 1. */
export function popAxis(axes: LoopAxis[], arrays: number): LoopAxis {
  return axes.pop() ?? { size: 1, strides: new Array<number>(arrays).fill(0) };
}

/** Visits each point of the axes in row-major order, with each array's offset there. */
export function walk(
  axes: readonly LoopAxis[],
  start: readonly number[],
  visit: (offsets: readonly number[]) => void,
  depth = 0,
): void {
  if (depth === axes.length) {
    visit(start);
    return;
  }
  const { size, strides } = axes[depth];
  const offsets = start.slice();
  for (let i = 0; i < size; i++) {
    walk(axes, offsets, visit, depth + 1);
    for (let k = 0; k < offsets.length; k++) offsets[k] += strides[k];
  }
}
