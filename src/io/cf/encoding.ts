import type { $ZodShape } from "zod/v4/core";
import { DTYPES, type DType, isReal } from "../../array/dtype.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { isPlainObject, show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import { recordOf } from "../options.js";
import { pick } from "./attributes.js";

const COMPRESSIONS = ["none", "zlib", "gzip", "zstd", "blosc"] as const;

type Fill = number | bigint | string;

/** How a netCDF file or a Zarr store holds one variable. The names with underscores are CF's. */
export interface Encoding {
  /** The dtype of the stored numbers. */
  readonly dtype?: DType;
  /** What stands for a missing value. `null` leaves out the NaN that floats have by default. */
  readonly _FillValue?: Fill | null;
  readonly missing_value?: Fill | readonly Fill[];
  readonly scale_factor?: number;
  readonly add_offset?: number;
  /** `"true"` if a signed `dtype` holds unsigned numbers. */
  readonly _Unsigned?: string;
  /** For times, such as `"days since 2000-01-01"`; for durations, such as `"seconds"`. */
  readonly units?: string;
  /** Another spelling of the variable's calendar. */
  readonly calendar?: string;
  /** The length of a stored chunk, for each axis or by dimension. */
  readonly chunks?: readonly number[] | Readonly<Record<string, number>>;
  /** Those that a netCDF-4 file had, which are often too small for Zarr, and so only netCDF follows. */
  readonly chunksizes?: readonly number[] | Readonly<Record<string, number>>;
  /** Likewise for the files of Zarr v3 that hold several chunks each. */
  readonly shards?: readonly number[] | Readonly<Record<string, number>>;
  readonly compression?: (typeof COMPRESSIONS)[number];
  /** The level of compression, from 1 to 9. */
  readonly level?: number;
}

/** The options that netCDF and Zarr share. */
export interface EncodingOptions {
  /** Encodings that replace those of some variables, by name, or by path in a tree. */
  readonly encoding?: Readonly<Record<string, Encoding>>;
  /** For netCDF-4 and Zarr: the compression of every variable that `encoding` gives none. */
  readonly compression?: Encoding["compression"];
}

export const encodingShape = (): $ZodShape => ({
  encoding: is.custom(isPlainObject, "expected encodings by variable name").optional(),
});

export const compressionShape = (): $ZodShape => ({
  compression: is.oneOf(COMPRESSIONS).optional(),
});

function shape(): $ZodShape {
  const fill = is.custom(
    (value) => ["number", "bigint", "string"].includes(typeof value),
    "expected a number or text",
  );
  const number = is.preprocess(Number, is.number());
  const length = is.int().min(1);
  const grid = is.union(
    [is.array(length), recordOf(length)],
    "expected lengths in a list, or by dimension",
  );
  const keys = {
    dtype: is.oneOf(DTYPES.filter((dtype) => isReal(dtype) && dtype !== "bool")),
    _FillValue: fill.nullable(),
    missing_value: is.union([fill, is.array(fill)], "expected a number or text, or a list of them"),
    scale_factor: number.refine((scale) => scale !== 0, "must not be 0"),
    add_offset: number,
    _Unsigned: is.preprocess(String, is.string()),
    units: is.string(),
    calendar: is.string(),
    chunks: grid,
    chunksizes: grid,
    shards: grid,
    compression: is.oneOf(COMPRESSIONS),
    level: is.int().min(1).max(9),
  };
  return Object.fromEntries(Object.entries(keys).map(([key, check]) => [key, check.optional()]));
}

const read = defineOptions(shape);
let known: string[] | undefined;

/** Checks an encoding. A variable's own may hold keys for other formats; one given to `save` may not. */
export function readEncoding(name: string, given: unknown, own: Attrs): Encoding {
  return read(
    `the encoding of ${show(name)}`,
    given ?? pick(own, (known ??= Object.keys(shape()))),
  );
}

/** A grid by dimension, in which form it stays true through selecting and transposing. */
export function gridByDim(
  dims: readonly string[],
  lengths: readonly number[] | undefined,
): Attrs | undefined {
  return lengths?.length
    ? Object.fromEntries(dims.map((dim, axis) => [dim, lengths[axis]]))
    : undefined;
}

/** The lengths of a grid along some dimensions, where it gives them. */
export function lengthsAlong(
  grid: Encoding["chunks"],
  dims: readonly string[],
): (number | undefined)[] {
  if (Array.isArray(grid))
    return dims.map((_, axis) =>
      grid.length === dims.length ? (grid[axis] as number) : undefined,
    );
  const byDim = new Map(Object.entries(grid ?? {}));
  return dims.map((dim) => byDim.get(dim));
}
