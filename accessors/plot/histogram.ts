import type { Chart, Subject } from "./chart.js";
import { partsOf, strideOf } from "./facets.js";
import { huesOf } from "./key.js";
import { gridOf } from "./panel.js";
import { extentOf } from "./quantity.js";
import { isLog, spanOf, widen } from "./ruler.js";
import { multiples, roundStep } from "./ticks.js";

const MOST_BINS = 80;

function edgesOf({ data, options: { bins } }: Subject, log: boolean): readonly number[] {
  if (typeof bins === "object") return log ? bins.filter((edge) => edge > 0) : bins;
  const extent = extentOf([data.values], log ? 0 : -Infinity);
  const [low, high] = widen(data, extent, log);
  // Twice Rice's rule, since rounding the width up takes as much as that away.
  const count = bins ?? Math.min(MOST_BINS, Math.ceil(4 * Math.cbrt(data.values.length + 1)));
  if (bins !== undefined || log || data.calendar) {
    const edge = (i: number): number =>
      log ? low * (high / low) ** (i / count) : low + i * ((high - low) / count);
    return [...Array.from({ length: count }, (_, i) => edge(i)), high];
  }
  const step = roundStep((high - low) / count);
  if (data.whole && step <= 1) return multiples(low, high + 1, 1).map((value) => value - 0.5);
  const edges = multiples(low - step, high + step, step);
  // Whole numbers keep the last edge to themselves, or its bin would hold one more than the rest.
  const last = edges.findIndex((edge) => (data.whole ? edge > high : edge >= high));
  return edges.slice(
    edges.findLastIndex((edge) => edge <= low),
    last + 1,
  );
}

/** The bin of a value within the edges. As in NumPy, only the last includes its upper edge. */
function binOf(edges: readonly number[], value: number): number {
  let [low, high] = [0, edges.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (value < edges[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** The counts of each hue of each panel. */
function countsOf(
  { array, data: { values }, roles }: Subject,
  edges: readonly number[],
): Float64Array[] {
  const dims = [roles.row, roles.col, roles.hue].filter((dim) => dim !== undefined);
  const [sizes, strides] = [
    dims.map((dim) => partsOf(array, dim)),
    dims.map((dim) => strideOf(array, dim)),
  ];
  const length = sizes.reduce((product, size) => product * size, 1);
  const counts = Array.from({ length }, () => new Float64Array(Math.max(0, edges.length - 1)));
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] >= edges[0] && values[i] <= edges[edges.length - 1])) continue;
    let part = 0;
    for (let d = 0; d < dims.length; d++)
      part = part * sizes[d] + (Math.floor(i / strides[d]) % sizes[d]);
    counts[part][binOf(edges, values[i])]++;
  }
  return counts;
}

export function histogramChart(subject: Subject): Chart {
  const { op, host, data, facets, options } = subject;
  const count = { name: "count", whole: true };
  const [logX, logY] = [isLog(op, "x", data, options), isLog(op, "y", count, options)];
  const { series, key, keyWidth } = huesOf(subject);
  const edges = edgesOf(subject, logX);
  const counts = countsOf(subject, edges);
  const [base, most] = [logY ? 0.5 : 0, Math.max(1, extentOf(counts)[1])];
  const clip = (options.xlim ?? options.ylim) !== undefined;
  return {
    x: spanOf(op, "x", data, widen(data, extentOf([edges]), logX, 0.02), logX, options),
    y: spanOf(op, "y", count, [base, widen(count, [base, most], logY, 0.05)[1]], logY, options),
    keyWidth,
    draw(x, y) {
      const inset = x.length / edges.length > 6 ? 0.5 : 0;
      const panels = facets.panels.map((_, panel) => {
        const bars = series.flatMap(({ colour }, hue) => {
          const heights = counts[panel * series.length + hue];
          const filled = [...heights.keys()].filter((bin) => heights[bin] > 0);
          if (filled.length === 0) return [];
          return host.Plot.rect(filled, {
            x1: (bin: number) => edges[bin],
            x2: (bin: number) => edges[bin + 1],
            y1: () => base,
            y2: (bin: number) => heights[bin],
            fill: colour,
            fillOpacity: series.length > 1 ? 0.55 : 1,
            insetLeft: inset,
            insetRight: inset,
            clip,
          });
        });
        return bars.length > 0 ? [gridOf(host, x, y), ...bars] : [];
      });
      return { key, panels };
    },
  };
}
