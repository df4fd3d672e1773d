import { type DType, isBigInt, isFloat, isReal, type Scalar } from "./dtype.js";
import { type ElementwiseKernel, registerKernel } from "./kernel.js";
import { scalarConverter } from "./scalar.js";

/** Stores values in another dtype. One that it cannot hold is an error; see `scalarConverter`. */
export const convertKernel: ElementwiseKernel<{ dtype: DType }> = registerKernel({
  name: "convert",
  plan([from], { dtype }: { dtype: DType }) {
    const widens = dtype === "float64" || (isFloat(dtype) && !isBigInt(from) && from !== "float64");
    if (widens && isReal(from)) {
      return {
        dtype,
        loop(out, [a], n) {
          for (let i = 0; i < n; i++) out[i] = a[i];
        },
      };
    }
    const convert = scalarConverter(dtype);
    return { dtype, each: (value: Scalar) => convert(value) };
  },
});
