import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { type Container, mapFrames } from "../../labels/container.js";
import type { Frame } from "../../labels/frame.js";
import {
  findAll,
  type Indexers,
  isMask,
  type Lookup,
  resolveIndexers,
} from "../../labels/indexers.js";
import { positionsWhere } from "../../labels/presence.js";
import { readIndexers } from "../../labels/select.js";
import { listPositions } from "../../labels/selection.js";
import { Slice } from "../../labels/slice.js";
import type { ByDim } from "../../labels/types.js";
import type { DropOptions } from "../contents.js";
import type { LabelIndexer, PositionIndexer } from "./take.js";

const readDrop = defineOptions(() => ({ errors: is.oneOf(["raise", "ignore"]).optional() }));

function keepOthers(frame: Frame, dim: string, dropped: ReadonlySet<number>): Frame {
  return frame.index(new Map([[dim, positionsWhere(frame.sizeOf(dim), (at) => !dropped.has(at))]]));
}

/** The frame without the positions that one indexer would select. */
function dropSelected(op: string, frame: Frame, indexer: Indexers[number], lookup?: Lookup): Frame {
  const { indexes, points } = resolveIndexers(op, frame, [indexer], lookup);
  for (const [dim, { variable }] of points) indexes.set(dim, variable.data as Float64Array);
  return [...indexes].reduce(
    (rest, [dim, index = []]) => keepOthers(rest, dim, new Set(Array.from(listPositions(index)))),
    frame,
  );
}

/**
 * Removes positions.
 *
 * @example
 * x.dropIsel({ time: [0, -1] });
 */
export function dropIsel<X extends Container>(x: X, indexers: ByDim<X, PositionIndexer>): X {
  const op = "dropIsel";
  const entries = readIndexers(op, x, indexers);
  return mapFrames(op, x, (frame) =>
    entries.reduce((rest, each) => dropSelected(op, rest, each), frame),
  );
}

/**
 * Removes labels, with all their repeats.
 *
 * @example
 * x.dropSel({ station: ["Oslo"], time: "2010-02" });
 */
export function dropSel<X extends Container>(
  x: X,
  indexers: ByDim<X, LabelIndexer>,
  options?: DropOptions,
): X {
  const op = "dropSel";
  const ignoreAbsent = readDrop(op, options).errors === "ignore";
  const entries = readIndexers(op, x, indexers, {});
  const drop = (frame: Frame, [name, indexer]: Indexers[number]): Frame => {
    const labels = frame.coords.get(name);
    if (labels?.dims.length !== 1 || indexer instanceof Slice || isMask(indexer, labels)) {
      return dropSelected(op, frame, [name, indexer], {});
    }
    return keepOthers(frame, labels.dims[0], findAll(op, labels, indexer, {}, { ignoreAbsent }));
  };
  return mapFrames(op, x, (frame) => entries.reduce(drop, frame));
}
