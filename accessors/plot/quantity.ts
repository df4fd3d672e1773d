// Any array as numbers that can be placed on an axis, with the words that go beside them.
import { type Calendar, type DataArray, DimwiseError } from "dimwise/core";
import { show, showScalar, timeUnit } from "dimwise/kit";

/** What the numbers on an axis stand for. */
export interface Measure {
  readonly name: string;
  readonly units?: string | undefined;
  /** Set if they are instants. */
  readonly calendar?: Calendar | undefined;
  /** Set if they are positions in this list. */
  readonly categories?: readonly string[] | undefined;
  /** Whether they are all whole numbers. */
  readonly whole?: boolean;
  /** Whether they grow downwards, like a depth. */
  readonly downwards?: boolean;
}

export interface Quantity extends Measure {
  /** Row-major. */
  readonly values: ArrayLike<number>;
}

const textOf = (value: unknown): string | undefined =>
  typeof value === "string" && value.trim() !== "" ? value.trim() : undefined;

/** "Air temperature [K]", as xarray writes it. */
export const captionOf = ({ name, units }: Measure): string =>
  units === undefined || units === "1" ? name : `${name} [${units}]`.trimStart();

/** The least and greatest finite values above `floor`; if there are none, the first is the greater. */
export function extentOf(lists: Iterable<ArrayLike<number>>, floor = -Infinity): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!(value > floor && value < Infinity)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

const positions = (length: number): Float64Array => new Float64Array(length).map((_, i) => i);

/** Durations, counted in the largest unit of which they span a few. */
function durations(name: string, ms: Float64Array): Quantity {
  const [low, high] = extentOf([ms]);
  const size = (units: string): number => timeUnit(units) as number;
  const units = ["days", "h", "min", "s"].find((u) => Math.max(-low, high) >= 3 * size(u)) ?? "ms";
  const unit = size(units);
  return { name, units, values: ms.map((value) => value / unit) };
}

export function quantityOf(array: DataArray): Quantity {
  const { attrs, dtype, calendar } = array;
  const name = textOf(attrs.long_name) ?? textOf(attrs.standard_name) ?? array.name ?? "";
  const measure = { name, units: textOf(attrs.units), downwards: attrs.positive === "down" };
  const data = array.data as Float64Array;
  switch (dtype) {
    case "string":
      return {
        name,
        values: positions(array.size),
        categories: Array.from(data, String),
        downwards: true,
      };
    case "datetime":
      return { name, values: data, calendar };
    case "timedelta":
      return durations(name, data);
    case "complex128":
      return { ...measure, name: name && `|${name}|`, values: array.abs().data as Float64Array };
    case "int64":
    case "uint64":
      return { ...measure, values: Float64Array.from(data, Number), whole: true };
    default:
      return { ...measure, values: data, whole: !dtype.startsWith("float") };
  }
}

/** The coordinate of this name, if there is one. */
export const coordOf = (
  { coords }: Pick<DataArray, "coords">,
  name: string,
): DataArray | undefined => (Object.hasOwn(coords, name) ? coords[name] : undefined);

/** The labels of a dimension or a coordinate. A dimension with none counts from 0. */
export function labelsOf(array: DataArray, name: string): Quantity {
  const coord = coordOf(array, name);
  if (coord?.ndim === 1) return quantityOf(coord);
  return { name, values: positions(array.sizes[name]), whole: true };
}

/** One label, for a title or a legend. Without a coordinate it is the position. */
export function labelText(coord: DataArray | undefined, index: number): string {
  if (!coord) return String(index);
  const scalar = coord.variable.dense.at(index);
  if (typeof scalar === "string") return scalar;
  const fraction = coord.dtype === "float64" && !Number.isInteger(scalar);
  return showScalar(fraction ? Number((scalar as number).toPrecision(10)) : scalar, coord.variable);
}

/** "depth = 10 m". */
export function labelTitle(name: string, coord: DataArray | undefined, index: number): string {
  const units = textOf(coord?.attrs.units);
  return `${name} = ${labelText(coord, index)}${units && units !== "1" ? ` ${units}` : ""}`;
}

export function requireDrawable(op: string, array: DataArray): void {
  const what = array.name === undefined ? "the array" : show(array.name);
  if (array.dtype === "string") {
    const message = `${op}: ${what} holds text, but a plot needs numbers or times.`;
    throw new DimwiseError("WRONG_DTYPE", `${message} Convert it with astype.`);
  }
  if (array.ndim === 0) {
    const message = `${op}: ${what} is a single value, but a plot needs a dimension.`;
    throw new DimwiseError("SHAPE_MISMATCH", `${message} Read it with item().`);
  }
}
