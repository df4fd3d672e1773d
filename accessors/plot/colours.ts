import type { ColorScheme } from "@observablehq/plot";
import { DimwiseError } from "dimwise/core";
import { show } from "dimwise/kit";
import type { Host } from "./host.js";

/** Observable's ten categorical colours, with the darker ones first. */
export const PALETTE = [
  "#4269d0",
  "#ff725c",
  "#3ca951",
  "#efb118",
  "#a463f2",
  "#6cc5b0",
  "#9c6b4e",
  "#ff8ab7",
  "#97bbf5",
  "#9498a0",
] as const;

export type Rgb = readonly number[];

/** The colour at a place from 0 to 1. Places beyond get the colour of the nearer end. */
export type Ramp = (place: number) => Rgb;

const STEPS = 255;

/** Plot's schemes give either "#rrggbb" or "rgb(r, g, b)". */
const parse = (colour: string): Rgb =>
  colour.startsWith("#")
    ? [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
    : colour.slice(4, -1).split(",").map(Number);

export function rampOf(op: string, { Plot }: Host, cmap: string): Ramp {
  const scheme = cmap.replace(/_r$/, "") as ColorScheme;
  let colours: Rgb[];
  try {
    const scale = Plot.scale({ color: { type: "linear", scheme, domain: [0, STEPS] } });
    colours = Array.from({ length: STEPS + 1 }, (_, i) => parse(scale.apply(i) as string));
  } catch (cause) {
    const message = `${op}: cmap is ${show(cmap)}, which is not a continuous scheme of Observable Plot.`;
    const advice = `Try "viridis", "magma", "turbo", "blues" or "RdBu_r".`;
    throw new DimwiseError("INVALID_OPTION", `${message} ${advice}`, { cause });
  }
  if (scheme !== cmap) colours.reverse();
  return (place) => colours[Math.round(Math.min(1, Math.max(0, place)) * STEPS)];
}
