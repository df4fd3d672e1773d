// Which kind of chart an array gets, and what each of its dimensions does there.
import { type DataArray, DimwiseError } from "dimwise/core";
import { show, showNames, suggest, timeScaleOf } from "dimwise/kit";
import { PALETTE } from "./colours.js";
import type { Kind, Options } from "./options.js";
import { coordOf } from "./quantity.js";
import { isFrequency } from "./spectrum.js";

/** A dimension on an axis, and the name of the labels that place it. */
export interface Along {
  readonly dim: string;
  readonly labels: string;
}

export interface Roles {
  readonly kind: Kind;
  /** A line has one of these two, a heat map both, and a histogram neither. */
  readonly x?: Along | undefined;
  readonly y?: Along | undefined;
  readonly hue?: string | undefined;
  readonly row?: string | undefined;
  readonly col?: string | undefined;
}

export const COLOUR_OPTIONS = ["cmap", "vmin", "vmax", "robust", "decibels"] as const;

function requireDim(op: string, array: DataArray, role: string, dim?: string): string | undefined {
  if (dim === undefined || array.dims.includes(dim)) return dim;
  const message = `${op}: ${role} is ${show(dim)}, which is not a dimension.`;
  throw new DimwiseError("UNKNOWN_DIMENSION", `${message} ${suggest(dim, array.dims)}`);
}

function along(op: string, array: DataArray, role: string, name?: string): Along | undefined {
  if (name === undefined) return undefined;
  if (array.dims.includes(name)) return { dim: name, labels: name };
  const coord = coordOf(array, name);
  if (coord?.ndim === 1) return { dim: coord.dims[0], labels: name };
  const lists = Object.keys(array.coords).filter((each) => array.coords[each].ndim === 1);
  const message = `${op}: ${role} is ${show(name)}, which is neither a dimension nor a coordinate along one.`;
  const known = [...new Set([...array.dims, ...lists])];
  throw new DimwiseError("UNKNOWN_DIMENSION", `${message} ${suggest(name, known)}`);
}

const isTimeDim = (array: DataArray, dim: string): boolean =>
  /^time$/i.test(dim) || timeScaleOf(coordOf(array, dim)) !== undefined;

/** How strongly custom puts a dimension across the page. */
function acrossness(array: DataArray, dim: string): number {
  if (isFrequency(array, dim)) return -1;
  if (isTimeDim(array, dim)) return 2;
  return /^(x|lon|longitude)$/i.test(dim) ? 1 : 0;
}

function chooseKind(array: DataArray, dims: readonly string[], options: Options): Kind {
  const { x, y, hue } = options;
  if (hue !== undefined || dims.length < 2) return "line";
  if (COLOUR_OPTIONS.some((name) => options[name] !== undefined)) return "heatmap";
  if (x !== undefined && y !== undefined) return "heatmap";
  if (dims.length > 2) return (x ?? y) === undefined ? "histogram" : "heatmap";
  if (isSpectrogram(array, dims)) return "heatmap";
  const [few, many] = dims.map((dim) => array.sizes[dim]).sort((a, b) => a - b);
  if (few > PALETTE.length) return "heatmap";
  const named = dims.filter((dim) => coordOf(array, dim)?.dtype === "string").length === 1;
  return many > PALETTE.length || named || dims.some((dim) => isTimeDim(array, dim))
    ? "line"
    : "heatmap";
}

const isSpectrogram = (array: DataArray, dims: readonly string[]): boolean =>
  dims.some((dim) => isFrequency(array, dim)) && dims.some((dim) => isTimeDim(array, dim));

/** The dimension that lines run along. Frequency comes first and text last. */
function lineDim(array: DataArray, dims: readonly string[]): string {
  const rank = (dim: string): number => {
    if (isFrequency(array, dim)) return Infinity;
    const long = array.sizes[dim] > PALETTE.length;
    const kind = isTimeDim(array, dim) ? 2 : coordOf(array, dim)?.dtype === "string" ? 0 : 1;
    return (long ? 3 : 0) + kind;
  };
  return dims.toSorted((a, b) => rank(b) - rank(a) || array.sizes[b] - array.sizes[a])[0];
}

export function assignRoles(
  op: string,
  array: DataArray,
  asked: Kind | undefined,
  options: Options,
): Roles {
  let [x, y] = [along(op, array, "x", options.x), along(op, array, "y", options.y)];
  let [hue, row] = [
    requireDim(op, array, "hue", options.hue),
    requireDim(op, array, "row", options.row),
  ];
  const col = requireDim(op, array, "col", options.col);
  const taken = [x?.dim, y?.dim, hue, row, col].filter((dim) => dim !== undefined);
  const twice = taken.find((dim, i) => taken.indexOf(dim) !== i);
  if (twice !== undefined) {
    const message = `${op}: ${show(twice)} is given for two of x, y, hue, row and col. Give it once.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }

  // A dimension of length 1 gets an axis only if nothing else can.
  const placed = [x?.dim, y?.dim].filter((dim) => dim !== undefined);
  const spare = array.dims.filter((dim) => !taken.includes(dim));
  let free = spare.filter((dim) => array.sizes[dim] !== 1);
  const least = asked === "heatmap" ? 2 : 1;
  for (const dim of spare.toReversed()) {
    if (placed.length + free.length < least && !free.includes(dim)) free.unshift(dim);
  }

  // The channels of a spectrogram each get a row.
  const channels = free.filter((dim) => !isFrequency(array, dim) && !isTimeDim(array, dim));
  if (!asked && taken.length === 0 && free.length === 3 && channels.length === 1) {
    if (isSpectrogram(array, free))
      [row, free] = [channels[0], free.filter((dim) => dim !== channels[0])];
  }

  const dims = [...placed, ...free];
  const kind = asked ?? chooseKind(array, dims, options);
  if (kind === "histogram") return { kind, hue, row, col };

  const [fewest, most] = kind === "heatmap" ? [2, 2] : [1, hue === undefined ? 2 : 1];
  if (dims.length < fewest || dims.length > most) {
    const needs =
      kind === "heatmap" ? "a heat map needs two dimensions" : "a line runs along one dimension";
    const advice =
      dims.length > most
        ? "Give some to row or col, or select or reduce them."
        : "Ask for another kind of plot, or for fewer facets.";
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `${op}: ${needs}, but ${showNames(dims)} are left to draw. ${advice}`,
    );
  }
  const own = (dim: string): Along => ({ dim, labels: dim });
  if (kind === "heatmap") {
    free.sort((a, b) => acrossness(array, a) - acrossness(array, b));
    x ??= own(free.pop() as string);
    y ??= own(free.pop() as string);
    return { kind, x, y, row, col };
  }
  if (x && y) {
    const message = `${op}: a line has its values on one axis, so give x or y, not both.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  if (!y) x ??= own(lineDim(array, free));
  hue ??= free.find((dim) => dim !== x?.dim);
  return { kind, x, y, hue, row, col };
}
