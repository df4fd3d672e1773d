import { isMissing } from "../../array/scalar.js";
import type { DataArray } from "../../containers/data-array.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { show, showNames } from "../../errors/show.js";
import { selectAcrossNodes } from "../../labels/across-nodes.js";
import { alignFrames } from "../../labels/align.js";
import { type Container, frameOf, nodesOf } from "../../labels/container.js";
import { findArray, requireArray } from "../../labels/find-variable.js";
import type { Frame } from "../../labels/frame.js";
import { valuesNow } from "../../labels/in-memory.js";
import { compareKeys, type Key, LabelIndex } from "../../labels/label-index.js";
import { levelsOf } from "../../labels/levels.js";
import { requireKind } from "../../labels/names.js";
import type { Many } from "../../labels/types.js";

export interface SortbyOptions {
  /** With `false` the order falls, and as in xarray ties are reversed too. Default `true`. */
  readonly ascending?: boolean;
}

const op = "sortby";
const readSortby = defineOptions(() => ({ ascending: is.boolean().default(true) }));

/** The array that a key stands for in the first of the frames that has it. */
function findKey(frames: readonly Frame[], key: string | DataArray): Frame | undefined {
  if (typeof key === "string") return frames.map((frame) => findArray(frame, key)).find(Boolean);
  requireKind(op, key, ["DataArray"]);
  return frameOf(op, key);
}

function dimOfKey(x: Container, key: string | DataArray): string {
  const found = findKey([...nodesOf(op, x).values()], key);
  const { dims } = (found ?? requireArray(op, frameOf(op, x), key as string)).variable;
  if (dims.length === 1) return dims[0];
  const message = `${op}: a key lies along one dimension, but ${show(key)} lies along ${showNames(dims)}.`;
  throw new DimwiseError("SHAPE_MISMATCH", `${message} Select from it, or stack first.`);
}

/** The columns of values by which one key orders the frames: a stacked dimension has one to a level. */
function columnsOf(
  frames: readonly Frame[],
  key: string | DataArray,
  dim: string,
): ArrayLike<Key>[] {
  const levels =
    key === dim && !frames[0].labelsOf(dim) ? [...levelsOf(frames[0], dim).values()] : [];
  const found = findKey(frames, key);
  const variables =
    levels.length > 0 || !found ? levels : [alignFrames(op, [frames[0], found])[1].variable];
  return variables.map(({ array }) => LabelIndex.of(valuesNow(op, "its keys", array)).keys);
}

function orderOf(columns: readonly ArrayLike<Key>[], direction: 1 | -1): number[] {
  return Array.from(columns[0], (_, i) => i).sort((i, j) => {
    for (const keys of columns) {
      const sign = compareKeys(keys[i], keys[j]);
      if (sign !== 0) return isMissing(keys[i]) || isMissing(keys[j]) ? sign : sign * direction;
    }
    return (i - j) * direction;
  });
}

/**
 * Sorts by 1-D variables, coordinates or DataArrays. Among keys along one dimension the first
 * decides and later ones break ties. Ties keep their order, and missing values go last.
 *
 * @example
 * x.sortby("lat");
 * ds.sortby(["year", "name"], { ascending: false });
 */
export function sortby<X extends Container>(
  x: X,
  keys: Many<string | DataArray>,
  options?: SortbyOptions,
): X {
  const { ascending } = readSortby(op, options);
  const all = [keys].flat() as (string | DataArray)[];
  const dims = all.map((key) => dimOfKey(x, key));
  const sortAlong = (y: X, dim: string): X =>
    selectAcrossNodes(op, y, dim, (frames) => {
      const columns = all.flatMap((key, k) => (dims[k] === dim ? columnsOf(frames, key, dim) : []));
      if (columns.length === 0) return undefined;
      const order = orderOf(columns, ascending ? 1 : -1);
      // Labels that already rise or fall, as latitudes do, need only a view.
      const step = order[0] === 0 ? 1 : -1;
      const isRun = order.every((at, i) => at === order[0] + i * step);
      return isRun && order.length > 0 ? { start: order[0], step, length: order.length } : order;
    });
  return [...new Set(dims)].reduce(sortAlong, x);
}
