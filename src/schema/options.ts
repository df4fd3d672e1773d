// Options that toolkits share with the core, as classic zod schemas.
import * as z from "zod";
import { is } from "../errors/is.js";
import { type JoinOptions, JOINS } from "../labels/align.js";
import type { Length } from "../labels/length.js";
import { toleranceSchema } from "../labels/tolerance.js";

/**
 * The zod schema of a `Length`, for an options object. It is `is.length()` with all of zod's methods.
 *
 * @example
 * defineOptions(() => ({ maxGap: lengthSchema().optional() }));
 */
export function lengthSchema(): z.ZodType<Length> {
  return z.pipe(z.unknown(), is.length());
}

/**
 * The shape of `JoinOptions`, to spread into that of a function's options.
 *
 * @example
 * defineOptions(() => ({ ...joinShape(), lag: z.int().default(0) }));
 */
export function joinShape(): {
  [K in keyof JoinOptions]-?: z.ZodOptional<z.ZodType<JoinOptions[K] & {}>>;
} {
  return {
    join: z.enum(JOINS).optional(),
    tolerance: z.pipe(z.unknown(), toleranceSchema()).optional(),
  };
}
