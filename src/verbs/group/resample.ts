import { is } from "../../errors/is.js";
import { defineOptions } from "../../errors/options.js";
import { matchLabels } from "../../labels/align.js";
import { type Container, frameOf, mapFrames, WRAP } from "../../labels/container.js";
import { Frame } from "../../labels/frame.js";
import { compareKeys, LabelIndex, type Method } from "../../labels/label-index.js";
import { type Length, lengthAlong } from "../../labels/length.js";
import { reindexFrame } from "../../labels/reindex.js";
import type { Reshaped } from "../../labels/types.js";
import type { ValueOf } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";
import { interpLike, type InterpOptions } from "../interpolate.js";
import { GroupBy } from "./groupby.js";
import type { GroupDims } from "./grouping.js";
import { withoutKeys } from "./summarise.js";

export interface UpsampleOptions {
  /** How far from a new time the sample that serves for it may lie. */
  readonly tolerance?: Length;
}

/** X on the labels of its periods. */
export type Upsampled<X, G extends GroupDims> = Reshaped<X, G["drop"], G["add"], "nullable">;

const readUpsample = defineOptions(() => ({ tolerance: is.length().optional() }));

/** An object divided into periods of time. Reductions sample it down; the methods here, up. */
export class Resample<
  X extends Container = Container,
  G extends GroupDims = GroupDims,
> extends GroupBy<X, G, ValueOf["datetime" | "timedelta"]> {
  /** The samples that lie exactly on the periods' labels, and missing values between them. */
  asfreq(): Upsampled<X, G> {
    return this.#fill("asfreq", undefined);
  }

  /** At each label, the latest sample that is not after it. */
  ffill(options?: UpsampleOptions): Upsampled<X, G> {
    return this.#fill("ffill", "pad", options);
  }

  /** At each label, the earliest sample that is not before it. */
  bfill(options?: UpsampleOptions): Upsampled<X, G> {
    return this.#fill("bfill", "backfill", options);
  }

  /** At each label, the nearest sample. */
  nearest(options?: UpsampleOptions): Upsampled<X, G> {
    return this.#fill("nearest", "nearest", options);
  }

  /** At each label, a value between the samples around it, as `interp` gives it. */
  interpolate(method?: InterpOptions["method"]): Reshaped<X, G["drop"], G["add"], "float"> {
    const wrap = (frame: Frame): Container => this.source[WRAP](frame);
    return this.#upsample("interpolate", (frame, _, labels) => {
      const grid = new Frame({ coords: new Map([[labels.dims[0], labels]]) });
      return frameOf("interpolate", interpLike(wrap(frame), wrap(grid), { method }));
    });
  }

  #fill<Result>(op: string, method: Method | undefined, options?: unknown): Result {
    const given = readUpsample(op, options).tolerance;
    return this.#upsample(op, (frame, times, labels) => {
      const tolerance = given === undefined ? given : lengthAlong(`${op}: tolerance`, given, times);
      return reindexFrame(op, frame, labels, matchLabels(op, times, labels, { method, tolerance }));
    });
  }

  /** Maps each node, which `fn` gets along a dimension that its times label in rising order. */
  #upsample<Result>(
    op: string,
    fn: (frame: Frame, times: Variable, labels: Variable) => Frame,
  ): Result {
    return mapFrames(op, this.source, (frame, path) => {
      const partition = this.partitions.get(path);
      if (!partition) return frame;
      const [[dim], [name], [{ variable: times }]] = [
        partition.samples.dims,
        partition.grid.dims,
        partition.keys,
      ];
      const bare = withoutKeys(frame, partition);
      let timed = bare
        .with({ coords: new Map(bare.coords).set(name, times) })
        .map((v) => v.with({ dims: v.dims.map((each) => (each === dim ? name : each)) }));
      const { keys, direction } = LabelIndex.of(times.array);
      if (direction !== 1) {
        const order = Array.from(keys, (_, i) => i).filter((i) => partition.codes[i] >= 0);
        timed = timed.index(new Map([[name, order.sort((i, j) => compareKeys(keys[i], keys[j]))]]));
      }
      return fn(timed, timed.labelsOf(name) as Variable, partition.labels[0]);
    });
  }
}
