// From a container and its options to a figure.
import { type DataArray, type Dataset, DimwiseError } from "dimwise/core";
import { type Node, show, showNames } from "dimwise/kit";
import type { Chart, Subject } from "./chart.js";
import { toPlotElement } from "./element.js";
import { facetsOf, MAX_PANELS, requireAtMost } from "./facets.js";
import { drawFigure } from "./figure.js";
import { heatmapChart } from "./heatmap.js";
import { histogramChart } from "./histogram.js";
import type { Host } from "./host.js";
import { lineChart } from "./line.js";
import { type Kind, type Options, readOptions } from "./options.js";
import { coordOf, labelTitle, quantityOf, requireDrawable } from "./quantity.js";
import { assignRoles, COLOUR_OPTIONS } from "./roles.js";
import type { PlotElement } from "./types.js";

const CHARTS: Record<Kind, (subject: Subject) => Chart> = {
  line: lineChart,
  heatmap: heatmapChart,
  histogram: histogramChart,
};

/** The variables of a Dataset that can be drawn as asked. The bounds of cells are not data. */
function variablesOf(
  op: string,
  ds: Dataset,
  kind: Kind | undefined,
  options: Options,
): DataArray[] {
  const needed = [options.x, options.y].filter((name) => name !== undefined);
  const bounds = Object.values(ds.coords).map(({ attrs }) => attrs.bounds);
  const arrays = Object.values<DataArray>(ds.dataVars).filter(
    (array) =>
      array.dtype !== "string" &&
      array.ndim >= (kind === "heatmap" ? 2 : 1) &&
      !bounds.includes(array.name) &&
      needed.every((name) => array.dims.includes(name) || coordOf(array, name)?.ndim),
  );
  if (arrays.length > 0) return arrays;
  const along =
    needed.length > 0
      ? needed.map((name) => show(name)).join(" and ")
      : kind === "heatmap"
        ? "two dimensions"
        : "a dimension";
  const message = `${op}: no variable holds numbers or times along ${along}.`;
  throw new DimwiseError(
    "INVALID_DATA",
    `${message} Variables: ${showNames([...ds])}. Dimensions: ${showNames(ds.dims)}.`,
  );
}

/** A variable that lacks a dimension that others have is not divided by it. */
function optionsFor(array: DataArray, all: readonly DataArray[], options: Options): Options {
  const own = (dim?: string): string | undefined =>
    dim === undefined || array.dims.includes(dim) || !all.some(({ dims }) => dims.includes(dim))
      ? dim
      : undefined;
  return { ...options, hue: own(options.hue), row: own(options.row), col: own(options.col) };
}

/** Where the data was selected: its coordinates of one label that no axis or facet shows. */
function defaultTitle(x: Node, subjects: readonly Subject[]): string {
  const shown = subjects.flatMap(({ roles: { x, y, hue, row, col } }) => [
    x?.dim,
    y?.dim,
    hue,
    row,
    col,
  ]);
  return Object.entries(x.coords)
    .filter(([, { size, dims }]) => size === 1 && !dims.some((dim) => shown.includes(dim)))
    .filter(([, { attrs }]) => attrs.grid_mapping_name === undefined)
    .map(([name, coord]) => labelTitle(name, coord, 0))
    .join(", ");
}

/** An option that would change nothing is more likely a mistake than a wish. */
function requireUsed(op: string, x: Node, subjects: readonly Subject[], options: Options): void {
  const refuse = (name: string, needs: string): never => {
    throw new DimwiseError("INVALID_OPTION", `${op}: ${name} needs ${needs}. Leave it out.`);
  };
  const colour = COLOUR_OPTIONS.find((name) => options[name] !== undefined);
  if (colour && !subjects.some(({ roles }) => roles.kind === "heatmap"))
    refuse(colour, "a heat map");
  const wraps = options.col === undefined ? x.kind === "Dataset" : options.row === undefined;
  if (options.colWrap !== undefined && !wraps) refuse("colWrap", "col without row, or a Dataset");
}

export function plot(host: Host, x: Node, kind: Kind | undefined, given: unknown): PlotElement {
  const op = kind ? `plot.${kind}` : "plot";
  const common = readOptions[kind ?? "any"](op, given);
  const arrays = x.kind === "Dataset" ? variablesOf(op, x, kind, common) : [x];
  const subjects = arrays.map((array): Subject => {
    requireDrawable(op, array);
    const options = optionsFor(array, arrays, common);
    const roles = assignRoles(op, array, kind, options);
    const facets = facetsOf(op, array, roles, options.colWrap);
    return { op, host, array, data: quantityOf(array), roles, facets, options };
  });
  requireUsed(op, x, subjects, common);
  requireAtMost(op, subjects.flatMap(({ facets }) => facets.panels).length, MAX_PANELS, "panels");

  const drawings = subjects.map((subject) => ({
    subject,
    chart: CHARTS[subject.roles.kind](subject),
  }));
  const across = common.col === undefined ? Math.min(arrays.length, common.colWrap ?? 1) : 1;
  const title = common.title ?? defaultTitle(x, subjects);
  return toPlotElement(host, drawFigure(host, drawings, across, title, common));
}
