// The dominant frequencies of one signal.
import { type DataArray, slice } from "dimwise";
import { parseDuration, timeUnit } from "dimwise/kit";

const MAX_SEGMENT = 2 ** 14;
const MOST_PEAKS = 3;
/** A peak with less than this share of the strongest one's power is not worth naming. */
const FAINT = 0.01;

const round = (value: number): number => Number(value.toPrecision(4));

/** A frequency in a unit that suits it, with its period. */
function showCycle(frequency: number, units: string | undefined): string {
  const per = units === "Hz" ? "s" : units?.replace(/^1\/(\(1\)|\()?|\)$/g, "") || "unit";
  const scale = timeUnit(per, "standard");
  if (scale === undefined) return `${round(frequency)} per ${per} (period ${round(1 / frequency)})`;
  const period = scale / frequency;
  const unit = ["year", "day", "hour"].find((each) => period > 0.9 * parseDuration(each));
  if (unit === undefined) return `${round(1000 / period)} Hz`;
  const count = round(period / parseDuration(unit));
  return `${round(parseDuration(unit) / period)} per ${unit} (period ${count} ${unit}${count === 1 ? "" : "s"})`;
}

/** The frequencies of a spectrum's highest peaks. Its ends count only if it rises to the last. */
function peaksOf(power: DataArray): number[] {
  const prominence = FAINT * Number(power.max().item());
  const peaks = power.dsp.findPeaks({ prominence }).sortby("height", { ascending: false });
  const last = power.argmax().item() === power.size - 1 ? [Number(power.idxmax().item())] : [];
  return [...last, ...(peaks.coords.frequency.data as Float64Array)].slice(0, MOST_PEAKS);
}

/** The most prominent peaks of the power spectrum, averaged over any other dimensions. */
export function describeCycles(signal: DataArray, dim: string): string {
  const [low, high] = [signal.min(), signal.max()].map((each) => Number(each.item()));
  if (Number.isNaN(low)) return "none: it has no values";
  if (low === high) return "none: it is constant";
  if (!Number.isFinite(high - low)) return "none: it has infinite values";

  const nperseg = Math.min(signal.sizes[dim], MAX_SEGMENT);
  const spectra = signal
    .astype("float64")
    .dsp.welch({ dim, nperseg, detrend: "linear", gaps: "interpolate" });
  const others = spectra.dims.filter((each) => each !== "frequency");
  const power = others.length > 0 ? spectra.mean(others) : spectra;
  const { frequency } = power.coords;
  const strongest = Number(power.max().item());
  if (!(strongest * Number(frequency.max().item()) > (1e-12 * (high - low)) ** 2))
    return "none: it is a straight line";

  // What fits into a segment less than twice is drift, and is named only if there is nothing else.
  const cycles =
    [power.isel({ frequency: slice(2, undefined) }), power]
      .map(peaksOf)
      .find((found) => found.length > 0) ?? [];
  const shown = cycles.map((each) => showCycle(each, frequency.attrs.units as string | undefined));
  return shown.join(", ") || "none: it only drifts";
}
