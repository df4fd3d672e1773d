import * as z from "zod";
import { DimwiseError, type ErrorCode, type Issue, ValidationError } from "./error.js";
import { isPlainObject, show } from "./show.js";
import { suggest } from "./suggest.js";

/** Checks the options that the operation `op` was given, and fills in their defaults. */
export type OptionReader<Options> = (op: string, options: unknown) => Options;

/** A zod issue in our words. */
export function explainIssue(issue: z.core.$ZodIssue): Issue {
  const { path, input } = issue;
  if (issue.code === "invalid_value" && issue.values.every((value) => typeof value === "string")) {
    return { path, message: `got ${show(input)}. ${suggest(input, issue.values)}` };
  }
  if (issue.code === "invalid_type" && issue.message.startsWith("Invalid input")) {
    const expected = issue.expected === "int" ? "a whole number" : issue.expected;
    return { path, message: `expected ${expected}, but got ${show(input)}.` };
  }
  const given = input === undefined ? "" : ` (got ${show(input)})`;
  return { path, message: `${issue.message}${given}` };
}

/**
 * Parses a value with a zod schema, or throws a `ValidationError` that lists every violation.
 *
 * @example
 * const order = validate("savgol: order", z.int().min(0), given);
 */
export function validate<Schema extends z.ZodType>(
  subject: string,
  schema: Schema,
  value: unknown,
  code: ErrorCode = "INVALID_ARGUMENT",
): z.output<Schema> {
  // zod's compiled parsers need eval, which a content security policy may forbid.
  const result = schema.safeParse(value, { reportInput: true, jitless: true });
  if (result.success) return result.data;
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
  const { jitless } = z.config();
  z.config({ jitless: true });
  try {
    return build();
  } finally {
    z.config({ jitless });
  }
}

/**
 * Declares an operation's options. The shape is a function so that importing builds no schema.
 * An unknown option is an error that suggests the nearest known one.
 *
 * @example
 * const readOptions = defineOptions(() => ({ order: z.int().min(1).default(4) }));
 * const { order } = readOptions("lowpass", options);
 */
export function defineOptions<Shape extends z.ZodRawShape>(
  shape: () => Shape,
): OptionReader<z.output<z.ZodObject<Shape>>> {
  let schema: z.ZodObject<Shape> | undefined;
  let defaults: z.output<z.ZodObject<Shape>> | undefined;
  return (op, options) => {
    schema ??= withoutEval(() => z.object(shape()));
    if (options === undefined) return (defaults ??= validate(op, schema, {}, "INVALID_OPTION"));
    if (!isPlainObject(options)) {
      const message = `${op}: options go in one object, but got ${show(options)}.`;
      throw new DimwiseError("INVALID_OPTION", `${message} ${suggest(undefined, keysOf(schema))}`);
    }
    for (const key of Object.keys(options)) {
      if (Object.hasOwn(schema.shape, key)) continue;
      const message = `${op}: unknown option ${show(key)}. ${suggest(key, keysOf(schema))}`;
      throw new DimwiseError("INVALID_OPTION", message);
    }
    return validate(op, schema, options, "INVALID_OPTION");
  };
}

const keysOf = (schema: z.ZodObject): string[] => Object.keys(schema.shape);

/** Refuses an argument that should be a function and is not. */
export function requireFunction(op: string, fn: unknown): void {
  if (typeof fn === "function") return;
  throw new DimwiseError("INVALID_ARGUMENT", `${op}: expected a function, but got ${show(fn)}.`);
}
