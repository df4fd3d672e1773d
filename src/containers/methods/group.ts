import type { Container } from "../../labels/container.js";
import type { ByDim, Many, OnlyDims } from "../../labels/types.js";
import type { Value } from "../../labels/value.js";
import * as verbs from "../../verbs/group.js";
import { InterpolateMethods } from "./interpolate.js";

export abstract class GroupMethods extends InterpolateMethods {
  /** Divides by the values of a key, or of several. */
  groupby<X extends Container, const K extends Many<verbs.GroupKey>>(
    this: X,
    key: K,
  ): verbs.Grouped<X, K> {
    return verbs.groupby<X, K>(this, key);
  }

  /** Divides by the bins that a key's values fall into. */
  groupbyBins<X extends Container, const K extends verbs.GroupKey>(
    this: X,
    key: K,
    bins: number | ArrayLike<Value>,
    options?: verbs.BinOptions,
  ): verbs.Binned<X, K> {
    return verbs.groupbyBins<X, K>(this, key, bins, options);
  }

  /** Divides into periods of time. */
  resample<X extends Container, const I extends Readonly<Record<string, string>>>(
    this: X,
    frequency: I,
    options?: verbs.ResampleOptions,
  ): verbs.Resampled<X, I> {
    return verbs.resample<X, I>(this, frequency, options);
  }

  /** Puts a window around each sample. */
  rolling<X extends Container, const I extends ByDim<X, number>>(
    this: X,
    windows: OnlyDims<X, I>,
    options?: verbs.RollingOptions,
  ): verbs.Rolling<X> {
    return verbs.rolling<X, I>(this, windows, options);
  }

  /** Divides into blocks. */
  coarsen<X extends Container, const I extends ByDim<X, number>>(
    this: X,
    windows: OnlyDims<X, I>,
    options?: verbs.CoarsenOptions,
  ): verbs.Coarsen<X> {
    return verbs.coarsen<X, I>(this, windows, options);
  }
}
