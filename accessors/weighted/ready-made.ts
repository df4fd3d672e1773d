import { type Container, type DataArray, dataArray, type DimsOf, DimwiseError } from "dimwise/core";
import { type Check, defineOptions, is, isContainer, type Node, show } from "dimwise/kit";
import { findAxis, inDegrees, LATITUDE, LONGITUDE, TIME, topOf } from "./axes.js";
import { BANDS, extents, SECTORS } from "./cells.js";

export interface CellAreaOptions {
  /** The name of the latitudes. By default it is found by its name or its CF attributes. */
  readonly lat?: string | undefined;
  /** The name of the longitudes. */
  readonly lon?: string | undefined;
  /** Two latitudes to a cell, or their name. By default those of the `bounds` attribute, else midpoints. */
  readonly latBounds?: DataArray | string | undefined;
  /** Two longitudes to a cell, or their name. */
  readonly lonBounds?: DataArray | string | undefined;
  /** The sphere's radius in metres. Default 6,371,000. */
  readonly radius?: number | undefined;
}

const bounds = (): Check<DataArray | string | undefined> =>
  is
    .custom<DataArray | string>(
      (given) => typeof given === "string" || (isContainer(given) && given.kind === "DataArray"),
      "expected a DataArray or a name",
    )
    .optional();

const readCellArea = defineOptions(() => ({
  lat: is.string().optional(),
  lon: is.string().optional(),
  latBounds: bounds(),
  lonBounds: bounds(),
  radius: is.number().positive().default(6_371_000),
}));

/** The values and coordinates of an array, under a name and units of their own. */
function named<D extends string>(
  values: DataArray,
  name: string,
  units?: string,
): DataArray<D, "float64"> {
  const { dims, coords, variable } = values.astype("float64");
  return dataArray(variable.array, {
    dims: dims as D[],
    coords,
    name,
    attrs: { units },
    dtype: "float64",
  });
}

function latitudeOf(op: string, node: Node, name: string | undefined): DataArray {
  const latitude = findAxis(op, node, LATITUDE, name);
  // A pole may lie a rounding of float32 radians past 90 degrees.
  const beyond = (inDegrees(latitude).data as Float64Array).find(
    (each) => Math.abs(each) > 90.0001,
  );
  if (beyond === undefined) return latitude;
  const message = `${op}: ${show(latitude.name)} holds ${beyond}, but a latitude lies within 90 degrees of 0.`;
  throw new DimwiseError("OUT_OF_RANGE", `${message} Name another coordinate.`);
}

/**
 * The cosine of the latitude, to which the cells of an even grid are proportional.
 *
 * @example
 * sst.weighted(cosLatitude(sst)).mean(["lat", "lon"]);
 */
export function cosLatitude<X extends Container>(
  x: X,
  name?: string,
): DataArray<DimsOf<X>, "float64"> {
  const op = "cosLatitude";
  return named(
    inDegrees(latitudeOf(op, topOf(op, x), name))
      .deg2rad()
      .cos()
      .clip(0),
    op,
  );
}

/**
 * The area in square metres of each cell of a grid of latitudes and longitudes, on a sphere.
 *
 * @example
 * ds.get("pr").weighted(cellArea(ds)).sum(["lat", "lon"]);
 */
export function cellArea<X extends Container>(
  x: X,
  options?: CellAreaOptions,
): DataArray<DimsOf<X>, "float64"> {
  const op = "cellArea";
  const { lat, lon, latBounds, lonBounds, radius } = readCellArea(op, options);
  const node = topOf(op, x);
  const [latitude, longitude] = [latitudeOf(op, node, lat), findAxis(op, node, LONGITUDE, lon)];
  if (latitude.ndim === 1 && latitude.dims[0] === longitude.dims[0]) {
    const message = `${op}: latitude and longitude both lie along ${show(latitude.dims[0])}, so they make no grid.`;
    throw new DimwiseError("SHAPE_MISMATCH", `${message} Unstack it, or weight by cosLatitude.`);
  }
  const bands = extents(op, node, latitude, latBounds, BANDS);
  const sectors = extents(op, node, longitude, lonBounds, SECTORS);
  return named(bands.multiply(radius ** 2).multiply(sectors), op, "m2");
}

/**
 * The length in days of each time's month, in its own calendar.
 *
 * @example
 * monthly.weighted(daysInMonth(monthly)).groupby("time.year").mean();
 */
export function daysInMonth<X extends Container>(
  x: X,
  name?: string,
): DataArray<DimsOf<X>, "float64"> {
  const op = "daysInMonth";
  const times = findAxis(op, topOf(op, x), TIME, name);
  const key = times.name ?? "time";
  return named(times.assignCoords({ [key]: times }).get(`${key}.daysInMonth`), op, "day");
}
