// The means of small groups of float32 maps, such as the months of a climate record. Starting, joining
// and finishing the cells of `meanKernel` would take as long as the sums. That kernel is the plain twin.
import type { DenseArray } from "../dense.js";
import type { Members } from "../groups.js";
import type { Call, LaneKernel, ReductionKernel } from "../kernel.js";
import type { Lanes } from "../lanes.js";
import { mapLanesDense } from "../map-lanes.js";
import { copyRun } from "../runs.js";
import { sizeOf } from "../shape.js";
import { pitchOf } from "../transpose.js";
import { loadKernels } from "../wasm.js";
import wasm from "./means.wasm.js";
import { meanKernel, type StatisticParams } from "./real.js";
import { padded, SPAN } from "./tile.js";

interface MeanKernels {
  /** Adds rows that lie `pitch` bytes apart to the totals of `quads` times four columns, skipping NaN. */
  addRows(totals: number, quads: number, tile: number, rows: number, pitch: number): void;
  /** Writes a row of means to `out`, and clears the totals. */
  takeMeans(totals: number, quads: number, out: number): void;
}

const kernels = loadKernels<MeanKernels | undefined>(wasm, () => undefined);

/** The size of a tile. Memory gives long rows much faster than short ones. */
const [ROWS, COLUMNS] = [8, 2 ** 14];
/** The totals, of twelve bytes to a column, come first in the heap. */
const TILE = 12 * COLUMNS;

/** Reduces each group along an axis, if the call asks for such means and SIMD is to be had. */
export function averageGroups(
  { kernel, params }: Call<ReductionKernel>,
  array: DenseArray,
  axis: number,
  { order, starts }: Members,
): DenseArray | undefined {
  if (kernel !== meanKernel || !(params as StatisticParams).skipna) return undefined;
  const { dtype, shape, strides } = array;
  const inRows =
    axis < shape.length - 1 && strides.at(-1) === 1 && sizeOf(shape.slice(axis + 1)) >= 64;
  const small = starts.every((start, g) => g === 0 || start - starts[g - 1] <= SPAN);
  if (dtype !== "float32" || !inRows || !small) return undefined;
  const { run: simd, heap } = kernels();
  if (!simd) return undefined;
  heap.reserve(TILE + 4 * ROWS * pitchOf(COLUMNS));
  const run = ([x]: readonly Lanes[], output: Lanes): void => {
    const { storage, offset, count, laneStride, step } = x;
    const [quads, pitch] = [padded(count) / 4, pitchOf(count)];
    for (let g = 0; g < output.length; g++) {
      for (let first = starts[g]; first < starts[g + 1]; first += ROWS) {
        const rows = Math.min(ROWS, starts[g + 1] - first);
        for (let i = 0; i < rows; i++) {
          const start = offset + order[first + i] * step;
          copyRun(heap.f32, TILE / 4 + i * pitch, 1, storage, start, laneStride, count);
        }
        simd.addRows(0, quads, TILE, rows, 4 * pitch);
      }
      simd.takeMeans(0, quads, TILE);
      const at = output.offset + g * output.step;
      copyRun(output.storage, at, output.laneStride, heap.f32, TILE / 4, 1, count);
    }
  };
  const means: LaneKernel = {
    name: kernel.name,
    lanes: COLUMNS,
    shape: () => [starts.length - 1],
    run,
  };
  return mapLanesDense({ kernel: means, params: null }, [array], axis);
}
