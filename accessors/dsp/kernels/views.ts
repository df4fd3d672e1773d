import { DimwiseError, type LaneContext } from "dimwise/core";
import { Lanes } from "dimwise/kit";

/** `count` of a block's lanes, from `first` on. */
export function someLanes(lanes: Lanes, first: number, count: number): Lanes {
  const { offset, laneStride, length, step } = lanes;
  return new Lanes(lanes, offset + first * laneStride, count, laneStride, length, step);
}

/** The samples from `start` up to `end` of each lane. */
export function someSamples(lanes: Lanes, start: number, end: number): Lanes {
  const { offset, count, laneStride, step } = lanes;
  return new Lanes(lanes, offset + start * step, count, laneStride, end - start, step);
}

/** One lane of a block, or a stretch of it. */
export const laneOf = (lanes: Lanes, k: number, start = 0, end = lanes.length): Lanes =>
  someSamples(someLanes(lanes, k, 1), start, end);

/** The real and the imaginary parts of complex lanes, in place; or real lanes alone. */
export function partsOf(lanes: Lanes): Lanes[] {
  const { storage, dtype, offset, count, laneStride, length, step } = lanes;
  if (dtype !== "complex128") return [lanes];
  const slots = { storage, dtype: "float64" } as const;
  return [0, 1].map(
    (k) => new Lanes(slots, 2 * offset + k, count, 2 * laneStride, length, 2 * step),
  );
}

/** An array as a block of one lane. */
export function oneLane(storage: Float64Array): Lanes {
  return new Lanes({ storage, dtype: "float64" }, 0, 1, 0, storage.length, 1);
}

const NO_STATE = new Float64Array(0);

/** The context of lanes that are taken as whole, and need no state from or for another piece. */
export function wholeLanes(length: number, start = 0): LaneContext {
  const fail: LaneContext["fail"] = (_lane, i, code, problem, advice) => {
    throw new DimwiseError(code, `${problem} at sample ${start + i}. ${advice}`);
  };
  const [forward, backward] = [NO_STATE, NO_STATE];
  return { start, total: start + length, forward, backward, stateOnly: false, fail };
}

export const isWhole = (lanes: Lanes, { total }: LaneContext): boolean => lanes.length === total;
