import type { DimsOf } from "dimwise/core";
import { type Check, is, type ShapeOf } from "dimwise/kit";

/** Cycles per unit of the axis, or a period such as `"30 days"`. */
export type Frequency = number | string;

/** What to do about NaN in a lane that also has numbers. By default it is an error. */
export type Gaps = "interpolate" | "split" | "propagate";

export interface DimOptions<X = unknown> {
  /** By default the only dimension, else the one named time, else the only one with time labels. */
  readonly dim?: DimsOf<X> | undefined;
}

export interface SamplingOptions<X = unknown> extends DimOptions<X> {
  /** Samples a second, or a `per`. It overrides the coordinate, which then need not be even. */
  readonly sampleRate?: number | undefined;
  /** The unit of time of all frequencies, in and out: with `"day"` they are cycles a day. */
  readonly per?: string | undefined;
}

export interface GapOptions {
  /** Bridge NaNs linearly, work on each run between them alone, or let them spread. */
  readonly gaps?: Gaps | undefined;
}

/** The options that most dsp functions share. */
export interface SignalOptions<X = unknown> extends SamplingOptions<X>, GapOptions {}

export const dimShape = (): ShapeOf<DimOptions> => ({ dim: is.string().optional() });

export const samplingShape = (): ShapeOf<SamplingOptions> => ({
  ...dimShape(),
  sampleRate: is.number().positive().optional(),
  per: is.string().optional(),
});

export const gapShape = (): ShapeOf<GapOptions> => ({
  gaps: is.oneOf(["interpolate", "split", "propagate"]).optional(),
});

export const signalShape = (): ShapeOf<SignalOptions> => ({ ...samplingShape(), ...gapShape() });

/** The options of every function that runs a filter. */
export interface FilterOptions<X = unknown> extends SignalOptions<X> {
  /** Whether to run forwards and then backwards, which squares the gain and delays nothing. Default `true`. */
  readonly zeroPhase?: boolean | undefined;
}

export const filterShape = (): ShapeOf<SignalOptions> & { zeroPhase: Check<boolean> } => ({
  ...signalShape(),
  zeroPhase: is.boolean().default(true),
});
