// The main job: filtering and summarising labelled data through accessors.
import { readFile } from "node:fs/promises";
import { cosLatitude, type DataArray, dataArray, dataset, lowpass } from "dimwise";
import { openDataset } from "dimwise/io";

/** What a job found, in words and as arrays to draw. */
export interface Findings {
  readonly text: string;
  readonly arrays: Readonly<Record<string, DataArray>>;
}

const sample = (name: string): URL => new URL(`data/${name}`, import.meta.url);

/** Seattle's hourly temperature: its strongest cycle, and the warmest moment once that is filtered out. */
async function seattle(): Promise<Findings> {
  const ds = await openDataset(sample("seattle-weather-hourly-normals.csv"));

  const spectrum = ds.dsp.welch({ nperseg: 240, per: "day" }).get("temperature");
  const cycles = spectrum.idxmax("frequency").item() as number;

  const smooth = ds.dsp.lowpass("7 days");
  const agree = smooth.identical(ds.pipe(lowpass, "7 days"));
  const warmest = smooth.get("temperature").max().item() as number;
  const when = (smooth.get("temperature").idxmax("date").item() as Date).toISOString();

  const lines = [
    "Seattle's hourly climate normals",
    String(ds),
    `ds.dsp.welch({ nperseg: 240, per: "day" })\n  The temperature peaks at ${+cycles.toFixed(3)} cycle a day.`,
    `ds.dsp.lowpass("7 days")\n  The temperature peaks at ${warmest.toFixed(3)} °C on ${when.slice(0, 10)} at ${when.slice(11, 16)}.`,
    `ds.pipe(lowpass, "7 days")\n  The result is ${agree ? "identical" : "different"}.`,
  ];
  const arrays = { hourly: ds.get("temperature"), smooth: smooth.get("temperature"), spectrum };
  return { text: lines.join("\n\n"), arrays };
}

/** A grid as vega-datasets stores one: its corner, its steps, and its values row by row. */
interface Raster {
  readonly width: number;
  readonly height: number;
  readonly scale: readonly [lon: number, lat: number];
  readonly translate: readonly [lon: number, lat: number];
  readonly values: readonly number[];
}

/** A year's precipitation over the globe, where a cell near a pole must count for less. */
async function precipitation(): Promise<Findings> {
  const { width, height, scale, translate, values } = JSON.parse(
    await readFile(sample("annual-precip.json"), "utf8"),
  ) as Raster;
  const centres = (length: number, axis: number): number[] =>
    Array.from({ length }, (_, i) => translate[axis] + (i + 0.5) * scale[axis]);
  const precip = dataArray(Float64Array.from(values), {
    dims: ["lat", "lon"],
    shape: [height, width],
    attrs: { units: "mm" },
  });
  const ds = dataset({ precip }, { coords: { lat: centres(height, 1), lon: centres(width, 0) } });

  const w = cosLatitude(ds);
  const plain = ds.mean().get("precip").item();
  const weighted = ds.weighted(w).mean(["lat", "lon"]).get("precip").item();
  const sums = ds.weighted(w).sum("lat").get("precip");

  const lines = [
    "Global precipitation in 2016",
    String(ds),
    `ds.mean()\n  The plain mean is ${plain.toFixed(2)} mm.`,
    `ds.weighted(w).mean(["lat", "lon"])\n  The mean weighted by cos(latitude) is ${weighted.toFixed(2)} mm.`,
    `ds.weighted(w).sum("lat")\n  The meridian with the most is ${String(sums.idxmax("lon").item())}°.`,
  ];
  return { text: lines.join("\n\n"), arrays: { precip: ds.get("precip"), sums } };
}

export async function examineSamples(): Promise<Findings> {
  const [city, globe] = [await seattle(), await precipitation()];
  return { text: `${city.text}\n\n${globe.text}`, arrays: { ...city.arrays, ...globe.arrays } };
}
