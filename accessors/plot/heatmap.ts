import { dataArray, DimwiseError } from "dimwise/core";
import { show } from "dimwise/kit";
import type { Chart, Subject } from "./chart.js";
import { rampOf } from "./colours.js";
import { strideOf } from "./facets.js";
import { barWidth, colourBar } from "./key.js";
import { inOrder } from "./order.js";
import { coordOf, extentOf, labelsOf, labelText, type Measure } from "./quantity.js";
import { cellEdges, type Coverage, coverageOf, paint, pool } from "./raster.js";
import type { Along } from "./roles.js";
import { isLog, placeOn, type Ruler, type Span, spanOf, widen } from "./ruler.js";
import { decibelsPerDecade, inDecibels, isFrequency, isMagnitude } from "./spectrum.js";

/** Unless told otherwise, the colours reach this many decibels below the peak. */
const DYNAMIC_RANGE = 80;
/** What shows through where values are missing. No scheme's middle is as dark. */
const BACKDROP = "#d9d9d9";

function cellsAlong(
  { op, array, roles, options }: Subject,
  axis: "x" | "y",
): { span: Span; cover(ruler: Ruler): Coverage } {
  const { dim, labels: name } = roles[axis] as Along;
  const labels = labelsOf(array, name);
  const log = isLog(op, axis, labels, options);
  const ordered = inOrder(labels, log);
  const repeat = ordered.at.findIndex((label, k, at) => label === at[k - 1]);
  if (repeat >= 0) {
    const label = labelText(coordOf(array, name), ordered.index[repeat]);
    const message = `${op}: ${show(name)} has the label ${label} twice, so two cells would hide each other.`;
    throw new DimwiseError("DUPLICATE_LABELS", `${message} Merge them with groupby, or drop one.`);
  }
  const edges = cellEdges(ordered.at, log);
  const span = spanOf(op, axis, labels, widen(labels, extentOf(edges), log), log, options);
  return {
    span,
    cover({ length }) {
      const place = placeOn(span);
      const cells = coverageOf(
        ordered,
        edges,
        strideOf(array, dim),
        (label) => place(label) * length,
        length,
      );
      // Pixels count from the top left.
      return span.reversed === (axis === "x") ? cells.reverse() : cells;
    },
  };
}

function percentiles(pictures: readonly Float64Array[]): number[] {
  const finite = pictures.flatMap((picture) => Array.from(picture.filter(Number.isFinite)));
  const all = dataArray(Float64Array.from(finite), { dims: "pixel" });
  return Array.from(all.quantile([0.02, 0.98]).data);
}

/** The values at the ends of the colour bar. As in xarray, data of both signs is centred on zero. */
function colourSpan(
  { op, options }: Subject,
  measure: Measure,
  extent: readonly number[],
): { span: Span; diverging: boolean } {
  const { vmin, vmax } = options;
  let [low, high] = [vmin ?? extent[0], vmax ?? extent[1]];
  const levels = inDecibels(measure);
  const diverging =
    low < 0 &&
    high > 0 &&
    !levels &&
    !measure.calendar &&
    (vmin === undefined || vmax === undefined);
  if (levels) low = vmin ?? Math.max(low, high - DYNAMIC_RANGE);
  if (diverging) {
    high = vmax ?? (vmin === undefined ? Math.max(-low, high) : -vmin);
    low = -high;
  }
  if (vmin !== undefined && vmax !== undefined && vmin >= vmax) {
    throw new DimwiseError(
      "INVALID_OPTION",
      `${op}: vmin is ${vmin}, but must be below vmax, which is ${vmax}.`,
    );
  }
  // One limit may lie beyond all the data.
  if (!(low <= high)) low = high = vmin ?? vmax ?? NaN;
  [low, high] = widen(measure, [low, high], false);
  return { span: { measure, low, high, log: false, reversed: false }, diverging };
}

export function heatmapChart(subject: Subject): Chart {
  const { op, host, array, data, roles, facets, options } = subject;
  const [across, up] = [cellsAlong(subject, "x"), cellsAlong(subject, "y")];
  const spectral = [roles.x, roles.y].some((along) => along && isFrequency(array, along.dim));
  const convert = !inDecibels(data) && (options.decibels ?? (spectral && isMagnitude(data)));
  if (convert && (data.calendar ?? extentOf([data.values])[0] < 0)) {
    const message = `${op}: decibels need a power or an amplitude, but got negative values or times.`;
    throw new DimwiseError("INVALID_DATA", `${message} Take abs() first.`);
  }
  const measure = convert
    ? { name: data.name, units: data.units ? `dB re 1 ${data.units}` : "dB" }
    : data;
  const factor = decibelsPerDecade(array, data);

  return {
    x: across.span,
    y: up.span,
    keyWidth: barWidth(measure),
    draw(x, y) {
      const [rows, columns] = [up.cover(y), across.cover(x)];
      const pictures = facets.panels
        .map(({ offset }) => pool(data.values, offset, rows, columns))
        .map((means) => (convert ? means.map((mean) => factor * Math.log10(mean)) : means));
      const extent = extentOf(pictures);
      const { span, diverging } = colourSpan(
        subject,
        measure,
        options.robust ? percentiles(pictures) : extent,
      );
      const ramp = rampOf(op, host, options.cmap ?? (diverging ? "RdBu_r" : "viridis"));
      const place = placeOn(span);
      const shown = pictures.map((picture) => picture.some((value) => !Number.isNaN(value)));
      return {
        key: shown.includes(true)
          ? colourBar(host, span, ramp, [extent[0] < span.low, extent[1] > span.high])
          : undefined,
        panels: pictures.map((picture, i) =>
          shown[i]
            ? [host.Plot.frame({ fill: BACKDROP }), paint(host, picture.map(place), ramp, x.length)]
            : [],
        ),
      };
    },
  };
}
