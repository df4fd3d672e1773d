// SciPy's sosfilt and sosfiltfilt, in tiles that stay in the cache.
import type { LaneContext } from "dimwise/core";
import { Lanes } from "dimwise/kit";
import { memoryOf, padLength, type Section } from "../design/sections.js";
import { Cascade, liesAcross, stateSize } from "./cascade.js";
import { defineSignalOperation } from "./signal-operation.js";
import { isWhole, someLanes, someSamples, wholeLanes } from "./views.js";

/** The most samples in a tile, and the number that suits a core's own cache. */
const [LARGE_TILE, SMALL_TILE] = [2 ** 19, 2 ** 15];

/**
 * How many lanes share a tile that is to hold `length` samples of each. Rows are made as wide as will
 * fit, since each one costs a trip to another page of memory.
 */
export function tileWidth(input: Lanes, length: number): number {
  const fitting = (tile: number): number => 2 * Math.floor(tile / 2 / Math.max(length, 256));
  const width = liesAcross(input)
    ? Math.max(120, fitting(LARGE_TILE))
    : Math.max(2, fitting(SMALL_TILE));
  return Math.min(input.count, width);
}

/** Moves the states of some lanes between a tile and a context, whose lanes may have more, or none. */
class Carried {
  readonly #size: number;
  readonly #stride: number;

  constructor(
    private readonly all: Float64Array,
    lanes: number,
    sections: readonly Section[],
  ) {
    [this.#size, this.#stride] = [stateSize(sections), all.length / lanes];
  }

  restore(state: Float64Array, first: number): void {
    const [all, size, stride] = [this.all, this.#size, this.#stride];
    if (stride === 0) return void state.fill(0);
    for (let i = 0, at = first * stride; i < state.length; i += size, at += stride) {
      for (let k = 0; k < size; k++) state[i + k] = all[at + k];
    }
  }

  save(state: Float64Array, first: number): void {
    const [all, size, stride] = [this.all, this.#size, this.#stride];
    if (stride === 0) return;
    for (let i = 0, at = first * stride; i < state.length; i += size, at += stride) {
      for (let k = 0; k < size; k++) all[at + k] = state[i + k];
    }
  }
}

/** Notes the lanes whose last output is not finite: NaN never leaves a recursion. */
function noteSpoilt(state: Float64Array, first: number, count: number, spoilt: Set<number>): void {
  for (let k = 0; k < count; k++) {
    if (!Number.isFinite(state[((k + 1) * state.length) / count - 2])) spoilt.add(first + k);
  }
}

function onePass(
  input: Lanes,
  output: Lanes,
  sections: readonly Section[],
  context: LaneContext,
): Set<number> {
  const width = tileWidth(input, liesAcross(input) ? 0 : input.length);
  const span = Math.min(input.length, Math.max(64, Math.floor(SMALL_TILE / width)));
  const tile = new Cascade(sections, liesAcross(input), width, span, 0);
  const carried = new Carried(context.forward, input.count, sections);
  const spoilt = new Set<number>();
  for (let first = 0; first < input.count; first += width) {
    const count = Math.min(width, input.count - first);
    const [from, to] = [someLanes(input, first, count), someLanes(output, first, count)];
    const state = tile.use(count);
    carried.restore(state, first);
    for (let start = 0; start < input.length; start += span) {
      const end = Math.min(input.length, start + span);
      tile.load(someSamples(from, start, end));
      tile.run(0, end - start, 1, context.start + start);
      if (!context.stateOnly) tile.store(someSamples(to, start, end));
    }
    carried.save(state, first);
    noteSpoilt(state, first, count, spoilt);
  }
  return spoilt;
}

/**
 * Forwards and then backwards. A lane that is longer than a tile is checkpointed: the forward sweep
 * keeps only the state that enters each span, and the backward sweep computes the span again. So no
 * intermediate is stored, and none is rounded to float32. `output` is for the samples from `skip` on.
 */
function twoPasses(
  input: Lanes,
  output: Lanes,
  sections: readonly Section[],
  context: LaneContext,
  skip = 0,
): Set<number> {
  const { length } = input;
  // A sweep that only finds the state visits each span once, so its spans may as well be short.
  const width = tileWidth(input, context.stateOnly && liesAcross(input) ? 0 : length);
  const pad = padLength(sections);
  const room = context.stateOnly ? 2 * SMALL_TILE : LARGE_TILE;
  const spans = Math.ceil(length / Math.max(Math.floor(room / width), 2 * pad + 2));
  const border = (span: number): number => Math.floor((span * length) / spans);
  const opens = (span: number): boolean => span === 0 && context.start === 0;
  const closes = (span: number): boolean =>
    span === spans - 1 && context.start + length === context.total;
  const tile = new Cascade(sections, liesAcross(input), width, Math.ceil(length / spans), pad);
  const forward = new Carried(context.forward, input.count, sections);
  const backward = new Carried(context.backward, input.count, sections);
  const spoilt = new Set<number>();

  const sweepForward = (lanes: Lanes, span: number): void => {
    const n = border(span + 1) - border(span);
    tile.forward(someSamples(lanes, border(span), border(span + 1)), opens(span), closes(span));
    if (closes(span)) tile.run(n, pad, 1);
  };

  const sweepBackward = (lanes: Lanes, span: number): void => {
    const n = border(span + 1) - border(span) + (closes(span) ? pad : 0);
    if (closes(span)) tile.settle(n - 1);
    const start = Math.max(border(span), skip);
    const end = Math.max(start, Math.min(border(span + 1), skip + lanes.length));
    tile.backward(n, someSamples(lanes, start - skip, end - skip), start - border(span));
  };

  for (let first = 0; first < input.count; first += width) {
    const count = Math.min(width, input.count - first);
    const [from, to] = [someLanes(input, first, count), someLanes(output, first, count)];
    const state = tile.use(count);
    const checkpoints: Float64Array[] = [];
    if (!opens(0)) forward.restore(state, first);
    for (let span = 0; span < spans; span++) {
      if (span < spans - 1 && !context.stateOnly) checkpoints.push(state.slice());
      sweepForward(from, span);
    }
    forward.save(state, first);
    noteSpoilt(state, first, count, spoilt);
    if (context.stateOnly) continue;
    if (!closes(spans - 1)) backward.restore(state, first);
    sweepBackward(to, spans - 1);
    for (let span = spans - 2; span >= 0; span--) {
      const returning = state.slice();
      state.set(checkpoints[span]);
      sweepForward(from, span);
      state.set(returning);
      sweepBackward(to, span);
    }
    backward.save(state, first);
  }
  return spoilt;
}

/**
 * Forwards and then backwards, reading each sample about once. The backward pass over a span starts
 * a `margin` beyond it, by which time the filter has forgotten that it did not start at the end.
 */
function lookingAhead(
  input: Lanes,
  output: Lanes,
  sections: readonly Section[],
  span: number,
  margin: number,
): Set<number> {
  const { length } = input;
  const [width, pad] = [tileWidth(input, length), padLength(sections)];
  const tile = new Cascade(sections, liesAcross(input), width, span + margin, pad);
  const spoilt = new Set<number>();
  for (let first = 0; first < input.count; first += width) {
    const count = Math.min(width, input.count - first);
    const [from, to] = [someLanes(input, first, count), someLanes(output, first, count)];
    const state = tile.use(count);
    const onward = state.slice();
    for (let start = 0, closes = false; !closes; start += span) {
      closes = length - start <= span + margin;
      const [n, ahead] = closes ? [length - start, pad] : [span, margin];
      if (start > 0) state.set(onward);
      tile.forward(someSamples(from, start, start + n), start === 0, closes);
      onward.set(state);
      if (!closes) tile.load(someSamples(from, start + n, start + n + ahead), n);
      tile.run(n, ahead, 1);
      tile.settle(n + ahead - 1);
      tile.backward(n + ahead, someSamples(to, start, start + n));
    }
    noteSpoilt(state, first, count, spoilt);
  }
  return spoilt;
}

/** Zero phase over whole lanes, by the quickest way that their length and the filter's memory allow. */
export function thereAndBack(
  input: Lanes,
  output: Lanes,
  sections: readonly Section[],
): Set<number> {
  const { length, count } = input;
  const margin = Math.max(memoryOf(sections), padLength(sections));
  const most = Math.floor(LARGE_TILE / Math.max(2, tileWidth(input, length))) - margin;
  const span = liesAcross(input) ? most : Math.min(most, Math.max(SMALL_TILE, 32 * margin));
  if (span < 4 * margin || length < 2 * span) {
    return twoPasses(input, output, sections, wholeLanes(length));
  }

  // Block-parallel recursion: the halves of a single lane share a vector, and their seam is redone.
  const half = Math.floor(length / 2);
  const halves = (lane: Lanes): Lanes =>
    new Lanes(lane, lane.offset, 2, (length - half) * lane.step, half, lane.step);
  const [from, to] = count === 1 ? [halves(input), halves(output)] : [input, output];
  let spoilt = lookingAhead(from, to, sections, span, margin);
  if (count === 1) {
    const around = someSamples(input, half - 2 * margin, half + 2 * margin + 1);
    const seam = someSamples(output, half - margin, half + margin + 1);
    const found = twoPasses(around, seam, sections, wholeLanes(around.length), margin);
    spoilt = spoilt.size > 0 ? new Set([0]) : found;
  }

  // One recursion over the whole lane would have spread a NaN all along it.
  const missing = new Float64Array(spoilt.size > 0 ? span : 0).fill(NaN);
  for (const lane of spoilt) for (let i = 0; i < length; i += span) output.write(lane, missing, i);
  return spoilt;
}

export interface SectionParams {
  readonly sections: readonly Section[];
  readonly zeroPhase: boolean;
}

export const runSections = defineSignalOperation<SectionParams>({
  name: "dsp.sections",
  minLength: ({ sections, zeroPhase }) => (zeroPhase ? padLength(sections) + 1 : 0),
  carry: ({ sections, zeroPhase }) => ({
    size: stateSize(sections),
    direction: zeroPhase ? "both" : "forward",
  }),
  scratch: (length) => 8 * Math.min(LARGE_TILE, length),
  run(input, output, { sections, zeroPhase }, context) {
    if (!zeroPhase) return onePass(input, output, sections, context);
    if (isWhole(input, context) && !context.stateOnly) return thereAndBack(input, output, sections);
    return twoPasses(input, output, sections, context);
  },
});
