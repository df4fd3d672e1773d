import type { Container } from "../../labels/container.js";
import type {
  ByDim,
  DimsOf,
  Floating,
  Many,
  Named,
  OnlyDims,
  Reshaped,
} from "../../labels/types.js";
import type { Calendar } from "../../time/calendar.js";
import * as verbs from "../../verbs/interpolate.js";
import { CombineMethods } from "./combine.js";

export abstract class InterpolateMethods extends CombineMethods {
  /** The values at other labels. */
  interp<X extends Container, const I extends ByDim<X, verbs.InterpTarget>>(
    this: X,
    targets: OnlyDims<X, I>,
    options?: verbs.InterpOptions,
  ): verbs.Interpolated<X, I> {
    return verbs.interp<X, I>(this, targets, options);
  }

  /** The values at another object's labels. */
  interpLike<X extends Container>(
    this: X,
    other: Container,
    options?: verbs.InterpOptions,
  ): Reshaped<X, never, never, "float" | "same"> {
    return verbs.interpLike(this, other, options);
  }

  /** The derivative along a coordinate. */
  differentiate<X extends Container>(
    this: X,
    coord: string,
    options?: verbs.DifferentiateOptions,
  ): Floating<X> {
    return verbs.differentiate(this, coord, options);
  }

  /** The integral over one coordinate or several, by the trapezoidal rule. */
  integrate<X extends Container, const A extends Many<string>>(
    this: X,
    coord: A,
    options?: verbs.IntegrateOptions,
  ): Reshaped<X, Named<A>, never, "float"> {
    return verbs.integrate(this, coord, options);
  }

  /** Relabels times in another calendar. */
  convertCalendar<X extends Container>(
    this: X,
    calendar: Calendar,
    options?: verbs.ConvertCalendarOptions<DimsOf<X>>,
  ): X {
    return verbs.convertCalendar(this, calendar, options);
  }
}
