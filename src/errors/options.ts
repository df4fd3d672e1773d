import { type $ZodShape, type $ZodType, config, type output } from "zod/v4/core";
import { DimwiseError, type ErrorCode, ValidationError } from "./error.js";
import { type Check, is, type Parsed } from "./is.js";
import { explainIssue, PARSING } from "./issues.js";
import { isPlainObject, show } from "./show.js";
import { suggest } from "./suggest.js";

/** Checks the options that the operation `op` was given, and fills in their defaults. */
export type OptionReader<Options> = (op: string, options: unknown) => Options;

/** A schema of classic zod, of zod/mini or of `is`. */
export type AnySchema = $ZodType & Pick<Check<unknown>, "safeParse">;

/**
 * Parses a value with a zod schema, or throws a `ValidationError` that lists every violation.
 *
 * @example
 * const order = validate("savgol: order", is.int().min(0), given);
 */
export function validate<Schema extends AnySchema>(
  subject: string,
  schema: Schema,
  value: unknown,
  code: ErrorCode = "INVALID_ARGUMENT",
): output<Schema> {
  const result = schema.safeParse(value, PARSING);
  if (result.success) return result.data as output<Schema>;
  const issues = result.error.issues.map(explainIssue);
  throw new ValidationError(code, subject, issues, { cause: result.error });
}

/**
 * Builds schemas of objects. zod would otherwise try `eval` as it builds one, which a content
 * security policy reports as a violation. The program's own schemas are not affected.
 *
 * @example
 * const point = withoutEval(() => z.object({ x: z.number() }));
 */
export function withoutEval<Schemas>(build: () => Schemas): Schemas {
  const { jitless } = config();
  config({ jitless: true });
  try {
    return build();
  } finally {
    config({ jitless });
  }
}

/**
 * Declares an operation's options. The shape is a function so that importing builds no schema.
 * An unknown option is an error that suggests the nearest known one.
 *
 * @example
 * const readOptions = defineOptions(() => ({ order: is.int().min(1).default(4) }));
 * const { order } = readOptions("lowpass", options);
 */
export function defineOptions<Shape extends $ZodShape>(
  shape: () => Shape,
): OptionReader<Parsed<Shape>> {
  let known: Shape | undefined;
  let schema: Check<Parsed<Shape>> | undefined;
  let defaults: Parsed<Shape> | undefined;
  return (op, options) => {
    known ??= withoutEval(shape);
    schema ??= is.object(known);
    if (options === undefined) return (defaults ??= validate(op, schema, {}, "INVALID_OPTION"));
    if (!isPlainObject(options)) {
      const message = `${op}: options go in one object, but got ${show(options)}.`;
      throw new DimwiseError(
        "INVALID_OPTION",
        `${message} ${suggest(undefined, Object.keys(known))}`,
      );
    }
    for (const key of Object.keys(options)) {
      if (Object.hasOwn(known, key)) continue;
      const message = `${op}: unknown option ${show(key)}. ${suggest(key, Object.keys(known))}`;
      throw new DimwiseError("INVALID_OPTION", message);
    }
    return validate(op, schema, options, "INVALID_OPTION");
  };
}

/** Refuses an argument that should be a function and is not. */
export function requireFunction(op: string, fn: unknown): void {
  if (typeof fn === "function") return;
  throw new DimwiseError("INVALID_ARGUMENT", `${op}: expected a function, but got ${show(fn)}.`);
}
