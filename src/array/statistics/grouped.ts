// Summaries of groups whose samples lie in short runs along each lane, as months do with time last.
import type { DenseArray } from "../dense.js";
import { allocate } from "../dtype.js";
import { type Call, type LaneKernel, type ReductionKernel, resultDType } from "../kernel.js";
import { Lanes, partOf } from "../lanes.js";
import { mapLanesDense } from "../map-lanes.js";
import { fillCells } from "../reduce.js";
import { copyLanes, loadTile, pitchOf, STAGE, tileAt } from "../transpose.js";
import type { Range } from "../views.js";
import { CELL, SUMMARIES, type SummaryName } from "./cells.js";
import { columnKernels } from "./summaries.js";
import { padded, SPAN } from "./tile.js";

/** Samples of a tile, if the lanes are short enough: with its cells it fits the second-level cache. */
const SAMPLES = 2 ** 16;
/** The longest lanes that a tile takes whole. */
export const MAX_TILED = 2 ** 15;

/**
 * Reduces each group of ranges along an axis, with a kernel that gathers the named summary. A few whole
 * lanes at a time become the columns of a tile, so memory is read once and in order.
 */
export function summariseInTiles(
  call: Call<ReductionKernel>,
  name: SummaryName,
  array: DenseArray,
  axis: number,
  groups: readonly Range[][],
): DenseArray {
  const { kernel, params } = call;
  const dtype = resultDType(call, [array.dtype]);
  const empty = kernel.start(params, [array.dtype]);
  const code = SUMMARIES.indexOf(name);
  const bytes = array.dtype === "float32" ? 4 : 8;

  const run = ([x]: readonly Lanes[], output: Lanes): void => {
    const module = columnKernels();
    const columns = padded(Math.min(x.count, Math.ceil(SAMPLES / (x.length + 8 * groups.length))));
    const pitch = bytes * pitchOf(columns);
    const cells = STAGE + x.length * pitch;
    const room = groups.length * columns;
    const results = { storage: allocate(dtype, room), dtype };
    module.heap.reserve(cells + 8 * CELL * room);
    for (let lane = 0; lane < x.count; lane += columns) {
      const count = Math.min(columns, x.count - lane);
      const state = module.heap.f64.subarray(cells / 8, cells / 8 + CELL * room);
      const tile = tileAt(module.heap, STAGE, bytes, columns, x.length);
      // Columns past the last lane are finished too, so they must not hold what a statistic refuses.
      if (count < columns) module.heap.f64.fill(0, STAGE / 8, cells / 8);
      loadTile(module, tile, partOf(x, lane, count));
      fillCells(state, empty);
      groups.forEach((ranges, g) => {
        const to = cells + 8 * CELL * columns * g;
        for (const { start, step, length } of ranges) {
          for (let done = 0; done < length; done += SPAN) {
            const [at, rows] = [
              STAGE + (start + done * step) * pitch,
              Math.min(SPAN, length - done),
            ];
            // prettier-ignore
            module.run.addColumns(code, at, bytes, columns / 4, 4 * bytes, rows, step * pitch, to, false, rows);
          }
        }
      });
      kernel.finish(state, new Lanes(results, 0, room, 1, 1, 1), params);
      copyLanes(
        partOf(output, lane, count),
        new Lanes(results, 0, count, 1, groups.length, columns),
      );
    }
  };
  const grouped: LaneKernel = {
    name: kernel.name,
    dtype: () => dtype,
    shape: () => [groups.length],
    run,
  };
  return mapLanesDense({ kernel: grouped, params: null }, [array], axis);
}
