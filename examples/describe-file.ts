// A summary of any file, and the strongest cycles in each of its signals.
import { type DataArray, type Dataset, DimwiseError } from "dimwise";
import { openDataTree } from "dimwise/io";
import { isReal, isTime, timeScaleOf } from "dimwise/kit";
import { describeCycles } from "./cycles.js";

const MIN_SAMPLES = 8;

const labelsOf = (ds: Dataset, dim: string): DataArray | undefined =>
  Object.hasOwn(ds.coords, dim) ? ds.coords[dim] : undefined;

/** The dimension of time, or else the longest. */
function chooseDim(ds: Dataset): string | undefined {
  const long = ds.dims
    .filter((dim) => ds.sizes[dim] >= MIN_SAMPLES)
    .sort((a, b) => ds.sizes[b] - ds.sizes[a]);
  return (
    long.find((dim) => /^time$/i.test(dim) || timeScaleOf(labelsOf(ds, dim)) !== undefined) ??
    long.at(0)
  );
}

/** Labels for rows that have none: from a rate stated above the table, or from a column that rises. */
function labelRows(ds: Dataset, dim: string, notes: string[]): Dataset {
  const stated = /sampl\w*[ _]?(?:rate|freq\w*)\W+([\d.]+) ?Hz/i.exec(
    String(ds.encoding.preamble),
  )?.[1];
  if (stated) {
    notes.push(`The file states that it is sampled at ${stated} Hz.`);
    const seconds = Float64Array.from({ length: ds.sizes[dim] }, (_, i) => i / Number(stated));
    return ds.assignCoords({ [dim]: [dim, seconds, { units: "s" }] });
  }
  const rises = ({ dims, dtype, data }: DataArray): boolean =>
    String(dims) === dim &&
    (isTime(dtype) || isReal(dtype)) &&
    (data as Float64Array).every(
      (value, i, all) => i === 0 || value > all[i - 1] || (isTime(dtype) && value === all[i - 1]),
    );
  const [name, labels] = Object.entries(ds.dataVars).find(([, each]) => rises(each)) ?? [];
  if (name === undefined || !labels) return ds;
  notes.push(`The rows have no index, so "${name}", which rises, serves as their axis.`);
  return ds.dropVars(name).assignCoords({ [dim]: labels.variable });
}

function regularise(ds: Dataset, dim: string, notes: string[]): Dataset {
  // Grouping sorts the labels, drops missing ones and averages the samples that share one.
  const even = ds.groupby(dim).mean().dsp.regularize({ dim });
  notes.push(
    `"${dim}" is unevenly sampled, so it was regularised: its ${ds.sizes[dim]} samples were ` +
      `interpolated onto ${even.sizes[dim]} evenly spaced ones.`,
  );
  return even;
}

/** A line for each signal. Uneven ones are first put on an even grid. */
function listCycles(ds: Dataset, dim: string, notes: string[]): string[] {
  const width = Math.max(...[...ds].map((name) => name.length));
  const lines = (even: Dataset): string[] =>
    [...even].map((name) => `  ${name.padEnd(width)}  ${describeCycles(even.get(name), dim)}`);
  try {
    return lines(ds);
  } catch (error) {
    if (!(error instanceof DimwiseError) || error.code !== "UNEVEN_SAMPLING") throw error;
    return lines(regularise(ds, dim, notes));
  }
}

function describeSignals(ds: Dataset): string {
  const dim = chooseDim(ds);
  if (dim === undefined)
    return `No dimension has the ${MIN_SAMPLES} samples that a spectrum needs.`;
  const notes: string[] = [];
  const labels = labelsOf(ds, dim);
  const labelled = !labels
    ? labelRows(ds, dim, notes)
    : labels.dtype === "string"
      ? ds.dropVars(dim)
      : ds;
  const names = [...labelled].filter(
    (name) => isReal(labelled.get(name).dtype) && labelled.get(name).dims.includes(dim),
  );
  if (names.length === 0)
    return `No numeric variable lies along "${dim}", so there is no spectrum.`;
  const lines = listCycles(labelled.select(names), dim, notes);
  return [...notes, `Dominant frequencies along "${dim}", strongest first:`, ...lines].join("\n");
}

export async function describeFile(source: string): Promise<string> {
  const groups = Object.entries((await openDataTree(source)).toPaths());
  const held = groups.length === 1 ? groups : groups.filter(([, ds]) => [...ds].length > 0);
  return held
    .flatMap(([path, ds]) => [
      path === "/" ? source : `Group ${path}`,
      String(ds),
      describeSignals(ds),
    ])
    .join("\n\n");
}
