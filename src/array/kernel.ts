import type { ErrorCode, SampleError } from "../errors/error.js";
import { type DType, floatResult, type Scalar } from "./dtype.js";
import type { Lanes } from "./lanes.js";
import type { Shape } from "./shape.js";

/** A kernel with its parameters. If the kernel is registered, a call can travel to a worker. */
export interface Call<Kernel> {
  readonly kernel: Kernel;
  /** Plain JSON, for a registered kernel. */
  readonly params: unknown;
  /** Gives a fault its place by label, for a backend that runs the call later. */
  readonly restate?: (error: SampleError) => Error;
}

/** How an elementwise kernel computes for some operand dtypes. */
export type ElementwisePlan =
  | {
      readonly dtype: DType;
      /** Whether the input tiles are interleaved complex numbers. The output's follows `dtype`. */
      readonly complex?: boolean;
      /** @internal The code of a SIMD operation that gives the same results as `loop`. */
      readonly vector?: number | undefined;
      /** Computes `n` results from tiles of float64. */
      loop(out: Float64Array, inputs: readonly Float64Array[], n: number): void;
    }
  | {
      readonly dtype: DType;
      /** Computes one result, as `dtype` stores it: the way for text and 64-bit integers. */
      each(...values: Scalar[]): Scalar;
    };

/** A function of the corresponding elements of some arrays. */
export interface ElementwiseKernel<Params = unknown> {
  readonly name: string;
  /** How to compute for these dtypes, or `undefined` if the function does not take them. */
  plan(dtypes: readonly DType[], params: Params): ElementwisePlan | undefined;
}

/** What a lane kernel and a reduction have in common. */
interface BlockKernel<Params> {
  /** Unique in a program; by convention `toolkit.operation`. Workers find the kernel by it. */
  readonly name: string;
  /** The result's dtype. By default the first input decides: float32, complex128, or else float64. */
  dtype?(dtypes: readonly DType[], params: Params): DType;
}

/**
 * Says that an operation is local and shift-invariant, so that a piece of a lane with a margin gives
 * the matching piece of the result. Each `inputStep` samples yield `outputStep` results (along the
 * first output dimension), which also depend on `before` earlier and `after` later samples. The
 * kernel needs no change: it sees a shorter signal, and the results in the margin are thrown away.
 */
export interface Overlap {
  readonly before: number;
  readonly after: number;
  /** Default 1. */
  readonly inputStep?: number;
  /** Default 1. */
  readonly outputStep?: number;
}

/** Says that an operation that keeps the lane's length can run piece by piece, passing on a state. */
export interface Carry {
  /** Numbers of state to a lane, in each direction. */
  readonly size: number;
  /**
   * With `"both"`, a forward sweep finds the state that enters each piece, and a backward sweep
   * then gives the results; so what a kernel leaves in `forward` must not depend on `backward`.
   */
  readonly direction: "forward" | "backward" | "both";
  /** The shortest piece that the kernel can take, if the lane is longer. Default 1. */
  readonly minLength?: number;
}

/** Where a block lies in its lanes. In memory, a block always holds whole lanes. */
export interface LaneContext {
  /** The position of the block's first sample in the whole lane. */
  readonly start: number;
  /** The whole lane's length. */
  readonly total: number;
  /**
   * `Carry.size` numbers for each lane: the state at the block's left border, to be replaced by that
   * at its right. Zeros at the start of a lane.
   */
  readonly forward: Float64Array;
  /** Likewise the state at the right border, to be replaced by that at the left. */
  readonly backward: Float64Array;
  /** Whether only `forward` is wanted of this call, so that writing the output may be skipped. */
  readonly stateOnly: boolean;
  /** Throws an error that reads "`problem` in "v" at time = .... `advice`". */
  fail(lane: number, i: number, code: ErrorCode, problem: string, advice: string): never;
}

/** A function from lanes to lanes. With neither `overlap` nor `carry`, it always gets them whole. */
export interface LaneKernel<Params = unknown> extends BlockKernel<Params> {
  /**
   * The lengths of the dimensions that replace the lane's, given each input's lane length; an output
   * lane holds them in row-major order. By default the first input's length is kept.
   */
  shape?(lengths: readonly number[], params: Params): Shape;
  /** Fills each lane of `output`, which starts as zeros, from the same lane of the inputs. */
  run(inputs: readonly Lanes[], output: Lanes, params: Params, context: LaneContext): void;
  /** @internal The most lanes in one block, if not `MAX_LANES`. */
  readonly lanes?: number;
  overlap?(params: Params): Overlap | undefined;
  carry?(params: Params): Carry | undefined;
  /** Bytes of scratch for a lane of this length, if they matter to a memory budget. */
  scratch?(length: number, params: Params): number;
}

/**
 * A summary that can be taken piece by piece. `state` holds one cell for each lane, one after
 * another, each laid out as `start` gives it.
 */
export interface ReductionKernel<Params = unknown> extends BlockKernel<Params> {
  /** The lengths of any dimensions that the result gains at its end. By default none. */
  shape?(params: Params): Shape;
  /** Whether samples must arrive in order of position, as for an argmin, not in that of memory. */
  readonly ordered?: boolean;
  /** The state of one cell that has seen nothing. */
  start(params: Params, dtypes: readonly DType[]): readonly number[];
  /** Adds each lane's samples to that lane's cell. It may be called many times for one cell. */
  add(state: Float64Array, inputs: readonly Lanes[], params: Params): void;
  /** Adds to each cell the matching cell of `later`, which has seen the samples that follow. */
  merge(state: Float64Array, later: Float64Array, params: Params): void;
  /** Writes each cell's result to its lane of `output`. */
  finish(state: Float64Array, output: Lanes, params: Params): void;
}

export type Kernel = ElementwiseKernel | LaneKernel | ReductionKernel;

/**
 * What turns samples into one result: a reduction, or a lane kernel such as a median, which needs
 * them all at once. The `shape` of either gives the dimensions that the result gains at its end.
 */
export type SummaryCall = Call<ReductionKernel> | Call<LaneKernel>;

export const isReduction = (call: SummaryCall): call is Call<ReductionKernel> =>
  "add" in call.kernel;

export function resultDType(
  { kernel, params }: Call<LaneKernel | ReductionKernel>,
  dtypes: readonly DType[],
): DType {
  return kernel.dtype?.(dtypes, params) ?? floatResult([dtypes[0]]);
}

const registry = new Map<string, Kernel>();

/** Lets a worker find the kernel by name. A reloaded module's kernel replaces its earlier self. */
export function registerKernel<K extends Kernel>(kernel: K): K {
  registry.set(kernel.name, kernel);
  return kernel;
}

export function findKernel(name: string): Kernel | undefined {
  return registry.get(name);
}
