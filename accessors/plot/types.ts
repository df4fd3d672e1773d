// The public types, which both entries export. They refer to no optional package.
import type { DimsOf, DType, Vars } from "dimwise/core";
import type { HeatmapOptions, HistogramOptions, LineOptions, PlotOptions } from "./options.js";

export type {
  FigureOptions,
  HeatmapOptions,
  HistogramOptions,
  LineOptions,
  PlotOptions,
} from "./options.js";

export interface SavePlotOptions {
  /** The pixels of a PNG to one of the figure. Default 2. */
  readonly scale?: number | undefined;
}

/** `SVGSVGElement`, or as much of it as a program without the DOM's types can use. */
type SvgElement = typeof globalThis extends { SVGSVGElement: { prototype: infer Element } }
  ? Element
  : { readonly outerHTML: string };

/** A plot: an `<svg>` element that needs no style sheet. `outerHTML` is its text. */
export interface PlotElement extends SvgElement {
  /**
   * Writes a PNG or an SVG file, by the extension. A browser downloads it.
   *
   * @example
   * await x.plot().save("out.png");
   */
  save(path: string | URL, options?: SavePlotOptions): Promise<void>;
}

/** `x.plot`: call it for the picture that suits the shape, or ask for one kind. */
export interface PlotAccessor<X> {
  readonly owner: X;
  /**
   * A line, several lines or a heat map, by the shape. A Dataset gets a chart for each variable.
   *
   * @example
   * await x.plot({ col: "season" }).save("seasons.png");
   */
  <Y>(this: Y, options?: PlotOptions<DimsOf<Y>>): PlotElement;
  /**
   * A line along one dimension, or one for each label of a second.
   *
   * @example
   * x.plot.line({ hue: "station" });
   */
  line<Y>(this: { owner: Y }, options?: LineOptions<DimsOf<Y>>): PlotElement;
  /**
   * Two dimensions, with the values as colours.
   *
   * @example
   * x.plot.heatmap({ x: "lon", y: "lat", robust: true });
   */
  heatmap<Y>(this: { owner: Y }, options?: HeatmapOptions<DimsOf<Y>>): PlotElement;
  /**
   * How many values fall in each bin.
   *
   * @example
   * x.plot.histogram({ bins: 20 });
   */
  histogram<Y>(this: { owner: Y }, options?: HistogramOptions<DimsOf<Y>>): PlotElement;
}

declare module "dimwise/core" {
  /* eslint-disable @typescript-eslint/no-unused-vars -- merging needs the same type parameters */
  interface DataArray<D extends string, T extends DType> {
    /** Pictures of the array. */
    readonly plot: PlotAccessor<this>;
  }
  interface Dataset<V extends Vars> {
    /** Pictures of the variables. */
    readonly plot: PlotAccessor<this>;
  }
  /* eslint-enable */
}
