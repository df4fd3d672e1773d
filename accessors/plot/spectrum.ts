// Spectra are known by their labels alone, so one from a file or another toolkit is treated alike.
import type { DataArray } from "dimwise/core";
import { isReal } from "dimwise/kit";
import { coordOf, extentOf, type Measure, type Quantity } from "./quantity.js";

export const isFrequency = (array: DataArray, dim: string): boolean =>
  dim === "frequency" && isReal(coordOf(array, dim)?.dtype ?? "string");

export const inDecibels = ({ units }: Measure): boolean => units?.startsWith("dB") ?? false;

/** Whether values over frequency are a power or an amplitude, rather than a level, ratio or phase. */
export function isMagnitude(quantity: Quantity): boolean {
  const { units = "", calendar, values } = quantity;
  if (calendar || inDecibels(quantity) || /^(1|%|°|rad|radians?|deg|degrees?)$/.test(units))
    return false;
  const [low, high] = extentOf([values]);
  return low >= 0 && high > 0;
}

/** Decibels to a factor of ten: 10 for a power, which values without units are taken to be, or 20. */
export function decibelsPerDecade(array: DataArray, { units }: Measure): 10 | 20 {
  if (array.dtype === "complex128") return 20;
  return units === undefined || /\^2|\*\*2|²|\/Hz|^[mkµ]?W\b/.test(units) ? 10 : 20;
}
