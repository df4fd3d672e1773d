import { type DType, floatResult, widthOf } from "../array/dtype.js";
import type { LaneKernel } from "../array/kernel.js";
import { scalarConverter } from "../array/scalar.js";
import { DimwiseError } from "../errors/error.js";
import { requireFunction } from "../errors/options.js";
import { isList, show } from "../errors/show.js";
import { type Along, mapAlong } from "../labels/along.js";
import type { Container } from "../labels/container.js";
import { takesContainers } from "../labels/takes-containers.js";
import type { DimsOf, Many, Reshaped } from "../labels/types.js";
import { requireKeys } from "./define.js";

export interface ApplyAlongOptions<Out extends string = string> extends Omit<
  Along,
  "dim" | "outputDims"
> {
  /**
   * The dimensions of the function's result, with their lengths: `{}` for one number. By default they
   * are the lane's own.
   */
  readonly outputSizes?: Readonly<Record<Out, number>>;
  /** The result's dtype. By default float32 and complex128 are kept, and all else gives float64. */
  readonly dtype?: DType;
}

/**
 * Calls a function on each lane along a dimension, or on each row-major block over several. A lane is
 * a float64 copy, which the function may change and return. Labels, Datasets and trees come for free.
 *
 * @example
 * applyAlong(ds, "time", (lane) => lane.sort());
 * applyAlong(ds, "time", (lane) => lane[lane.length - 1] - lane[0], { outputSizes: {} });
 */
export const applyAlong = takesContainers(
  <X extends Container, const Out extends string = never>(
    x: X,
    dim: Many<DimsOf<X>>,
    fn: (lane: Float64Array, ...others: Float64Array[]) => ArrayLike<number> | number,
    options: ApplyAlongOptions<Out> = {},
  ): Reshaped<X, never, NoInfer<Out>, DType> => {
    const op = "applyAlong";
    requireFunction(op, fn);
    requireKeys(op, options, ["unaligned", "outputSizes", "dtype"]);
    const { outputSizes, dtype } = options;
    const shape = outputSizes && Object.values<number>(outputSizes);
    if (shape && !shape.every((size) => Number.isInteger(size) && size >= 0)) {
      const message = `${op}: outputSizes holds the length of each dimension, but got ${show(outputSizes)}.`;
      throw new DimwiseError("INVALID_OPTION", message);
    }
    const kernel: LaneKernel = {
      name: op,
      dtype: ([first]) => dtype ?? floatResult([first]),
      ...(shape && { shape: () => shape }),
      run(inputs, output) {
        const expected = output.length * widthOf(output.dtype);
        const store =
          floatResult([output.dtype]) === output.dtype ? undefined : scalarConverter(output.dtype);
        for (let k = 0; k < output.count; k++) {
          const [lane, ...others] = inputs.map((input) => input.read(k));
          const result: unknown = fn(lane, ...others);
          const values = (typeof result === "number" ? [result] : result) as ArrayLike<number>;
          if (!isList(values) || values.length !== expected) {
            throw new DimwiseError(
              "SHAPE_MISMATCH",
              `${op}: expected ${expected} numbers for each lane, but the function gave ${show(result)}. ` +
                `Declare another size with outputSizes: { name: length }, or {} for one number.`,
            );
          }
          if (store) for (let i = 0; i < expected; i++) output.set(k, i, store(values[i]));
          else
            output.write(
              k,
              values instanceof Float64Array ? values : Float64Array.from(values, (v) => v ?? NaN),
            );
        }
      },
    };
    const outputDims = outputSizes && Object.keys(outputSizes);
    return mapAlong(op, { kernel, params: null }, x, { ...options, dim, outputDims });
  },
);
