import type { DType } from "../../array/dtype.js";
import type { Container } from "../../labels/container.js";
import type { DimArg, DimsOf, Floating, Reduced } from "../../labels/types.js";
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

  /** The product. */
  prod<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SumOptions,
  ): Reduced<X, A, "float"> {
    return verbs.prod<X, A>(this, dim, options);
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

  /** The median. */
  median<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, "float"> {
    return verbs.median<X, A>(this, dim, options);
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

  /** One quantile or several. */
  quantile<
    X extends Container,
    Q extends number | ArrayLike<number>,
    const A extends DimArg<X> = undefined,
  >(
    this: X,
    q: Q,
    dim?: A,
    options?: verbs.QuantileOptions,
  ): Reduced<X, A, "float", verbs.QuantileDim<Q>> {
    return verbs.quantile<X, Q, A>(this, q, dim, options);
  }

  /** Reduces with a function of the samples. */
  reduce<X extends Container, const A extends DimArg<X> = undefined>(
    this: X,
    fn: verbs.Reducer,
    dim?: A,
  ): Reduced<X, A, "float"> {
    return verbs.reduce<X, A>(this, fn, dim);
  }

  /** The position of the least value. */
  argmin<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, "float64"> {
    return verbs.argmin<X, A>(this, dim, options);
  }

  /** The label of the least value. */
  idxmin<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, DType> {
    return verbs.idxmin<X, A>(this, dim, options);
  }

  /** The position of the greatest value. */
  argmax<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, "float64"> {
    return verbs.argmax<X, A>(this, dim, options);
  }

  /** The label of the greatest value. */
  idxmax<X extends Container, const A extends DimsOf<X> | undefined = undefined>(
    this: X,
    dim?: A,
    options?: verbs.SkipOptions,
  ): Reduced<X, A, DType> {
    return verbs.idxmax<X, A>(this, dim, options);
  }

  /** Running sums. */
  cumsum<X extends Container>(this: X, dim?: DimArg<X>, options?: verbs.SkipOptions): Floating<X> {
    return verbs.cumsum(this, dim, options);
  }

  /** Running products. */
  cumprod<X extends Container>(this: X, dim?: DimArg<X>, options?: verbs.SkipOptions): Floating<X> {
    return verbs.cumprod(this, dim, options);
  }

  /** The sum of products with another object. */
  dot<X extends Container, Y extends Container, const A extends verbs.DotArg<X, Y> = undefined>(
    this: X,
    y: Y,
    options?: A,
  ): verbs.Dotted<X, Y, A> {
    return verbs.dot<X, Y, A>(this, y, options);
  }
}
