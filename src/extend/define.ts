import {
  type LaneKernel,
  type ReductionKernel,
  registerKernel,
  type SummaryCall,
} from "../array/kernel.js";
import { DimwiseError } from "../errors/error.js";
import { requireFunction } from "../errors/options.js";
import { isPlainObject, show } from "../errors/show.js";
import { suggest } from "../errors/suggest.js";
import { type Along, mapAlong } from "../labels/along.js";
import type { Container } from "../labels/container.js";
import { definedStatistics, type Over, reduceOver, type Statistic } from "../labels/reduction.js";
import { takesContainers } from "../labels/takes-containers.js";
import type { DimArg, DimsOf, Many, Reduced, Reshaped } from "../labels/types.js";

/** What a call of a defined operation or reduction passes besides its labelling. */
export type CallOptions<Params> = {
  /** The name that errors give, by default the kernel's. */
  readonly op?: string;
} & (undefined extends Params ? { readonly params?: Params } : { readonly params: Params });

/** A lane kernel as a function of DataArrays, Datasets and DataTrees. */
export type Operation<Params> = <X extends Container, const Out extends string = never>(
  x: X,
  options: Along &
    CallOptions<Params> & {
      readonly dim: Many<DimsOf<X>>;
      readonly outputDims?: readonly Out[] | undefined;
    },
) => Reshaped<X, never, Out, "float">;

/** A reduction kernel as a function of DataArrays, Datasets and DataTrees. */
export type Reduction<Params> = <
  X extends Container,
  const A extends DimArg<X> = undefined,
  const Out extends string = never,
>(
  x: X,
  options: Over &
    CallOptions<Params> & { readonly dim?: A; readonly outputDims?: readonly Out[] | undefined },
) => Reduced<X, A, "float", Out>;

/** A summary that gets all the samples of a result as one lane. By default it gains no dimension. */
export type WholeReduction<Params> = Omit<LaneKernel<Params>, "overlap" | "carry">;

const SHARED_OPTIONS = [
  "op",
  "params",
  "dim",
  "with",
  "outputDims",
  "coords",
  "attrs",
  "accepts",
  "join",
  "tolerance",
];

/** Refuses an unknown key. These options come from a toolkit's code, so their types are trusted. */
export function requireKeys(op: string, options: unknown, extra: readonly string[]): void {
  if (!isPlainObject(options)) {
    throw new DimwiseError(
      "INVALID_OPTION",
      `${op}: expected options such as { dim }, but got ${show(options)}.`,
    );
  }
  const known = [...SHARED_OPTIONS, ...extra];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new DimwiseError(
    "INVALID_OPTION",
    `${op}: unknown option ${show(unknown)}. ${suggest(unknown, known)}`,
  );
}

function register<K extends LaneKernel | ReductionKernel>(
  op: string,
  kernel: K,
  steps: readonly (keyof K & string)[],
): void {
  if (typeof (kernel as Partial<K> | undefined)?.name !== "string") {
    const message = `${op}: expected a kernel with a name such as "toolkit.operation", but got ${show(kernel)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  for (const step of steps) requireFunction(`${op}: ${step} of ${kernel.name}`, kernel[step]);
  registerKernel(kernel);
}

/**
 * Turns a kernel over blocks of lanes into a function of labelled objects. With JSON parameters and
 * an `overlap` or a `carry`, it also runs across chunk borders and on workers.
 *
 * @example
 * const gain = defineOperation<{ by: number }>({
 *   name: "audio.gain",
 *   overlap: () => ({ before: 0, after: 0 }),
 *   run([input], output, { by }) {
 *     for (let k = 0; k < input.count; k++) output.write(k, input.read(k).map((v) => v * by));
 *   },
 * });
 * gain(ds, { dim: "time", params: { by: 2 } });
 */
export function defineOperation<Params = undefined>(kernel: LaneKernel<Params>): Operation<Params> {
  register("defineOperation", kernel, ["run"]);
  return takesContainers<Operation<Params>>((x, options) => {
    requireKeys(kernel.name, options, ["unaligned"]);
    return mapAlong(options.op ?? kernel.name, { kernel, params: options.params }, x, options);
  });
}

/**
 * Turns a summary that can be taken piece by piece into a function of labelled objects, which also
 * runs on chunks, on workers, and over groups and windows. One that needs all its samples at once, such
 * as a median, gives `run` in place of the four steps.
 *
 * @example
 * const energy = defineReduction({
 *   name: "audio.energy",
 *   start: () => [0],
 *   add(state, [input]) {
 *     for (let k = 0; k < input.count; k++) for (const v of input.read(k)) state[k] += v * v;
 *   },
 *   merge: (state, later) => later.forEach((v, k) => (state[k] += v)),
 *   finish: (state, output) => state.forEach((v, k) => output.set(k, 0, v)),
 * });
 * energy(ds, { dim: "time" });
 */
export function defineReduction<Params = undefined>(
  definition: ReductionKernel<Params> & { readonly run?: never },
): Reduction<Params>;
/** The same for a summary that gets all the samples of a result at once. */
// Two signatures, because a union would leave the parameters of `shape` untyped.
export function defineReduction<Params = undefined>(
  definition: WholeReduction<Params>,
): Reduction<Params>;
export function defineReduction<Params>(
  definition: ReductionKernel<Params> | WholeReduction<Params>,
): Reduction<Params> {
  const whole = isPlainObject(definition) && "run" in definition;
  const kernel = (whole ? { shape: () => [], ...definition } : definition) as SummaryCall["kernel"];
  if (whole) register("defineReduction", kernel as LaneKernel, ["run"]);
  else register("defineReduction", kernel as ReductionKernel, ["start", "add", "merge", "finish"]);
  const statisticOf = (options: unknown): Statistic => {
    requireKeys(kernel.name, options, []);
    const { op = kernel.name, params } = options as CallOptions<unknown>;
    return { ...(options as Over), op, call: () => ({ kernel, params }) as SummaryCall };
  };
  const reduction = takesContainers<Reduction<Params>>((x, options) =>
    reduceOver(x, statisticOf(options), options.dim),
  );
  definedStatistics.set(reduction, statisticOf);
  return reduction;
}
