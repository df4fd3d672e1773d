// An axis: first the values that it spans, then, once its length is known, its ticks.
import { dataArray, DimwiseError } from "dimwise/core";
import { show } from "dimwise/kit";
import type { Limits, Options } from "./options.js";
import type { Measure } from "./quantity.js";
import { CHARACTER_WIDTH, fit } from "./text.js";
import { linearTicks, logTicks, type Tick } from "./ticks.js";
import { timeTicks } from "./time-ticks.js";

/** Past this, margins and differences would overflow. */
const LARGEST = 1e300;

export interface Span {
  readonly measure: Measure;
  readonly low: number;
  readonly high: number;
  readonly log: boolean;
  /** Whether `high` is at the left or the bottom. */
  readonly reversed: boolean;
}

export interface Ruler extends Span {
  /** In pixels. */
  readonly length: number;
  readonly ticks: readonly Tick[];
}

/** How far a value lies from `low`, at 0, towards `high`, at 1. */
export function placeOn({ low, high, log }: Span): (value: number) => number {
  if (!log) return (value) => (value - low) / (high - low);
  const [start, length] = [Math.log(low), Math.log(high) - Math.log(low)];
  return (value) => (Math.log(Math.max(0, value)) - start) / length;
}

/** An extent with a margin, given as a share of it. One that is empty or a point gets some room. */
export function widen(
  measure: Measure,
  [low, high]: readonly number[],
  log: boolean,
  margin = 0,
): [number, number] {
  if (!(low <= high)) return log ? [1, 10] : [0, 1];
  if (Math.max(-low, high) > LARGEST) {
    const message = `plot: the values from ${low} to ${high} are too large to draw.`;
    throw new DimwiseError(
      "OUT_OF_RANGE",
      `${message} If they mark missing data, mask them with where.`,
    );
  }
  if (high - low <= 1e-14 * Math.abs(low)) {
    const room = measure.calendar ? 86_400_000 : measure.whole ? 1 : Math.abs(low) / 10 || 1;
    return log ? [low / 2, high * 2] : [low - room, high + room];
  }
  if (!log) return [low - (high - low) * margin, high + (high - low) * margin];
  const factor = Math.exp(Math.min(10, (Math.log(high) - Math.log(low)) * margin));
  return [low / factor || low, high * factor];
}

/** Whether an axis is logarithmic: as the options say, or else as suits the data. */
export function isLog(
  op: string,
  axis: "x" | "y",
  measure: Measure,
  options: Options,
  suits = false,
): boolean {
  const scale = options[`${axis}scale`];
  if (scale === "log" && (measure.calendar ?? measure.categories)) {
    const message = `${op}: ${axis}scale is "log", but ${show(measure.name)} does not hold numbers. Leave it out.`;
    throw new DimwiseError("INVALID_OPTION", message);
  }
  return scale ? scale === "log" : suits && !options[`${axis}lim`]?.some((end) => +end <= 0);
}

function readLimits(what: string, limits: Limits, { calendar }: Measure, log: boolean): number[] {
  const refuse = (expected: string): never => {
    throw new DimwiseError(
      "INVALID_OPTION",
      `${what} is ${show(limits)}, but must be ${expected}.`,
    );
  };
  if (limits.some((end) => (typeof end === "number") === (calendar !== undefined))) {
    refuse(calendar ? "two Dates or ISO 8601 texts on a time axis" : "two numbers");
  }
  const ends = limits.map((end) =>
    typeof end === "number" ? end : Number(dataArray(end, { calendar }).data[0]),
  );
  if (!(Math.abs(ends[1] - ends[0]) > 1e-14 * Math.abs(ends[0]))) refuse("two different values");
  if (log && Math.min(...ends) <= 0) refuse("above zero on a log axis");
  return ends;
}

/** The span of an axis: the limits in the options, or else the extent. */
export function spanOf(
  op: string,
  axis: "x" | "y",
  measure: Measure,
  extent: readonly number[],
  log: boolean,
  options: Options,
): Span {
  const limits = options[`${axis}lim`];
  const [from, to] = limits ? readLimits(`${op}: ${axis}lim`, limits, measure, log) : extent;
  const downwards = !limits && (measure.downwards ?? false);
  const flipped = axis === "y" && !(options.yincrease ?? !downwards);
  return {
    measure,
    low: Math.min(from, to),
    high: Math.max(from, to),
    log,
    reversed: from > to || flipped,
  };
}

function categoryTicks(
  { low, high }: Span,
  names: readonly string[],
  length: number,
  across: boolean,
): Tick[] {
  const longest = names.reduce((most, name) => Math.max(most, name.length), 1);
  const room = across ? Math.min(longest, 12) * CHARACTER_WIDTH + 8 : 14;
  const pitch = length / (high - low);
  const stride = Math.ceil(room / pitch);
  return names.flatMap((name, value) => {
    const due = value % stride === 0 && value >= low && value <= high;
    return due ? [{ value, text: fit(name, across ? stride * pitch : 130) }] : [];
  });
}

function ticksOf(span: Span, length: number, across: boolean): Tick[] {
  const { measure, low, high, log } = span;
  if (measure.categories) return categoryTicks(span, measure.categories, length, across);
  const about = (count: number): Tick[] => {
    if (measure.calendar) return timeTicks(low, high, count, measure.calendar);
    return log ? logTicks(low, high, count) : linearTicks(low, high, count, measure.whole);
  };
  const choose = (room: number): Tick[] => {
    // It takes two ticks to give a scale, even if they are then crowded.
    const count = Math.max(2, length / room);
    const ticks = about(count);
    return ticks.length > 1 ? ticks : about(count + 3);
  };
  if (!across) return choose(32);
  const least = measure.calendar ? 56 : 50;
  const ticks = choose(least);
  const longest = Math.max(0, ...ticks.map(({ text }) => text.split("\n")[0].length));
  const room = longest * CHARACTER_WIDTH + 16;
  return room > least ? choose(room) : ticks;
}

export function rulerOf(span: Span, length: number, across: boolean): Ruler {
  return { ...span, length, ticks: ticksOf(span, length, across) };
}
