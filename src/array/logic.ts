import { type DType, isBigInt, isNumeric, isReal, type Scalar } from "./dtype.js";
import { type ElementwiseKernel, type ElementwisePlan, registerKernel } from "./kernel.js";
import { scalarsEqual } from "./scalar.js";
import { VECTOR } from "./vector.js";

type Ordered = number | bigint | string;

/** Which outcomes of comparing two values count as true. Missing values are unordered. */
export type Comparison = Partial<Record<"less" | "equal" | "greater" | "unordered", true>>;

export const compareKernel: ElementwiseKernel<Comparison> = registerKernel({
  name: "compare",
  plan(dtypes: readonly DType[], outcomes: Comparison): ElementwisePlan | undefined {
    const [less, equal, greater, unordered] = [
      outcomes.less,
      outcomes.equal,
      outcomes.greater,
      outcomes.unordered,
    ].map((counts) => (counts ? 1 : 0));
    if (dtypes[0] !== dtypes[1] && !dtypes.every(isNumeric)) return undefined;
    if (dtypes.includes("complex128")) {
      if (less !== greater) return undefined;
      return { dtype: "bool", each: (a, b) => (scalarsEqual(a, b) ? equal : unordered) };
    }
    if (dtypes[0] === "string" || dtypes.some(isBigInt)) {
      const each = (a: Scalar, b: Scalar): number => {
        if (a === null || b === null) return unordered;
        if ((a as Ordered) < (b as Ordered)) return less;
        return (a as Ordered) > (b as Ordered) ? greater : scalarsEqual(a, b) ? equal : unordered;
      };
      return { dtype: "bool", each };
    }
    return {
      dtype: "bool",
      vector: VECTOR.compare + unordered + 2 * less + 4 * greater + 8 * equal,
      loop(out, [a, b], n) {
        for (let i = 0; i < n; i++) {
          out[i] = a[i] < b[i] ? less : a[i] > b[i] ? greater : a[i] === b[i] ? equal : unordered;
        }
      },
    };
  },
});

/** True where from `least` to `most` of the boolean operands are: and, or, xor and not in one. */
export const logicKernel: ElementwiseKernel<{ least: number; most: number }> = registerKernel({
  name: "logic",
  plan(dtypes: readonly DType[], { least, most }: { least: number; most: number }) {
    if (dtypes.some((dtype) => dtype !== "bool")) return undefined;
    return {
      dtype: "bool",
      loop(out, inputs, n) {
        for (let i = 0; i < n; i++) {
          let trues = 0;
          for (const input of inputs) trues += input[i];
          out[i] = Number(trues >= least && trues <= most);
        }
      },
    };
  },
});

/** The second operand where the first is true, and else the third, which has the second's dtype. */
export const whereKernel: ElementwiseKernel = registerKernel({
  name: "where",
  plan([condition, dtype, other]: readonly DType[]): ElementwisePlan | undefined {
    if (!isReal(condition) || dtype !== other) return undefined;
    if (dtype === "string" || dtype === "complex128" || isBigInt(dtype)) {
      return { dtype, each: (test, a, b) => (test ? a : b) };
    }
    return {
      dtype,
      vector: condition === "bool" ? VECTOR.where : undefined,
      loop(out, [test, a, b], n) {
        for (let i = 0; i < n; i++) out[i] = test[i] !== 0 ? a[i] : b[i];
      },
    };
  },
});
