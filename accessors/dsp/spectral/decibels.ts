import { type Container, type DataArray, DimwiseError, type Reshaped } from "dimwise/core";
import { defineOptions, is, isNumeric, mapNodes, show } from "dimwise/kit";
import { mapNumeric } from "./map-numeric.js";
import { unitsOf } from "./units.js";

export interface DecibelOptions {
  /** The value that is 0 dB, in the data's own units. Default 1. */
  readonly reference?: number | undefined;
  /** Power gives 10 log10, and an amplitude 20 log10 of its size. Complex data must say which it is. */
  readonly quantity?: "power" | "amplitude" | undefined;
}

const readOptions = defineOptions(() => ({
  reference: is.number().positive().default(1),
  quantity: is.oneOf(["power", "amplitude"]).optional(),
}));

/**
 * A power, or an amplitude, in decibels. The units then name the reference, as in "dB re 1 V^2/Hz".
 *
 * @example
 * toDecibels(welch(x));
 * toDecibels(envelope(pressure), { quantity: "amplitude", reference: 20e-6 });
 */
export function toDecibels<X extends Container>(
  x: X,
  options?: DecibelOptions,
): Reshaped<X, never, never, "real"> {
  const op = "toDecibels";
  const { reference, quantity } = readOptions(op, options);
  const convert = (array: DataArray): DataArray => {
    const [units, complex] = [unitsOf(array.attrs), array.dtype === "complex128"];
    const refuse = (code: string, fault: string): never => {
      throw new DimwiseError(
        code,
        `${op}: ${array.name ? show(array.name) : "the array"} ${fault}.`,
      );
    };
    if (!isNumeric(array.dtype)) refuse("WRONG_DTYPE", `is ${array.dtype}. Convert it with astype`);
    if (units?.startsWith("dB"))
      refuse("INVALID_DATA", `is in ${units} already. Leave it as it is`);
    if (complex && !quantity) {
      const advice = `Pass { quantity: "amplitude" } for a transform, or "power" for a csd`;
      refuse("WRONG_DTYPE", `is complex. ${advice}`);
    }
    const size = complex || quantity === "amplitude" ? array.abs() : array;
    const ratio = reference === 1 ? size : size.divide(reference);
    const level = ratio.log10().multiply(quantity === "amplitude" ? 20 : 10);
    const unit = units === undefined || units === "1" ? "" : ` ${units}`;
    return level.assignAttrs({
      units: unit || reference !== 1 ? `dB re ${reference}${unit}` : "dB",
    });
  };
  return mapNodes(op, x, (node) => mapNumeric(node, convert));
}
