// Filters as objects: designing one, looking at it, and running it or any other.
import { type Container, type DataArray, dataArray, type Dataset, dataset } from "dimwise/core";
import { DimwiseError, type Floating } from "dimwise/core";
import { type Check, defineOptions, is, isContainer, show, validate } from "dimwise/kit";
import { type Band, BANDS } from "./design/bilinear.js";
import { type Coefficients, design, type DesignOptions, designShape } from "./design/design.js";
import { MAX_TAPS, requireAtMost } from "./design/design.js";
import { responseOf } from "./design/response.js";
import { requireStable } from "./design/sections.js";
import type { BandEdges } from "./filters.js";
import { frequencyOf, showFrequency } from "./frequency.js";
import { runFilter } from "./kernels/run-filter.js";
import { type FilterOptions, filterShape, type Frequency } from "./options.js";
import { type SamplingOptions, samplingShape } from "./options.js";
import { mapSignals, type Rate, rateOf } from "./sampling.js";
import { periodUnit } from "./spectral/units.js";

const MAX_SECTIONS = 256;
const MAX_POINTS = 2 ** 24;

/** What one pass of a filter does at each frequency. */
export type FilterResponse = Dataset<
  {
    readonly response: DataArray<"frequency", "complex128">;
    readonly gain: DataArray<"frequency", "float64">;
    readonly phase: DataArray<"frequency", "float64">;
    readonly groupDelay: DataArray<"frequency", "float64">;
  },
  "frequency"
>;

/** A filter for data of one sample rate, from `designFilter`. It has either sections or taps. */
export class Filter {
  /** Rows of b0, b1, b2, a0, a1, a2, as in SciPy's `sos`. */
  readonly sections: readonly (readonly number[])[] | undefined;
  readonly taps: readonly number[] | undefined;

  /** @internal Use `designFilter`. */
  constructor(
    { sections, taps }: Coefficients,
    readonly sampling: Rate,
  ) {
    this.sections = sections && Object.freeze(sections.map((row) => Object.freeze(row)));
    this.taps = Object.freeze(taps);
    Object.freeze(this);
  }

  /**
   * The response of one pass, at the given frequencies or at so many from zero to just below the
   * Nyquist frequency. A zero-phase run has the square of this gain, and no phase or delay.
   *
   * @example
   * designFilter(eeg, "lowpass", 40).response([10, 40, 60]).get("gain");
   */
  response(frequencies: number | ArrayLike<Frequency> = 512): FilterResponse {
    const subject = "response: frequencies";
    const { rate, units } = this.sampling;
    let frequency: Float64Array;
    if (typeof frequencies === "object") {
      frequency = Float64Array.from(frequencies, (f) => frequencyOf(subject, f, this.sampling));
    } else {
      const n = validate(subject, is.int().min(1), frequencies);
      requireAtMost(subject, n, MAX_POINTS, "Ask for fewer");
      frequency = Float64Array.from({ length: n }, (_, k) => (k * rate) / (2 * n));
    }
    const at = responseOf(this as Coefficients);
    const [values, delay] = [new Float64Array(2 * frequency.length), frequency.slice()];
    frequency.forEach((f, k) => {
      const point = at((2 * Math.PI * f) / rate);
      values.set([point.value.re, point.value.im], 2 * k);
      delay[k] = point.delay / rate;
    });
    const response = dataArray(values, { dims: "frequency", dtype: "complex128" });
    return dataset(
      {
        response,
        gain: response.abs(),
        phase: response.angle().assignAttrs({ units: "rad" }),
        groupDelay: ["frequency", delay, { units: periodUnit(units) }],
      },
      { coords: { frequency: ["frequency", frequency, { units }] } },
    );
  }
}

/** A designed filter, rows of b0, b1, b2, a0, a1, a2, or an impulse response. */
export type FilterInput =
  | Filter
  | { readonly sections: readonly ArrayLike<number>[] }
  | { readonly taps: ArrayLike<number> };

export interface DesignFilterOptions<X = unknown> extends SamplingOptions<X>, DesignOptions {}

/** The sampling that a filter is designed for when there is no data yet. */
export interface SampleRate {
  /** Samples a second, or a `per`. */
  readonly sampleRate: number;
  readonly per?: string | undefined;
}

const readDesign = defineOptions(() => ({ ...samplingShape(), ...designShape() }));
const readRate = defineOptions(() => ({
  sampleRate: is.number().positive(),
  per: is.string().optional(),
}));
const readFilter = defineOptions(filterShape);
const readCoefficients = defineOptions(() => {
  const list = <T>(schema: Check<T>): Check<T> =>
    is.preprocess(
      (given) => (ArrayBuffer.isView(given) ? [...(given as Float64Array)] : given),
      schema,
    );
  const row = is
    .array(is.number())
    .refine(({ length }) => length === 6, "expected b0, b1, b2, a0, a1, a2");
  return {
    sections: is
      .array(list(row.refine((s) => s[3] !== 0, "a0 cannot be 0")))
      .min(1)
      .optional(),
    taps: list(is.array(is.number()).min(1)).optional(),
  };
});

/** Whether two rates agree as closely as rounded labels allow. */
function sameRate(a: Rate, b: Rate): boolean {
  const ratio = (a.rate / b.rate) * (a.timeScale && b.timeScale ? b.timeScale / a.timeScale : 1);
  return Math.abs(ratio - 1) <= 1e-3;
}

function requireSameRate(op: string, expected: Rate, found: Rate, advice: string): void {
  if (sameRate(expected, found)) return;
  throw new DimwiseError(
    "RATE_MISMATCH",
    `${op}: the filter is for a sample rate of ${showFrequency(expected.rate, expected)}, but the ` +
      `data has ${showFrequency(found.rate, found)}. ${advice}.`,
  );
}

/** The one rate of all the nodes that have the dimension. */
function rateOfAll(op: string, x: Container, options: SamplingOptions): Rate {
  const rates: Rate[] = [];
  mapSignals(op, x, options, (node, { rate, units, timeScale }) => {
    rates.push({ rate, units, timeScale });
    requireSameRate(op, rates[0], rates[rates.length - 1], "Design one for each node");
    return node;
  });
  return Object.freeze(rates[0]);
}

/**
 * Designs a filter to inspect, reuse or stream: for the sampling of some data, or for `{ sampleRate }`.
 *
 * @example
 * const alpha = designFilter({ sampleRate: 250 }, "bandpass", [8, 12]);
 * const slow = designFilter(temperature, "lowpass", "30 days", { design: "bessel" });
 */
export function designFilter<X extends Container | SampleRate>(
  x: X,
  band: Band,
  cutoff: Frequency | BandEdges,
  options?: DesignFilterOptions<X>,
): Filter {
  const op = "designFilter";
  const read = readDesign(op, options);
  const rate = isContainer(x)
    ? rateOfAll(op, x, read)
    : rateOf(op, { ...read, ...readRate(op, x) });
  return new Filter(
    design(op, validate(`${op}: band`, is.oneOf(BANDS), band), cutoff, rate, read),
    rate,
  );
}

/** The checked coefficients of a filter, with a0 = 1. */
export function coefficientsOf(op: string, given: FilterInput): Coefficients {
  if (given instanceof Filter) return given as Coefficients;
  const isRecord = typeof given === "object" && given !== null && !("length" in given);
  const { sections, taps } = readCoefficients(`${op}: the filter`, isRecord ? given : {});
  if (taps && !sections) {
    requireAtMost(`${op}: the number of taps`, taps.length, MAX_TAPS, "Use convolve");
    return { taps };
  }
  if (sections && !taps) {
    requireAtMost(
      `${op}: the number of sections`,
      sections.length,
      MAX_SECTIONS,
      "Filter in stages",
    );
    const normalised = sections.map((row) => row.map((c) => c / row[3]));
    requireStable(op, normalised);
    return { sections: normalised };
  }
  const message = `${op}: expected a filter from designFilter, { sections } or { taps }, but got ${show(given)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/**
 * Runs a designed filter, or given sections or taps: by default forwards and then backwards.
 *
 * @example
 * filter(eeg, alpha);
 * filter(x, { taps: [0.25, 0.5, 0.25] }, { zeroPhase: false });
 */
export function filter<X extends Container>(
  x: X,
  given: FilterInput,
  options?: FilterOptions<X>,
): Floating<X> {
  const op = "filter";
  const [coefficients, read] = [coefficientsOf(op, given), readFilter(op, options)];
  return mapSignals(op, x, read, (node, sampling) => {
    if (given instanceof Filter && (sampling.labels ?? read.sampleRate)) {
      requireSameRate(op, given.sampling, sampling, "Design it for this data, or resample");
    }
    return runFilter(op, node, sampling.dim, coefficients, read);
  });
}
