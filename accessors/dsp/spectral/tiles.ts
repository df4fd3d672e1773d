import { Lanes } from "dimwise/kit";
import { someLanes } from "../kernels/views.js";

/** The most doubles in a tile, which should stay in the cache, and the most lanes. */
const MAX_TILE = 2 ** 18;
const MAX_LANES = 16;

const widthOf = ({ dtype }: Lanes): number => (dtype === "complex128" ? 2 : 1);

/** Whether the lanes lie side by side, so that each one alone would use a sliver of every cache line. */
const isWoven = ({ count, laneStride, step, storage }: Lanes): boolean =>
  count > 1 &&
  Math.abs(laneStride) < Math.abs(step) &&
  (storage instanceof Float64Array || storage instanceof Float32Array);

/** Copies floats position by position, across all the lanes. */
function copyAcross(to: Lanes, from: Lanes): void {
  const [target, source] = [to.storage as Float64Array, from.storage as Float64Array];
  const { count, length } = from;
  const width = widthOf(from);
  const toStride = width * to.laneStride;
  const stride = width * from.laneStride;
  for (let i = 0; i < length; i++) {
    let at = width * (to.offset + i * to.step);
    let start = width * (from.offset + i * from.step);
    for (let k = 0; k < count; k++, at += toStride, start += stride) {
      target[at] = source[start];
      if (width === 2) target[at + 1] = source[start + 1];
    }
  }
}

/** Calls a function of lanes a few at a time, on contiguous copies if they are woven together. */
export function inTiles(
  input: Lanes,
  output: Lanes,
  fn: (input: Lanes, output: Lanes) => void,
): void {
  const longest = Math.max(...[input, output].map((lanes) => lanes.length * widthOf(lanes)));
  const count = Math.min(MAX_LANES, input.count, Math.floor(MAX_TILE / longest));
  if (count < 2 || !(isWoven(input) || isWoven(output))) return fn(input, output);
  const [source, target] = [input, output].map((lanes) => {
    if (!isWoven(lanes)) return undefined;
    // The padding keeps lanes of a power of two from competing for the same lines of the cache.
    const pitch = lanes.length + 8;
    const storage = new Float64Array(count * pitch * widthOf(lanes));
    const dtype = widthOf(lanes) === 2 ? "complex128" : "float64";
    return new Lanes({ storage, dtype }, 0, count, pitch, lanes.length, 1);
  });
  for (let first = 0; first < input.count; first += count) {
    const some = Math.min(count, input.count - first);
    const [from, to] = [someLanes(input, first, some), someLanes(output, first, some)];
    const [read, written] = [source, target].map((tile) => tile && someLanes(tile, 0, some));
    if (read) copyAcross(read, from);
    fn(read ?? from, written ?? to);
    if (written) copyAcross(to, written);
  }
}
