import { type DType, isTime, type Scalar } from "./dtype.js";
import { type LaneKernel, registerKernel } from "./kernel.js";
import { Lanes } from "./lanes.js";
import { roundToMicrosecond } from "./microsecond.js";
import { fillRows } from "./rows.js";
import { isMissing } from "./scalar.js";
import { eachStretch, type Floats } from "./statistics/tile.js";

export interface Propagation {
  readonly direction: "forward" | "backward";
  /** How many missing values in a row are filled; `null` is all. */
  readonly limit: number | null;
  /** Whether the values are plain numbers, which alone can be carried across chunks. */
  readonly numbers: boolean;
}

/** The state of a lane is its last value, and how many more gaps that may fill. */
function propagateNumbers(
  state: Float64Array,
  x: Lanes,
  y: Lanes,
  limit: number,
  first: number,
  n: number,
): void {
  const from = x.storage as Floats;
  const to = y.storage as Floats;
  const { step } = x;
  const { step: toStep } = y;
  // A number that V8 has worked out stays unboxed in the loop, as an argument would not.
  const most = Math.min(limit, Number.MAX_SAFE_INTEGER);
  for (let k = 0; k < x.count; k++) {
    let i = x.offset + k * x.laneStride + first * step;
    let j = y.offset + k * y.laneStride + first * toStep;
    let last = state[2 * k];
    let reach = state[2 * k + 1];
    for (let left = n; left > 0; left--, i += step, j += toStep) {
      const value = from[i];
      if (value === value) {
        to[j] = last = value;
        reach = most;
      } else to[j] = reach-- > 0 ? last : value;
    }
    state[2 * k] = last;
    state[2 * k + 1] = reach;
  }
}

/** `propagateNumbers` without a limit, by SIMD if the lanes suit it. */
function propagateRows(state: Float64Array, x: Lanes, y: Lanes): boolean {
  const last = new Float64Array(x.count).map((_, k) => (state[2 * k + 1] > 0 ? state[2 * k] : NaN));
  if (!fillRows(x, y, last)) return false;
  for (let k = 0; k < x.count; k++) {
    state[2 * k] = last[k];
    state[2 * k + 1] = Number.isNaN(last[k]) ? 0 : Number.MAX_SAFE_INTEGER;
  }
  return true;
}

const reversed = (x: Lanes): Lanes =>
  new Lanes(x, x.offset + (x.length - 1) * x.step, x.count, x.laneStride, x.length, -x.step);

function propagateScalars(input: Lanes, output: Lanes, limit: number): void {
  for (let lane = 0; lane < input.count; lane++) {
    let [last, left]: [Scalar, number] = [null, 0];
    for (let i = 0; i < input.length; i++) {
      const value = input.get(lane, i);
      const missing = isMissing(value);
      if (!missing) [last, left] = [value, limit];
      output.set(lane, i, missing && left-- > 0 ? last : value);
    }
  }
}

/** Fills each missing value with the last one that was present. */
export const propagateKernel: LaneKernel<Propagation> = registerKernel({
  name: "propagate",
  dtype: ([dtype]: readonly DType[]) => dtype,
  carry: ({ direction, numbers }) => (numbers ? { size: 2, direction } : undefined),
  run([input], output, params, context) {
    const { direction, limit, numbers } = params;
    const [x, y] = direction === "forward" ? [input, output] : [input, output].map(reversed);
    if (!numbers) propagateScalars(x, y, limit ?? Infinity);
    else if (limit !== null || !propagateRows(context[direction], x, y))
      eachStretch(x, (first, n) =>
        propagateNumbers(context[direction], x, y, limit ?? Infinity, first, n),
      );
  },
} satisfies LaneKernel<Propagation>);

export interface Bridging {
  readonly method: "linear" | "nearest";
  /** The greatest distance between two values that is bridged; `null` is any. */
  readonly maxGap: number | null;
  /** How many missing values at the start of a gap are filled; `null` is all. */
  readonly limit: number | null;
}

/** A present sample: its position in the whole lane counted from 1 (0 is none), its place and value. */
type Anchor = ArrayLike<number>;

function bridge(
  y: Float64Array,
  x: Float64Array,
  start: number,
  [a, b]: Anchor[],
  params: Bridging,
): void {
  const span = b[1] - a[1];
  if (a[0] === 0 || b[0] === 0 || Math.abs(span) > (params.maxGap ?? Infinity)) return;
  const slope = (b[2] - a[2]) / span;
  const stop = Math.min(b[0] - 1 - start, a[0] + (params.limit ?? Infinity) - start, y.length);
  for (let i = Math.max(a[0] - start, 0); i < stop; i++) {
    if (params.method === "nearest") {
      // As in SciPy, a tie goes to the smaller label.
      const lead = Math.abs(x[i] - a[1]) - Math.abs(b[1] - x[i]);
      y[i] = lead < 0 || (lead === 0 && span > 0) ? a[2] : b[2];
    } else if (Number.isFinite(a[2]) && Number.isFinite(b[2])) y[i] = a[2] + slope * (x[i] - a[1]);
    else y[i] = a[2] + b[2];
  }
}

/** Interpolates across the gaps of the first input, whose samples lie at the second. */
export const bridgeKernel: LaneKernel<Bridging> = registerKernel({
  name: "interpolateNa",
  dtype: ([dtype]: readonly DType[]) => dtype,
  carry: () => ({ size: 3, direction: "both" }),
  run([values, places], output, params, { start, forward, backward }) {
    const x = places.read(0);
    const y = new Float64Array(x.length);
    const anchor = (i: number): Anchor => [start + i + 1, x[i], y[i]];
    for (let lane = 0; lane < values.count; lane++) {
      values.read(lane, y);
      const [left, right] = [forward, backward].map((state) => state.slice(3 * lane, 3 * lane + 3));
      let last = -1;
      for (let i = 0; i < y.length; i++) {
        if (y[i] !== y[i]) continue;
        if (last < 0) backward.set(anchor(i), 3 * lane);
        if (i > last + 1) bridge(y, x, start, [last < 0 ? left : anchor(last), anchor(i)], params);
        last = i;
      }
      if (last >= 0) forward.set(anchor(last), 3 * lane);
      bridge(y, x, start, [last < 0 ? left : anchor(last), right], params);
      if (isTime(output.dtype)) y.forEach((time, i) => (y[i] = roundToMicrosecond(time)));
      output.write(lane, y);
    }
  },
} satisfies LaneKernel<Bridging>);
