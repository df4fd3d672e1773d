import type { Markish } from "@observablehq/plot";
import type { Chart, Subject } from "./chart.js";
import { strideOf } from "./facets.js";
import { huesOf } from "./key.js";
import { inOrder } from "./order.js";
import { gridOf } from "./panel.js";
import { extentOf, labelsOf } from "./quantity.js";
import type { Along } from "./roles.js";
import { isLog, placeOn, spanOf, widen } from "./ruler.js";
import { isFrequency, isMagnitude } from "./spectrum.js";
import { columnsOf, type Point, thin } from "./thin.js";

/** Lines are thinned for a screen, or a saved PNG, with this many dots to a pixel. */
const DENSITY = 2;
/** A line of no more samples than this shows each as a dot. */
const FEW = 30;

const turnsIn = (points: readonly Point[]): number =>
  points.filter(
    ([, value], k) =>
      k > 1 && (value - points[k - 1][1]) * (points[k - 1][1] - points[k - 2][1]) < 0,
  ).length;

export function lineChart(subject: Subject): Chart {
  const { op, host, array, data, roles, facets, options } = subject;
  const { dim, labels: name } = (roles.x ?? roles.y) as Along;
  const [labelAxis, valueAxis] = roles.x ? (["x", "y"] as const) : (["y", "x"] as const);
  const labels = labelsOf(array, name);
  const spectral = isFrequency(array, name);
  const [lowest, highest] = extentOf([labels.values]);
  const logLabels = isLog(op, labelAxis, labels, options, spectral && lowest >= 0 && highest > 0);
  const logValues = isLog(op, valueAxis, data, options, spectral && isMagnitude(data));

  const { at, index } = inOrder(labels, logLabels);
  const ends = labels.categories
    ? [-0.5, Math.max(1, at.length) - 0.5]
    : widen(labels, [at[0], at[at.length - 1]], logLabels, at.length <= FEW ? 0.02 : 0);
  const labelSpan = spanOf(op, labelAxis, labels, ends, logLabels, options);

  // No panel is longer than this, so thinning need not wait for the layout.
  const pixels = (roles.x ? options.width : options.height) ?? 720;
  const columns = columnsOf(at, placeOn(labelSpan), DENSITY * pixels);
  const { series, key, keyWidth } = huesOf(subject);
  const [stride, floor] = [strideOf(array, dim), logValues ? 0 : -Infinity];
  const lines = facets.panels.map((panel) =>
    series.map(({ offset }) =>
      thin(columns, (k) => {
        const value = data.values[panel.offset + offset + index[k] * stride];
        return value > floor && value < Infinity ? value : NaN;
      }),
    ),
  );
  const extent = extentOf(lines.flat().map((points) => points.map(([, value]) => value)));
  const valueSpan = spanOf(
    op,
    valueAxis,
    data,
    widen(data, extent, logValues, 0.05),
    logValues,
    options,
  );

  const channels = {
    [labelAxis]: ([label]: Point) => label,
    [valueAxis]: ([, value]: Point) => value,
    clip: (options.xlim ?? options.ylim) !== undefined,
  };
  const marksOf = (points: readonly Point[], i: number): Markish[] => {
    const has = (k: number): boolean => k in points && !Number.isNaN(points[k][1]);
    if (!points.some((_, k) => has(k))) return [];
    // A sample between two gaps has no line to show it.
    const dots = points.filter(
      (_, k) => has(k) && (at.length <= FEW || !(has(k - 1) || has(k + 1))),
    );
    const { colour } = series[i];
    // A line that turns at most pixels is a band, and must let other lines show.
    const band = turnsIn(points) > pixels / 3;
    const [strokeWidth, strokeOpacity] = band ? [1, series.length > 1 ? 0.55 : 1] : [1.6, 1];
    return [
      host.Plot.line(points as Point[], {
        ...channels,
        stroke: colour,
        strokeWidth,
        strokeOpacity,
      }),
      host.Plot.dot(dots, { ...channels, fill: colour, r: strokeWidth + 0.75 }),
    ];
  };
  return {
    x: roles.x ? labelSpan : valueSpan,
    y: roles.x ? valueSpan : labelSpan,
    keyWidth,
    draw: (x, y) => ({
      key,
      panels: lines
        .map((panel) => panel.flatMap(marksOf))
        .map((marks) => (marks.length > 0 ? [gridOf(host, x, y), ...marks] : [])),
    }),
  };
}
