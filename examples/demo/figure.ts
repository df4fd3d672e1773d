import { type DataArray, dataset } from "dimwise";
import type { PlotElement } from "dimwise/plot";
import "dimwise/plot";
import { type Signal, spectrogramOf } from "./signal.js";

/** The signal, its filtered form and the spectrogram of that, one above the other. */
export function figureOf(
  { samples, spectrogram }: Signal,
  cutoff: number,
  width: number,
): PlotElement {
  const filtered = samples.dsp.lowpass(cutoff, { gaps: "interpolate" });

  // Segments have their own times, so in one Dataset they need their own dimension.
  const [dim] = samples.dims;
  const segments = `${dim} of segment`;
  const power = spectrogramOf(filtered).rename({ [dim]: segments });
  const named = (x: DataArray, long_name: unknown): DataArray => x.assignAttrs({ long_name });

  // The colours are set by the unfiltered signal, so that they hold still as the cutoff moves.
  const peak = Number(spectrogram.max().item());
  const vmax = peak > 0 ? 10 * Math.log10(peak) : 0;
  return dataset({
    signal: named(samples, samples.attrs.long_name ?? samples.name),
    filtered: named(filtered, "filtered"),
    power: named(power, "power"),
  }).plot({ width, height: 660, decibels: true, vmin: vmax - 70, vmax });
}
