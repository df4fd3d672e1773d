import type { DType } from "dimwise/core";
import { floatResult } from "dimwise/kit";

/** The dtype of a result: float32 for float32 samples whose weights need no more, and else float64. */
export const precision = (dtypes: readonly DType[]): DType =>
  dtypes[0] === "float32" ? floatResult(dtypes) : "float64";
