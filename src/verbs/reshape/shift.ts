import { allocate } from "../../array/dtype.js";
import { replaceAxis } from "../../array/shape.js";
import { broadcastTo, concatenate } from "../../backend/primitives.js";
import { DimwiseError } from "../../errors/error.js";
import { type Check, is } from "../../errors/is.js";
import { defineOptions, validate } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import { type Container, mapFramesAlong } from "../../labels/container.js";
import { type Frame, mapVariables } from "../../labels/frame.js";
import { entriesOf } from "../../labels/input.js";
import { promote, scalarBeside } from "../../labels/promote.js";
import { fillFor, fillValueSchema } from "../../labels/reindex.js";
import { runAlong } from "../../labels/selection.js";
import type { ByDim, Reshaped } from "../../labels/types.js";
import { isValue, type Value } from "../../labels/value.js";
import type { Variable } from "../../labels/variable.js";

const PAD_MODES = ["constant", "edge", "reflect", "symmetric", "wrap"] as const;

export interface ShiftOptions {
  /** The value of the positions left empty; by default a missing one. */
  readonly fillValue?: Value;
}

export interface RollOptions {
  /** Whether the coordinates move with the values. Default `false`. */
  readonly rollCoords?: boolean;
}

export interface PadOptions {
  /** Where the new values come from, as in NumPy. Default `"constant"`. */
  readonly mode?: (typeof PAD_MODES)[number];
  /** The constant, or one for before and one for after; by default a missing value. */
  readonly constantValues?: Value | readonly [Value, Value];
}

const readShift = defineOptions(() => ({ fillValue: fillValueSchema() }));
const readRoll = defineOptions(() => ({ rollCoords: is.boolean().default(false) }));
const readPad = defineOptions(() => ({
  mode: is.oneOf(PAD_MODES).default("constant"),
  constantValues: is
    .custom<Value | [Value, Value]>(
      (v) => isValue(v) || (Array.isArray(v) && v.length === 2 && v.every(isValue)),
      "expected a single value, or [before, after]",
    )
    .optional(),
}));
/** Changes the frames along one dimension after another, each with its own checked amount. */
function mapByDim<Result, Amount>(
  op: string,
  x: Container,
  given: unknown,
  schema: Check<Amount>,
  fn: (frame: Frame, dim: string, amount: Amount) => Frame,
): Result {
  const amounts = entriesOf(op, given).map(
    ([dim, each]) => [dim, validate(`${op}: ${dim}`, schema, each)] as const,
  );
  return mapFramesAlong(
    op,
    x,
    amounts.map(([dim]) => dim),
    (frame) =>
      amounts.reduce((f, [dim, amount]) => (f.sizes.has(dim) ? fn(f, dim, amount) : f), frame),
  );
}

/** The variable between two constant margins, each given as its width and its value. */
function withMargins(
  op: string,
  variable: Variable,
  dim: string,
  margins: [number, Value][],
): Variable {
  const { dims, shape } = variable;
  const axis = dims.indexOf(dim);
  if (axis < 0) return variable;
  const fills = margins.map(([width, value]) =>
    width > 0 ? scalarBeside(value, variable) : variable,
  );
  const [values, ...constants] = promote(op, [variable, ...fills]);
  const [before, after] = margins.map(([width], k) =>
    width > 0 ? [broadcastTo(constants[k].arrayOver(dims), replaceAxis(shape, axis, width))] : [],
  );
  return values.computed(dims, concatenate([...before, values.array, ...after], axis));
}

/**
 * Moves the values along dimensions while the coordinates stay.
 *
 * @example
 * x.subtract(x.shift({ time: 1 }));
 */
export function shift<X extends Container>(
  x: X,
  shifts: ByDim<X, number>,
  options?: ShiftOptions,
): Reshaped<X, never, never, "nullable"> {
  const op = "shift";
  const { fillValue } = readShift(op, options);
  return mapByDim(op, x, shifts, is.int(), (frame, dim, by) => {
    const size = frame.sizeOf(dim);
    const [before, after] = [by, -by].map((n) => Math.min(Math.max(n, 0), size));
    const dataVars = mapVariables(frame.dataVars, (v) => {
      const fill = fillFor(frame, v, fillValue);
      return withMargins(op, runAlong(v, dim, after, size - before), dim, [
        [before, fill],
        [after, fill],
      ]);
    });
    return frame.with({ dataVars });
  });
}

/**
 * Moves the values along dimensions, bringing those that leave one end in at the other.
 *
 * @example
 * x.roll({ lon: 180 }, { rollCoords: true });
 */
export function roll<X extends Container>(
  x: X,
  shifts: ByDim<X, number>,
  options?: RollOptions,
): X {
  const { rollCoords } = readRoll("roll", options);
  return mapByDim("roll", x, shifts, is.int(), (frame, dim, by) => {
    const size = frame.sizeOf(dim);
    const cut = modulo(-by, size);
    if (!cut) return frame;
    const turn = (v: Variable): Variable => {
      if (!v.dims.includes(dim)) return v;
      const parts = [runAlong(v, dim, cut, size).array, runAlong(v, dim, 0, cut).array];
      return v.with({ array: concatenate(parts, v.dims.indexOf(dim)) });
    };
    return rollCoords
      ? frame.map(turn)
      : frame.with({ dataVars: mapVariables(frame.dataVars, turn) });
  });
}

const modulo = (a: number, b: number): number => ((a % b) + b) % b;

/** The position within `size` of them whose value a position outside takes. */
function sourceOf(at: number, size: number, mode: PadOptions["mode"]): number {
  if (mode === "wrap") return modulo(at, size);
  if (mode === "edge" || size === 1) return Math.min(Math.max(at, 0), size - 1);
  const repeats = Number(mode === "symmetric");
  const period = 2 * (size - 1 + repeats);
  const phase = modulo(at, period);
  return phase < size ? phase : period - phase - repeats;
}

/**
 * Extends dimensions at both ends, by one width or by `[before, after]`. Coordinates are extended
 * in the same mode, and in `"constant"` with missing values.
 *
 * @example
 * x.pad({ lon: 1 }, { mode: "wrap" });
 */
export function pad<X extends Container>(
  x: X,
  widths: ByDim<X, number | readonly [number, number]>,
  options?: PadOptions,
): Reshaped<X, never, never, "nullable"> {
  const op = "pad";
  const { mode, constantValues = null } = readPad(op, options);
  if (mode !== "constant" && constantValues !== null) {
    const message = `${op}: constantValues go with the mode "constant", not ${show(mode)}. Remove one.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  const width = is.int().min(0);
  const schema = is.union(
    [width, is.tuple([width, width])],
    "expected a width, or [before, after]",
  );
  const pair = <T>(given: T | [T, T]): T[] => (Array.isArray(given) ? given : [given, given]);
  return mapByDim(op, x, widths, schema, (frame, dim, given) => {
    const [size, [before, after]] = [frame.sizeOf(dim), pair(given)];
    if (mode === "constant") {
      const extend = (v: Variable, [first, last]: Value[]): Variable =>
        withMargins(op, v, dim, [
          [before, fillFor(frame, v, first)],
          [after, fillFor(frame, v, last)],
        ]);
      return frame.with({
        dataVars: mapVariables(frame.dataVars, (v) => extend(v, pair(constantValues))),
        coords: mapVariables(frame.coords, (v) => extend(v, [null, null])),
      });
    }
    if (size === 0 && before + after > 0) {
      const message = `${op}: ${show(dim)} is empty, so it has no values to repeat. Use the mode "constant".`;
      throw new DimwiseError("SHAPE_MISMATCH", message);
    }
    const positions = allocate("float64", before + size + after).map((_, i) =>
      sourceOf(i - before, size, mode),
    );
    return frame.index(new Map([[dim, positions]]));
  });
}
