// Arranges Datasets by their labels, as xarray's combine_by_coords does, naming the files at fault.
import type { Dataset } from "../containers/dataset.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { attrsEqual } from "../labels/attrs.js";
import { frameOf, mapFrames } from "../labels/container.js";
import { comparable, coordsEqual } from "../labels/equality.js";
import type { Frame } from "../labels/frame.js";
import { showScalar } from "../labels/show-scalar.js";
import type { Variable } from "../labels/variable.js";
import { computeAll, isChunked } from "../lazy/index.js";
import { concat, type ConcatOptions, merge } from "../verbs/combine.js";
import { omit, pick } from "./cf/attributes.js";
import { variablesOf } from "./cf/prepare.js";

const op = "openMfdataset";

export interface Piece {
  /** The file, or the first of those that it was joined from. */
  readonly name: string;
  readonly dataset: Dataset;
}

export type CombineOptions = Pick<ConcatOptions, "join" | "tolerance" | "compat" | "dataVars">;

const frame = ({ dataset }: Piece): Frame => frameOf(op, dataset);

/** The keys of an encoding that suit only the values that they were chosen for. */
const PACKING = [
  "dtype",
  "_FillValue",
  "missing_value",
  "_Unsigned",
  "scale_factor",
  "add_offset",
  "units",
  "calendar",
];

/** Combines pieces. If that fails, it finds two that clash, to name them. */
function joinPieces(pieces: readonly Piece[], combine: (datasets: Dataset[]) => Dataset): Piece {
  const [first] = pieces;
  try {
    return { name: first.name, dataset: combine(pieces.map(({ dataset }) => dataset)) };
  } catch (cause) {
    if (!(cause instanceof DimwiseError)) throw cause;
    if (pieces.length > 2) for (const other of pieces.slice(1)) joinPieces([first, other], combine);
    const names =
      pieces.length > 2 ? "the files" : `${first.name} and ${pieces[pieces.length - 1].name}`;
    throw new DimwiseError(cause.code, `${op}: ${names} do not fit together. ${cause.message}`, {
      cause,
    });
  }
}

export async function concatPieces(
  given: readonly Piece[],
  dim: string,
  options: CombineOptions,
): Promise<Piece> {
  const pieces: Piece[] = [];
  for (const piece of given) pieces.push(await readyToCompare(piece, dim, options));
  return joinPieces(pieces, (datasets) => {
    const all = datasets.map((each) => variablesOf(frameOf(op, each)));
    const settle = (joined: Variable, name: string): Variable => {
      const copies = all.flatMap((variables) => variables.get(name) ?? []);
      const units = [...new Set(copies.flatMap(({ attrs }) => attrs.units ?? []))];
      if (units.some((each) => !attrsEqual(each, units[0]))) {
        throw new DimwiseError(
          "MERGE_CONFLICT",
          `${show(name)} has the units ${show(units)}. Convert them with { preprocess }.`,
        );
      }
      const { encoding } = copies.at(0) ?? joined;
      const alike =
        copies.length === all.length &&
        copies.every((v) => attrsEqual(pick(v.encoding, PACKING), pick(encoding, PACKING)));
      return joined.with({ encoding: alike ? encoding : omit(encoding, PACKING) });
    };
    return mapFrames<Dataset>(op, concat(datasets, dim, options), (joined) => joined.map(settle));
  });
}

/** Computes the lazy variables that are to be compared, because they do not lie along the dimension. */
async function readyToCompare(
  piece: Piece,
  dim: string,
  { compat, dataVars }: CombineOptions,
): Promise<Piece> {
  const own = frame(piece);
  const compared = (v: Variable, name: string): boolean =>
    !v.dims.includes(dim) && (own.coords.has(name) || (own.sizes.has(dim) && dataVars !== "all"));
  const lazy = [...variablesOf(own)].flatMap(([name, v]) =>
    isChunked(v.array) && compared(v, name) ? [v.array] : [],
  );
  if (compat === "override" || lazy.length === 0) return piece;
  const values = await computeAll(op, lazy, {});
  const settle = (v: Variable): Variable =>
    v.with({ array: values[lazy.findIndex((array) => array === v.array)] ?? v.array });
  return { ...piece, dataset: mapFrames<Dataset>(op, piece.dataset, (each) => each.map(settle)) };
}

function groupBy<T>(items: readonly T[], alike: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.find(([other]) => alike(other, item));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** Puts runs of labels in order, rising unless they fall within the files, and refuses an overlap. */
function inOrder(groups: Piece[][], dim: string): Piece[][] {
  const runs = groups.flatMap((pieces) => {
    const labels = frame(pieces[0]).labelsOf(dim) as Variable;
    const values = Array.from(labels.data as ArrayLike<number>);
    if (values.length === 0) return [];
    const [low, high] = [
      values.reduce((a, b) => (b < a ? b : a)),
      values.reduce((a, b) => (b > a ? b : a)),
    ];
    return [{ pieces, labels, low, high, falls: values[0] > values[values.length - 1] }];
  });
  runs.sort((a, b) => (a.low < b.low ? -1 : Number(a.low > b.low)));
  runs.slice(1).forEach((run, k) => {
    const before = runs[k];
    if (before.high < run.low || !comparable(before.labels, run.labels)) return;
    const [from, to] = [run.low, run.high < before.high ? run.high : before.high].map((end) =>
      showScalar(end, run.labels),
    );
    throw new DimwiseError(
      "MERGE_CONFLICT",
      `${op}: ${before.pieces[0].name} and ${run.pieces[0].name} overlap along ${show(dim)}, from ${from} to ${to}. ` +
        `Trim one with { preprocess }, or join them as they are with { concatDim }.`,
    );
  });
  return (runs.some(({ falls }) => falls) ? runs.reverse() : runs).map(({ pieces }) => pieces);
}

/** Joins pieces that hold the same variables along each dimension in which their labels differ. */
async function tile(pieces: readonly Piece[], options: CombineOptions): Promise<Piece> {
  if (pieces.length === 1) return pieces[0];
  for (const dim of frame(pieces[0]).sizes.keys()) {
    if (!pieces.every((piece) => frame(piece).labelsOf(dim))) continue;
    const labels = (piece: Piece): Variable => frame(piece).labelsOf(dim) as Variable;
    const groups = groupBy(pieces, (a, b) => coordsEqual(labels(a), labels(b)));
    if (groups.length === 1) continue;
    const rows = await Promise.all(inOrder(groups, dim).map((group) => tile(group, options)));
    return concatPieces(rows, dim, options);
  }
  throw new DimwiseError(
    "MERGE_CONFLICT",
    `${op}: ${pieces[0].name} and ${pieces[1].name} overlap: they hold the same variables, and no labels tell them apart. ` +
      `Leave one out, or name a dimension to join them along with { concatDim }.`,
  );
}

export async function combineByLabels(
  pieces: readonly Piece[],
  options: CombineOptions,
): Promise<Piece> {
  const names = (piece: Piece): string[] => [...frame(piece).dataVars.keys()].sort();
  const groups = groupBy(pieces, (a, b) => attrsEqual(names(a), names(b)));
  const tiled = await Promise.all(groups.map((group) => tile(group, options)));
  const { dataVars, ...merging } = options;
  return tiled.length === 1 ? tiled[0] : joinPieces(tiled, (datasets) => merge(datasets, merging));
}
