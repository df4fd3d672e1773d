import type { $ZodShape } from "zod/v4/core";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { show } from "../../errors/show.js";
import { suggest } from "../../errors/suggest.js";
import { itemsOf } from "../cf/attributes.js";
import { encodingShape, type EncodingOptions } from "../cf/encoding.js";
import type { PreparedGroup } from "../cf/prepare.js";

export interface NetcdfOptions extends EncodingOptions {
  /** For netCDF: the dimensions that other tools may extend. By default those that could be before. */
  readonly unlimitedDims?: string | readonly string[];
}

export const netcdfShape = (): $ZodShape => ({
  ...encodingShape(),
  unlimitedDims: is
    .union([is.string(), is.array(is.string())], "expected a name or a list of names")
    .optional(),
});

/** Refuses an unlimited dimension that no group has. */
export function checkUnlimited(
  groups: Iterable<PreparedGroup>,
  { unlimitedDims = [] }: NetcdfOptions,
): void {
  const known = new Set([...groups].flatMap(({ sizes }) => [...sizes.keys()]));
  const unknown = [unlimitedDims].flat().find((dim) => !known.has(dim));
  if (unknown === undefined) return;
  const message = `unlimitedDims: there is no dimension ${show(unknown)}. ${suggest(unknown, known)}`;
  throw new DimwiseError("UNKNOWN_DIMENSION", message);
}

/** The dimensions of a group that are wanted unlimited. Only such a one can be empty. */
export function unlimitedIn(
  { sizes, encoding }: PreparedGroup,
  { unlimitedDims }: NetcdfOptions,
): string[] {
  const wanted = itemsOf(unlimitedDims ?? encoding.unlimitedDims);
  return [...sizes].filter(([dim, size]) => size === 0 || wanted.includes(dim)).map(([dim]) => dim);
}
