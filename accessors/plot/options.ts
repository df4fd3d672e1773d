import { type Check, defineOptions, is, type OptionReader } from "dimwise/kit";

export type Kind = "line" | "heatmap" | "histogram";

/** The ends of an axis: numbers, or on a time axis Dates or ISO 8601 text. */
export type Limits = readonly [number | string | Date, number | string | Date];

/** What every kind of plot takes. */
export interface FigureOptions<D extends string = string> {
  /** A dimension with a row of panels for each label. */
  readonly row?: D | undefined;
  /** A dimension with a column of panels for each label. */
  readonly col?: D | undefined;
  /** How many panels of `col`, or else how many variables of a Dataset, stand side by side. */
  readonly colWrap?: number | undefined;
  /** By default the scalar coordinates. */
  readonly title?: string | undefined;
  /** Of the whole figure, in pixels. By default 720, or more if the columns need it. */
  readonly width?: number | undefined;
  /** Of the whole figure, in pixels. By default it grows with the rows. */
  readonly height?: number | undefined;
  readonly xscale?: "linear" | "log" | undefined;
  readonly yscale?: "linear" | "log" | undefined;
  /** The left and right ends. */
  readonly xlim?: Limits | undefined;
  /** The bottom and top ends. */
  readonly ylim?: Limits | undefined;
  /** `false` has values grow downwards, the default for a coordinate with `positive: "down"`. */
  readonly yincrease?: boolean | undefined;
}

export interface LineOptions<D extends string = string> extends FigureOptions<D> {
  /** The dimension, or a coordinate along it, that runs across. */
  readonly x?: string | undefined;
  /** In place of `x`, the one that runs upwards, as in a profile. */
  readonly y?: string | undefined;
  /** A dimension with a colour for each label. */
  readonly hue?: D | undefined;
}

export interface HeatmapOptions<D extends string = string> extends FigureOptions<D> {
  /** The dimension, or a coordinate along it, that runs across. */
  readonly x?: string | undefined;
  /** The one that runs upwards. */
  readonly y?: string | undefined;
  /** A colour scheme of Observable Plot, such as `"magma"`. Add `"_r"` to reverse it. */
  readonly cmap?: string | undefined;
  /** The value at the bottom of the colour bar. */
  readonly vmin?: number | undefined;
  /** The value at the top of the colour bar. */
  readonly vmax?: number | undefined;
  /** Whether the colours span the 2nd to the 98th percentile rather than the extremes. */
  readonly robust?: boolean | undefined;
  /** Whether to show the values in decibels. By default a spectrogram's are. */
  readonly decibels?: boolean | undefined;
}

export interface HistogramOptions<D extends string = string> extends FigureOptions<D> {
  /** A dimension with a colour for each label. */
  readonly hue?: D | undefined;
  /** How many equal bins span the values, or their rising edges. By default, round edges. */
  readonly bins?: number | readonly number[] | undefined;
}

export interface PlotOptions<D extends string = string> extends LineOptions<D>, HeatmapOptions<D> {}

/** The options of any kind, once they are checked. */
export type Options = PlotOptions & HistogramOptions;

export const MAX_PIXELS = 8000;
const MAX_BINS = 10_000;

type Shape = Record<string, Check<unknown>>;

const name = (): Check<string | undefined> => is.string().optional();

function figure(): Shape {
  const size = is.int().min(100).max(MAX_PIXELS).optional();
  const scale = is.oneOf(["linear", "log"]).optional();
  const end = is.union([is.number(), is.string(), is.date()], "expected a number or a time");
  const limits = is.tuple([end, end]).optional();
  return {
    row: name(),
    col: name(),
    colWrap: is.int().min(1).optional(),
    title: name(),
    width: size,
    height: size,
    xscale: scale,
    yscale: scale,
    xlim: limits,
    ylim: limits,
    yincrease: is.boolean().optional(),
  };
}

const line = (): Shape => ({ ...figure(), x: name(), y: name(), hue: name() });

const heatmap = (): Shape => ({
  ...figure(),
  x: name(),
  y: name(),
  cmap: name(),
  vmin: is.number().optional(),
  vmax: is.number().optional(),
  robust: is.boolean().optional(),
  decibels: is.boolean().optional(),
});

function histogram(): Shape {
  const rising = (edges: number[]): boolean => edges.every((at, i) => i === 0 || at > edges[i - 1]);
  const edges = is
    .array(is.number())
    .min(2)
    .max(MAX_BINS + 1)
    .refine(rising, "edges must rise");
  const expected = `expected 1 to ${MAX_BINS} bins, or a list of their rising edges`;
  const bins = is.union([is.int().min(1).max(MAX_BINS), edges], expected).optional();
  return { ...figure(), hue: name(), bins };
}

export const readOptions: Record<Kind | "any", OptionReader<Options>> = {
  any: defineOptions(() => ({ ...line(), ...heatmap() })),
  line: defineOptions(line),
  heatmap: defineOptions(heatmap),
  histogram: defineOptions(histogram),
};
