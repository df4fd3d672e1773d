import { DenseArray, type NDArray } from "../array/dense.js";
import { bytesOf } from "../array/dtype.js";
import type { Groups } from "../array/groups.js";
import type { Call, ElementwiseKernel, LaneKernel, ReductionKernel } from "../array/kernel.js";
import { settings } from "../array/settings.js";
import { type Shape, sizeOf } from "../array/shape.js";
import type { AxisIndex } from "../array/views.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";

/** A class of arrays. */
export type ArrayType<A extends NDArray = NDArray> = abstract new (...args: never[]) => A;

/**
 * An array type and the primitives that it overrides. An override may decline by returning
 * `undefined`; the next most specific one is then tried, and last of all the dense one.
 * Operands always have one rank, and stretch along an axis where their length is 1.
 */
export interface Backend<A extends NDArray = NDArray> {
  readonly name: string;
  /** The registration serves calls in which some operand is of this class... */
  readonly type: ArrayType<A>;
  /** ...and each other one is too, or of one of these. Default `[DenseArray]`. */
  readonly accepts?: readonly ArrayType[];
  toDense(a: A): DenseArray;
  /** Set if the values do not exist yet: the message of the error for reading them. */
  readonly deferred?: string;
  /** Indexes each axis on its own. */
  index?(a: A, indexes: readonly AxisIndex[]): NDArray | undefined;
  /** Puts the axes in the given order. */
  permute?(a: A, axes: readonly number[]): NDArray | undefined;
  /** Keeps the row-major order of the elements. Verbs use it often to add axes of length 1. */
  reshape?(a: A, shape: Shape): NDArray | undefined;
  /** Stretches axes of length 1. */
  broadcastTo?(a: A, shape: Shape): NDArray | undefined;
  elementwise?(call: Call<ElementwiseKernel>, arrays: readonly NDArray[]): NDArray | undefined;
  /** Removes the axes, which come in rising order. */
  reduce?(
    call: Call<ReductionKernel>,
    arrays: readonly NDArray[],
    axes: readonly number[],
  ): NDArray | undefined;
  /**
   * As `reduce`, but each group on its own: `groups.axis`, which is among the axes, stays in place
   * with one result to a group. Without it, each group is indexed and reduced.
   */
  reduceGroups?(
    call: Call<ReductionKernel>,
    arrays: readonly NDArray[],
    axes: readonly number[],
    groups: Groups,
  ): NDArray | undefined;
  /** Joins arrays that have one dtype, and one shape apart from the axis. */
  concatenate?(arrays: readonly NDArray[], axis: number): NDArray | undefined;
  /** Replaces the axis, along which each operand has a length of its own, by the kernel's shape. */
  mapLanes?(call: Call<LaneKernel>, arrays: readonly NDArray[], axis: number): NDArray | undefined;
}

const backends = new Set<Backend>();

/**
 * Registers an array type, and returns a function that takes the registration back.
 *
 * @example
 * registerBackend({ name: "sparse", type: SparseArray, toDense, index, reduce });
 */
export function registerBackend<A extends NDArray>(backend: Backend<A>): () => void {
  const { name, type, toDense } = Object(backend) as Partial<Record<keyof Backend, unknown>>;
  if (typeof name !== "string" || typeof type !== "function" || typeof toDense !== "function") {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `registerBackend: expected a name, a class as type and a toDense function, but got ${show(backend)}.`,
    );
  }
  backends.add(backend);
  return () => void backends.delete(backend);
}

export const isDense = (a: unknown): a is DenseArray => a instanceof DenseArray;

export function allDense(arrays: readonly NDArray[]): arrays is readonly DenseArray[] {
  return arrays.every(isDense);
}

const typesOf = ({ type, accepts = [DenseArray] }: Backend): ArrayType[] => [type, ...accepts];

function serves(backend: Backend, operands: readonly unknown[]): boolean {
  const types = typesOf(backend);
  return (
    operands.some((a) => a instanceof backend.type) &&
    operands.every((a) => types.some((type) => a instanceof type))
  );
}

/** Whether `a` asks at least as much of its operands as `b` does. */
function within(a: Backend, b: Backend): boolean {
  const extend = (sub: ArrayType, base: ArrayType): boolean =>
    sub === base || sub.prototype instanceof base;
  return typesOf(a).every((sub) => typesOf(b).some((base) => extend(sub, base)));
}

/** The registrations that no other is more specific than. */
function mostSpecific(candidates: readonly Backend[]): Backend[] {
  return candidates.filter((a) => !candidates.some((b) => within(b, a) && !within(a, b)));
}

/** Tries the overrides of a primitive that serve the operands, the most specific first. */
export function dispatch(
  primitive: keyof Backend,
  operands: readonly NDArray[],
  attempt: (backend: Backend) => NDArray | undefined,
): NDArray | undefined {
  let candidates = [...backends].filter((b) => b[primitive] && serves(b, operands));
  while (candidates.length > 0) {
    const best = mostSpecific(candidates);
    if (best.length > 1) {
      throw new DimwiseError(
        "AMBIGUOUS_BACKEND",
        `The backends ${best.map((b) => show(b.name)).join(" and ")} override ${primitive} for these ` +
          `operands, and neither is more specific. Narrow what one of them accepts, or unregister it.`,
      );
    }
    const result = attempt(best[0]);
    if (result) return result;
    candidates = candidates.filter((b) => b !== best[0]);
  }
  return undefined;
}

/** The registration of the value's own type, if it is an array of some backend. */
export function backendOf(value: unknown): Backend | undefined {
  const owners = [...backends].filter((b) => value instanceof b.type);
  return owners.find((a) => !owners.some((b) => b.type.prototype instanceof a.type));
}

/** The array's values in memory. Another backend's must fit the `denseLimit` setting. */
export function toDense(a: NDArray): DenseArray {
  if (isDense(a)) return a;
  const backend = backendOf(a);
  if (!backend) {
    const message = `No backend is registered for ${show(a)}. Call registerBackend first.`;
    throw new DimwiseError("INVALID_DATA", message);
  }
  if (backend.deferred) throw new DimwiseError("NOT_COMPUTED", backend.deferred);
  const bytes = sizeOf(a.shape) * bytesOf(a.dtype);
  if (bytes > settings.denseLimit) {
    throw new DimwiseError(
      "LIMIT_EXCEEDED",
      `This step needs a dense copy of a ${backend.name} array of shape [${a.shape.join(", ")}]: ` +
        `${bytes} bytes, over the limit of ${settings.denseLimit}. Select or reduce first, or raise ` +
        `the limit with setOptions({ denseLimit }).`,
    );
  }
  return backend.toDense(a);
}
