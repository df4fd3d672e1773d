import { type Container, type DataArray, type DimArg, DimwiseError } from "dimwise/core";
import type { DimsOf, DTypeRule, Many, Named, Reshaped } from "dimwise/core";
import {
  type Check,
  defineOptions,
  is,
  isNumeric,
  isReal,
  listNodes,
  mapNodes,
  type Node,
  show,
} from "dimwise/kit";
import { labelsOf } from "../dimension.js";
import { labelsOn } from "../grid.js";
import { type SignalOptions, signalShape } from "../options.js";
import { mapSignals } from "../sampling.js";
import { positionsOf } from "../spacing.js";
import { frequencyLabels } from "./axes.js";
import { inBinOrder } from "./bins.js";
import { binsOf, requireFit } from "./fft/fourier.js";
import { refuseSplit } from "./mend.js";
import { noteOrigin, originOf } from "./origin.js";
import { forwardTransform, inverseTransform } from "./transform-kernels.js";
import type { Along, Replaced } from "./types.js";
import { periodUnit, unitsOf } from "./units.js";

type Norm = "backward" | "ortho" | "forward";

interface NormOptions {
  /** Which direction is divided by the length, or with `"ortho"` both by its root. Default `"backward"`. */
  readonly norm?: Norm | undefined;
}

export interface FftOptions<X = unknown> extends Omit<SignalOptions<X>, "dim">, NormOptions {
  /** One dimension, which becomes `frequency`; or a list, of which `x` becomes `frequency_x`. */
  readonly dim?: Many<DimsOf<X>> | undefined;
  /** The length to which the signal is cut or padded with zeros: one for all, or one for each `dim`. */
  readonly n?: Many<number> | undefined;
}

export interface IfftOptions<X = unknown> extends NormOptions {
  /** By default every dimension that a transform made. */
  readonly dim?: Many<DimsOf<X>> | undefined;
  /** NaN among the bins is an error unless it is to spread. */
  readonly gaps?: "propagate" | undefined;
}

export interface IrfftOptions<X = unknown> extends IfftOptions<X> {
  /** The samples to give, over the signal's own span. Bins are cut or padded with zeros to fit. */
  readonly n?: number | undefined;
}

/** X after a forward transform over the dimensions D. */
export type Transformed<X, D> = D extends readonly (infer Each extends string)[]
  ? Reshaped<X, Named<D>, `frequency_${Each}`, "complex128">
  : Replaced<X, D, "frequency", "complex128">;

/** X after an inverse transform. Only its attrs know the dimensions that come back. */
export type Restored<X, Rule extends DTypeRule> = Reshaped<X, never, string, Rule>;

const many = <T>(one: Check<T>, error: string): Check<T | T[] | undefined> =>
  is.union([one, is.array(one).min(1)], error).optional();

const commonShape = (): { dim: ReturnType<typeof many<string>>; norm: Check<Norm> } => ({
  dim: many(is.string(), "expected a name or a list of names"),
  norm: is.oneOf(["backward", "ortho", "forward"]).default("backward"),
});

const readForward = defineOptions(() => ({
  ...signalShape(),
  ...commonShape(),
  n: many(is.int().min(1), "expected a length of 1 or more, or a list of them"),
}));
const readInverse = defineOptions(() => ({
  ...commonShape(),
  gaps: is.oneOf(["propagate"]).optional(),
}));
const readRealInverse = defineOptions(() => ({
  ...commonShape(),
  gaps: is.oneOf(["propagate"]).optional(),
  n: is.int().min(1).optional(),
}));

/** The power of the length by which the forward transform is divided. */
const EXPONENT = { backward: 0, ortho: 0.5, forward: 1 };

function forward<Result>(op: "fft" | "rfft", x: Container, given: unknown): Result {
  const { dim, n, norm, ...options } = readForward(op, given);
  refuseSplit(op, options);
  const dims = [dim].flat();
  if (Array.isArray(n) && n.length !== dims.length) {
    const message = `${op}: n has ${n.length} lengths for ${dims.length} dimensions. Give one to each.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  // As in SciPy, the last dimension is the one that a real transform halves, so it goes first.
  return dims.reduceRight<Container>((partial, each, i) => {
    const real = op === "rfft" && i === dims.length - 1;
    return mapSignals(op, partial, { ...options, dim: each }, (node, sampling) => {
      const length = (Array.isArray(n) ? n[i] : n) ?? sampling.length;
      requireFit(op, length, real);
      const name = Array.isArray(dim) ? `frequency_${sampling.dim}` : "frequency";
      const resolution = sampling.rate / length;
      const note = {
        transform: real ? "rfft" : "fft",
        resolution,
        ...noteOrigin(sampling, length),
      };
      return forwardTransform(node, {
        op,
        dim: sampling.dim,
        accepts: real ? isReal : isNumeric,
        outputDims: [name],
        coords: { [name]: frequencyLabels(name, sampling, length, real, note) },
        params: { op, gaps: options.gaps, n: length, real, gain: length ** -EXPONENT[norm] },
      });
    });
  }, x) as Result;
}

/** The dimensions that one of these transforms made. */
function dimsMadeBy(op: string, x: Container, ...transforms: string[]): string[] {
  const made = (node: Node): string[] =>
    Object.keys(node.sizes).filter((dim) =>
      transforms.includes(labelsOf(node, dim)?.attrs.transform as string),
    );
  return [...new Set(listNodes(op, x).flatMap(made))];
}

/** The least frequency above zero, in size, for a spectrum that no transform has described. */
function resolutionOf(op: string, labels: DataArray): number {
  let least = Infinity;
  for (const label of positionsOf(op, labels)) if (label) least = Math.min(least, Math.abs(label));
  return least < Infinity ? least : 1;
}

type InverseChoices = ReturnType<typeof readInverse> & { readonly n?: number | undefined };

function invert(op: string, node: Node, dim: string, real: boolean, choices: InverseChoices): Node {
  const [labels, size] = [labelsOf(node, dim), node.sizes[dim]];
  const attrs = labels?.attrs ?? {};
  const origin = originOf(attrs);
  if (origin && attrs.transform !== (real ? "rfft" : "fft")) {
    const made = String(attrs.transform);
    const message = `${op}: ${show(dim)} was made by ${made}. Use i${made}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const asked = real ? choices.n : undefined;
  const whole = origin?.length ?? asked ?? (real ? 2 * (size - 1) : size);
  const n = asked ?? whole;
  requireFit(op, n, real);
  const resolution = origin ? Number(attrs.resolution) : labels ? resolutionOf(op, labels) : 1;
  const count = asked ? size : binsOf(whole, real);
  const ordered = inBinOrder(op, node, dim, { n: whole, onesided: real, resolution }, count);

  const name = origin?.line.dim ?? /^frequency_(.+)/.exec(dim)?.[1] ?? "time";
  let restored: DataArray | undefined;
  if (origin && n === whole) restored = origin.labels(0, n);
  else if (origin) restored = origin.measured ? labelsOn(origin.line, 0, whole / n, n) : undefined;
  else if (labels) {
    const line = { dim: name, start: 0, step: 1 / (n * resolution), dtype: "float64" } as const;
    restored = labelsOn({ ...line, attrs: { units: periodUnit(unitsOf(attrs)) } }, 0, 1, n);
  }
  return inverseTransform(ordered, {
    op,
    dim,
    accepts: isNumeric,
    outputDims: [name],
    coords: restored && { [name]: restored },
    params: { op, gaps: choices.gaps, n, real, gain: n ** EXPONENT[choices.norm] },
  });
}

function inverse<Result>(op: "ifft" | "irfft", x: Container, choices: InverseChoices): Result {
  const made = dimsMadeBy(op, x, "fft", "rfft");
  const given = [choices.dim ?? (made.length > 0 ? made : "frequency")].flat();
  // The one-sided dimension goes last, since its inverse is what makes the values real.
  const halved = dimsMadeBy(op, x, "rfft");
  const last = given.findLast((dim) => halved.includes(dim)) ?? given[given.length - 1];
  return [...given.filter((dim) => dim !== last), last].reduce<Container>((partial, dim) => {
    const real = op === "irfft" && dim === last;
    return mapNodes(op, partial, (node) => invert(op, node, dim, real, choices), { dim });
  }, x) as Result;
}

/**
 * The discrete Fourier transform, of any length, along one dimension or several. Frequencies come in
 * SciPy's order: zero, the positive ones, then the negative ones.
 *
 * @example
 * fft(image, { dim: ["y", "x"] }); // on frequency_y and frequency_x
 */
export function fft<X extends Container, const D extends DimArg<X> = undefined>(
  x: X,
  options?: FftOptions<X> & Along<D>,
): Transformed<X, D> {
  return forward("fft", x, options);
}

/**
 * The Fourier transform of real data, from zero up to the Nyquist frequency.
 *
 * @example
 * rfft(audio).abs();
 */
export function rfft<X extends Container, const D extends DimArg<X> = undefined>(
  x: X,
  options?: FftOptions<X> & Along<D>,
): Transformed<X, D> {
  return forward("rfft", x, options);
}

/**
 * The inverse of `fft`, on the dimensions and labels that the signal had.
 *
 * @example
 * ifft(fft(x).multiply(response));
 */
export function ifft<X extends Container>(
  x: X,
  options?: IfftOptions<X>,
): Restored<X, "complex128"> {
  return inverse("ifft", x, readInverse("ifft", options));
}

/**
 * The inverse of `rfft`, on the dimensions and labels that the signal had, odd lengths included.
 *
 * @example
 * irfft(spectrum.where(spectrum.coords.frequency.lt(50), 0));
 */
export function irfft<X extends Container>(
  x: X,
  options?: IrfftOptions<X>,
): Restored<X, "float64"> {
  return inverse("irfft", x, readRealInverse("irfft", options));
}
