import type { Groups } from "../array/groups.js";
import { sizeOf } from "../array/shape.js";
import { chunkSizeOf } from "./grid.js";
import type { Reducing } from "./operation.js";
import { along, chunksOf, linesOf, type Region } from "./region.js";
import type { ListedGroups, Places } from "./states.js";

/** A task takes enough pieces to have a sample for each byte of its states, up to this many. */
const MOST_PIECES = 32;

/** A part of a reduction's operands. */
export interface Piece {
  readonly region: Region;
  /** Its own groups, if the reduction has any. */
  readonly groups?: ListedGroups;
  /** The part of the result's chunk that it bears on, if not all. */
  readonly places?: Places;
}

/** Rising positions, with neighbours joined. */
function runsOf(positions: readonly number[]): Places["runs"] {
  const runs: { start: number; length: number }[] = [];
  for (const start of positions) {
    const last = runs.at(-1);
    if (last && last.start + last.length === start) last.length++;
    else runs.push({ start, length: 1 });
  }
  return runs;
}

/** The part of a region that lies in the groups from `first` up to `last`, if any does. */
function trim(
  region: Region,
  { axis, codes }: Groups,
  place: number,
  [first, last]: readonly number[],
): Piece[] {
  const at = region.origin[axis];
  const isIn = (code: number): boolean => code >= first && code < last;
  const own = codes.subarray(at, at + region.shape[axis]);
  const [start, end] = [own.findIndex(isIn), own.findLastIndex(isIn) + 1];
  if (start < 0) return [];
  const present = [...new Set(own.filter(isIn))].sort((a, b) => a - b);
  const ranks = new Map(present.map((code, rank) => [code, rank]));
  const ranked = Array.from(own.subarray(start, end), (code) => ranks.get(code) ?? -1);
  return [
    {
      region: along(region, axis, at + start, at + end),
      groups: { axis, codes: ranked, count: present.length },
      places: { axis: place, runs: runsOf(present.map((code) => code - first)) },
    },
  ];
}

/**
 * What one chunk of a reduction is made from, in lines that can be done at once. If they are `serial`
 * each piece of a line needs a task of its own, and otherwise a line is the work of one task. They are
 * made as they are needed, since all of them together would grow with the data.
 */
export function piecesOf(
  { axes, groups, derived: { kept, grid, order } }: Reducing,
  { origin, shape }: Region,
  stateBytes: number,
): { lines: Iterable<Iterable<Piece>>; serial: boolean } {
  const extentOf = (d: number): number[] => {
    const k = kept.indexOf(d);
    return [origin[k], origin[k] + shape[k]];
  };
  const pieces = grid.map((borders, d) => {
    const [start, end] = extentOf(d);
    return axes.includes(d) ? borders : borders.filter((at) => at >= start && at <= end);
  });
  const sweep = order?.serial && pieces[order.axis].length > 2 ? order : undefined;

  const piecesIn = (region: Region): Piece[] => {
    if (sizeOf(region.shape) === 0) return [];
    if (groups) return trim(region, groups, kept.indexOf(groups.axis), extentOf(groups.axis));
    if (!sweep || axes.includes(sweep.axis)) return [{ region }];
    const runs = [{ start: region.origin[sweep.axis], length: region.shape[sweep.axis] }];
    return [{ region, places: { axis: kept.indexOf(sweep.axis), runs } }];
  };

  function* piecesAlong(regions: Iterable<Region>): Generator<Piece> {
    for (const region of regions) yield* piecesIn(region);
  }

  function* sweeps(): Generator<Iterable<Piece>> {
    for (const line of linesOf(pieces, sweep)) yield piecesAlong(line);
  }

  function* batches(): Generator<Piece[]> {
    const each = Math.min(Math.ceil(stateBytes / chunkSizeOf(pieces)) || 1, MOST_PIECES);
    let batch: Piece[] = [];
    for (const piece of piecesAlong(chunksOf(pieces))) {
      if (batch.push(piece) < each) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
  }

  return { lines: sweep ? sweeps() : batches(), serial: sweep !== undefined };
}
