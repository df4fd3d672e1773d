import { isNumeric } from "../../array/dtype.js";
import type { DataArray } from "../../containers/data-array.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { defineOptions, requireFunction } from "../../errors/options.js";
import { showNames } from "../../errors/show.js";
import { alignFrames, joinShape, type JoinOptions } from "../../labels/align.js";
import { type Container, frameOf, requireDims, WRAP, zipFrames } from "../../labels/container.js";
import { namesIn } from "../../labels/find-variable.js";
import { mapVariables } from "../../labels/frame.js";
import { reduceOver, type Statistic } from "../../labels/reduction.js";
import type { Computed, Reshaped } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";
import * as arithmetic from "../arithmetic.js";
import { first, last, type SkipOptions } from "../reduce/statistics.js";
import { type GroupDims, Grouping, type Summarised } from "./grouping.js";
import type { Coder } from "./keys.js";
import { type Partition, partitionBy, partitionNodes } from "./partition.js";
import { asResult, cutter, joinPieces, listPieces } from "./pieces.js";
import { spreadOver } from "./spread.js";
import { summarisePartition, withoutKeys } from "./summarise.js";

/** What the results R of a function of each group or window are joined to. */
export type Joined<R, Add extends string> = R extends Container
  ? Reshaped<R, never, Add, "nullable">
  : DataArray<Add>;

/** How the groups' labels are matched with those of an object that has a value for each. */
export interface GroupJoinOptions extends Pick<JoinOptions, "tolerance"> {
  /** With `"left"`, a group that the other lacks gives missing values and not an error. */
  readonly join?: "exact" | "left";
}

/** The result of arithmetic between the groups of X and a value Y for each. */
export type GroupComputed<X, G extends GroupDims, Y> = Computed<
  X,
  Reshaped<Y, G["add"], never, "nullable">
>;

const readJoin = defineOptions(() => ({
  ...joinShape(),
  join: is.oneOf(["exact", "left"]).optional(),
}));

/** An object divided by the values of some keys. Iterating gives `[label, group]` for each group with samples. */
export class GroupBy<
  X extends Container = Container,
  G extends GroupDims = GroupDims,
  Label = Value,
  Member = X,
> extends Grouping<X, G> {
  protected readonly partitions: ReadonlyMap<string, Partition>;
  readonly #op: string;
  readonly #coder: Coder;
  readonly #several: boolean;

  /** @internal Use `groupby`, `groupbyBins` or `resample`. */
  constructor(op: string, source: X, key: unknown, coder: Coder) {
    super(source);
    const keys: readonly unknown[] = Array.isArray(key) ? key : [key];
    if (keys.length === 0)
      throw new DimwiseError(
        "INVALID_ARGUMENT",
        `${op}: the list of keys is empty. Give one or more.`,
      );
    this.partitions = partitionNodes(op, source, keys, coder);
    this.#op = op;
    this.#coder = coder;
    this.#several = Array.isArray(key);
  }

  protected summarise<Result>(statistic: Statistic, dim: unknown): Result {
    const { op, join = "exact" } = statistic;
    const objects = [this.source, ...(statistic.with ?? [])];
    const named = dim === undefined ? undefined : requireDims(op, dim, ...objects);
    return zipFrames(op, objects, (given, path) => {
      const partition = this.partitions.get(this.source.kind === "DataTree" ? path : "/");
      const grouped = partition?.samples.dims ?? [];
      const dims = named ?? grouped;
      const covered = grouped.filter((name) => dims.includes(name));
      if (partition && covered.length === grouped.length) {
        const frames = alignFrames(op, given, statistic);
        const keys =
          join === "exact"
            ? undefined
            : alignFrames(op, [frames[0], ...partition.keys], { ...statistic, join: "left" });
        return summarisePartition(
          statistic,
          frames,
          keys ? partitionBy(op, keys.slice(1), this.#coder) : partition,
          dims,
        );
      }
      if (covered.length > 0) {
        const message = `${op}: the groups span ${showNames(grouped)}, but dim names only ${showNames(covered)}.`;
        throw new DimwiseError("INVALID_ARGUMENT", `${message} Name all of them, or none.`);
      }
      // Over other dimensions alone, it does not matter which group a sample is in.
      const present = dims.filter((name) => given[0].sizes.has(name));
      if (present.length === 0) return given[0];
      const [x, ...others] = given.map((frame) => this.source[WRAP](frame));
      return frameOf(op, reduceOver(x, { ...statistic, with: others }, present));
    });
  }

  /** The first value of each. */
  first(options?: SkipOptions): Summarised<X, G, undefined, "nullable"> {
    return this.summarise(first(options), undefined);
  }

  /** The last value of each. */
  last(options?: SkipOptions): Summarised<X, G, undefined, "nullable"> {
    return this.summarise(last(options), undefined);
  }

  *[Symbol.iterator](): IterableIterator<[label: Label, group: Member]> {
    const cut = cutter<Member>(this.#op, this.source, this.partitions);
    for (const piece of listPieces(this.partitions)) {
      yield [(this.#several ? piece.label : piece.label[0]) as Label, cut(piece)];
    }
  }

  /**
   * Calls a function on each group. Results that keep the grouped dimension are joined along it, in the
   * samples' order; others are stacked along the groups' labels.
   *
   * @example
   * x.groupby("time.month").apply((month) => month.divide(month.max("time")));
   */
  apply<Args extends unknown[], R extends Container | Value>(
    fn: (group: Member, ...args: Args) => R,
    ...args: Args
  ): Joined<R, G["add"]> {
    const op = `${this.#op}.apply`;
    requireFunction(op, fn);
    const cut = cutter<Member>(op, this.source, this.partitions);
    const pieces = listPieces(this.partitions);
    const results = pieces.map((piece) => asResult(op, this.source, fn(cut(piece), ...args)));
    return joinPieces(op, this.source, this.partitions, pieces, results);
  }

  /** Adds to each sample its group's value. */
  add<Y extends Container>(y: Y, options?: GroupJoinOptions): GroupComputed<X, G, Y> {
    return this.#operate("add", y, options);
  }

  /** Subtracts from each sample its group's value, such as a monthly mean. */
  subtract<Y extends Container>(y: Y, options?: GroupJoinOptions): GroupComputed<X, G, Y> {
    return this.#operate("subtract", y, options);
  }

  /** Multiplies each sample by its group's value. */
  multiply<Y extends Container>(y: Y, options?: GroupJoinOptions): GroupComputed<X, G, Y> {
    return this.#operate("multiply", y, options);
  }

  /** Divides each sample by its group's value. */
  divide<Y extends Container>(y: Y, options?: GroupJoinOptions): GroupComputed<X, G, Y> {
    return this.#operate("divide", y, options);
  }

  #operate<Result>(
    op: "add" | "subtract" | "multiply" | "divide",
    y: Container,
    options: unknown,
  ): Result {
    const join = readJoin(op, options);
    const { source } = this;
    return zipFrames(op, [source, y], ([frame, other], path) => {
      const partition = this.partitions.get(source.kind === "DataTree" ? path : "/");
      if (!partition || (!frame.isArray && frame.dataVars.size === 0)) return frame;
      // A variable that lies along no grouped dimension was never reduced, and passes through.
      const isGrouped = (v: Variable): boolean =>
        v.dims.some((dim) => partition.samples.dims.includes(dim));
      const bare = withoutKeys(frame, partition);
      const grouped = bare.with({
        dataVars: mapVariables(bare.dataVars, (v) => (isGrouped(v) ? v : undefined)),
      });
      if (grouped.dataVars.size === 0) return frame;
      const spread = spreadOver(op, other, partition, join);
      const own = mapVariables(spread.coords, (v, name) =>
        partition.grid.dims.includes(name) && namesIn(frame).includes(name) ? undefined : v,
      );
      const result = frameOf(
        op,
        arithmetic[op](source[WRAP](grouped), source[WRAP](spread.with({ coords: own })), join),
      );
      if (frame.isArray) return result;
      return result.with({
        dataVars: mapVariables(
          frame.dataVars,
          (v, name) =>
            result.dataVars.get(name) ??
            (grouped.dataVars.has(name) && isNumeric(v.dtype) ? undefined : v),
        ),
      });
    });
  }
}
