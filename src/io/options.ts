import type * as z from "zod";
import { defineOptions } from "../errors/options.js";
import { isPlainObject } from "../errors/show.js";
import type { FormatOptions } from "./format.js";

/** Checks the options of a shape, and passes over the rest, which belong to a format. */
export function readCommon<Shape extends z.ZodRawShape>(
  op: string,
  shape: Shape,
  options: unknown,
): z.output<z.ZodObject<Shape>> {
  const known = isPlainObject(options) ? only(shape, options) : options;
  return defineOptions(() => shape)(op, known);
}

/** Checks a format's own options. One that neither shape has is an error. */
export function readOwn(
  op: string,
  common: z.ZodRawShape,
  own: z.ZodRawShape = {},
  options: unknown,
): FormatOptions {
  return only(own, defineOptions(() => ({ ...common, ...own }))(op, options));
}

const only = (shape: z.ZodRawShape, options: FormatOptions): FormatOptions =>
  Object.fromEntries(Object.entries(options).filter(([key]) => Object.hasOwn(shape, key)));
