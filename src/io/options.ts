import { $ZodRecord, type $ZodShape } from "zod/v4/core";
import { Check, is, type Parsed } from "../errors/is.js";
import { defineOptions } from "../errors/options.js";
import { isPlainObject } from "../errors/show.js";
import type { FormatOptions } from "./format.js";

/** The schema of like values by name. */
export const recordOf = <T>(valueType: Check<T>): Check<Record<string, T>> =>
  new Check(new $ZodRecord({ type: "record", keyType: is.string(), valueType }));

/** Checks the options of a shape, and passes over the rest, which belong to a format. */
export function readCommon<Shape extends $ZodShape>(
  op: string,
  shape: Shape,
  options: unknown,
): Parsed<Shape> {
  const known = isPlainObject(options) ? only(shape, options) : options;
  return defineOptions(() => shape)(op, known);
}

/** Checks a format's own options. One that neither shape has is an error. */
export function readOwn(
  op: string,
  common: $ZodShape,
  own: $ZodShape = {},
  options: unknown,
): FormatOptions {
  return only(own, defineOptions(() => ({ ...common, ...own }))(op, options));
}

const only = (shape: $ZodShape, options: FormatOptions): FormatOptions =>
  Object.fromEntries(Object.entries(options).filter(([key]) => Object.hasOwn(shape, key)));
