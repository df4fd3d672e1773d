// A grid of cells as pixels, however many there are and however they are spaced.
import type { Markish } from "@observablehq/plot";
import type { Ramp } from "./colours.js";
import type { Host } from "./host.js";
import { jumpsAt, type Ordered } from "./order.js";

/** Where the cells around rising labels begin and end. They meet halfway, except across a jump. */
export function cellEdges(at: Float64Array, log: boolean): [Float64Array, Float64Array] {
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  const half = (k: number): number | undefined =>
    k < 1 || k >= at.length || jumpsAt(at, k) ? undefined : (to(at[k]) - to(at[k - 1])) / 2;
  return [
    at.map((label, k) => from(to(label) - (half(k) ?? half(k + 1) ?? 0.5))),
    at.map((label, k) => from(to(label) + (half(k + 1) ?? half(k) ?? 0.5))),
  ];
}

/** For each pixel along an axis, the offsets in the data of the cells that it shows. */
export type Coverage = readonly (readonly number[])[];

/**
 * A pixel shows the cells whose labels fall in it, or else the cell that its centre lies in.
 * `pixelOf` rises with the label.
 */
export function coverageOf(
  { at, index }: Ordered,
  [starts, ends]: readonly Float64Array[],
  stride: number,
  pixelOf: (label: number) => number,
  length: number,
): number[][] {
  const cells = Array.from({ length }, (): number[] => []);
  at.forEach((label, k) => cells[Math.floor(pixelOf(label))]?.push(index[k] * stride));
  for (let pixel = 0, k = 0; pixel < length; pixel++) {
    while (k < at.length && pixelOf(ends[k]) < pixel + 0.5) k++;
    const within = k < at.length && pixelOf(starts[k]) <= pixel + 0.5;
    if (within && cells[pixel].length === 0) cells[pixel].push(index[k] * stride);
  }
  return cells;
}

/** The mean of each pixel's cells, row by row. It is NaN only if all of them are. */
export function pool(
  values: ArrayLike<number>,
  offset: number,
  rows: Coverage,
  columns: Coverage,
): Float64Array {
  const means = new Float64Array(rows.length * columns.length);
  let pixel = 0;
  for (const row of rows) {
    for (const column of columns) {
      let sum = 0;
      let count = 0;
      for (let i = 0; i < row.length; i++) {
        for (let j = 0; j < column.length; j++) {
          const value = values[offset + row[i] + column[j]];
          if (Number.isNaN(value)) continue;
          sum += value;
          count++;
        }
      }
      means[pixel++] = sum / count;
    }
  }
  return means;
}

/** A mark that fills the frame with the colours of places from 0 to 1, and leaves NaN clear. */
export function paint(host: Host, places: Float64Array, ramp: Ramp, width: number): Markish {
  const height = places.length / width;
  const data = new Uint8ClampedArray(4 * places.length);
  for (let i = 0; i < places.length; i++) {
    if (Number.isNaN(places[i])) continue;
    const colour = ramp(places[i]);
    for (let channel = 0; channel < 3; channel++) data[4 * i + channel] = colour[channel];
    data[4 * i + 3] = 255;
  }
  const src = host.embed({ width, height, data });
  // Both browsers and resvg take "optimizeSpeed" to mean that cells keep sharp edges.
  return host.Plot.image([0], {
    src,
    width,
    height,
    frameAnchor: "middle",
    imageRendering: "optimizeSpeed",
  });
}
