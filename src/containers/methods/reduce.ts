import type { Container } from "../../labels/container.js";
import type { DimArg, Reduced } from "../../labels/types.js";
import * as verbs from "../../verbs/reduce.js";
import { MathMethods } from "./math.js";

export abstract class ReduceMethods extends MathMethods {
  /** The sum. */
  sum<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SumOptions,
  ): Reduced<X, A, "float"> {
    return verbs.sum<X, A>(this, dim, options);
  }

  /** The mean. */
  mean<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, "float"> {
    return verbs.mean<X, A>(this, dim, options);
  }

  /** The variance. */
  var<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.VarianceOptions,
  ): Reduced<X, A, "real"> {
    return verbs.variance<X, A>(this, dim, options);
  }

  /** The standard deviation. */
  std<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.VarianceOptions,
  ): Reduced<X, A, "real"> {
    return verbs.std<X, A>(this, dim, options);
  }

  /** The least value. */
  min<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, "same"> {
    return verbs.min<X, A>(this, dim, options);
  }

  /** The greatest value. */
  max<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, "same"> {
    return verbs.max<X, A>(this, dim, options);
  }

  /** How many values are not missing. */
  count<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
  ): Reduced<X, A, "float64"> {
    return verbs.count<X, A>(this, dim);
  }

  /** Whether every value is true. */
  all<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
  ): Reduced<X, A, "bool"> {
    return verbs.all<X, A>(this, dim);
  }

  /** Whether some value is true. */
  any<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
  ): Reduced<X, A, "bool"> {
    return verbs.any<X, A>(this, dim);
  }
}
