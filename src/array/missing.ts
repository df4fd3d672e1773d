import { type DType, isNullable } from "./dtype.js";
import { type ElementwiseKernel, type ElementwisePlan, registerKernel } from "./kernel.js";
import { isMissing } from "./scalar.js";

/** Whether the dtype's values pass through float64 tiles unchanged. */
export const fitsTiles = (dtype: DType): boolean => !/string|complex|int64/.test(dtype);

/** Whether each value is missing, or with `false` as the parameter, whether it is present. */
export const isnullKernel: ElementwiseKernel<boolean> = registerKernel({
  name: "isnull",
  plan([dtype]: readonly DType[], wanted: boolean): ElementwisePlan {
    if (!fitsTiles(dtype)) return { dtype: "bool", each: (a) => Number(isMissing(a) === wanted) };
    const [yes, no] = [Number(wanted), Number(!wanted)];
    return {
      dtype: "bool",
      loop(out, [a], n) {
        for (let i = 0; i < n; i++) out[i] = a[i] === a[i] ? no : yes;
      },
    };
  },
});

/** The first operand, or where it is missing the second, which has the same dtype. */
export const fillKernel: ElementwiseKernel = registerKernel({
  name: "fillna",
  plan([dtype]: readonly DType[]): ElementwisePlan {
    if (!fitsTiles(dtype)) return { dtype, each: (a, b) => (isMissing(a) ? b : a) };
    return {
      dtype,
      loop(out, [a, b], n) {
        for (let i = 0; i < n; i++) out[i] = a[i] === a[i] ? a[i] : b[i];
      },
    };
  },
});

/** The first operand held to the second, a lower or an upper bound. As in NumPy, NaN spreads. */
export const boundKernel: ElementwiseKernel<"min" | "max"> = registerKernel({
  name: "clip",
  plan([dtype]: readonly DType[], side: "min" | "max"): ElementwisePlan | undefined {
    const lower = side === "min";
    if (!fitsTiles(dtype)) {
      if (isNullable(dtype)) return undefined;
      return { dtype, each: (a, b) => ((a as bigint) < (b as bigint) === lower ? b : a) };
    }
    return {
      dtype,
      loop(out, [a, b], n) {
        for (let i = 0; i < n; i++) out[i] = lower ? Math.max(a[i], b[i]) : Math.min(a[i], b[i]);
      },
    };
  },
});
