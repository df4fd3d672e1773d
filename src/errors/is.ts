// The few schemas that options need, built on zod's core. Classic zod has every one of its types as a
// method of every other, so a bundle cannot take part of it, and it is five times the size.
import * as zod from "zod/v4/core";

type Schema<T = unknown> = zod.$ZodType<T>;
type Sized = number | string | readonly unknown[];

/** What to report of a value that fails a test. Later tests still run if it says `continue`. */
type Fault = Pick<zod.$ZodRawIssue, "code" | "continue"> & Record<string, unknown>;

const sizeOf = (value: Sized): number => (typeof value === "number" ? value : value.length);

/**
 * A zod schema with the methods that options need. `is` makes them.
 *
 * @example
 * const order: Check<number> = is.int().min(1).default(4);
 */
export class Check<T> {
  readonly _zod: Schema<T>["_zod"];

  /** @internal Use `is`. */
  constructor(private readonly schema: Schema) {
    this._zod = schema._zod as Schema<T>["_zod"];
  }

  get "~standard"(): Schema<T>["~standard"] {
    return this.schema["~standard"] as Schema<T>["~standard"];
  }

  /** The parsed value, or zod's error. */
  safeParse(
    value: unknown,
    context?: zod.ParseContext<zod.$ZodIssue>,
  ): zod.util.SafeParseResult<T> {
    return zod.safeParse<Schema<T>>(this, value, context);
  }

  /** Also takes `undefined`. */
  optional(): Check<T | undefined> {
    return new Check(new zod.$ZodOptional({ type: "optional", innerType: this }));
  }

  /** Also takes `null`. */
  nullable(): Check<T | null> {
    return new Check(new zod.$ZodNullable({ type: "nullable", innerType: this }));
  }

  /** Gives this very value, not a copy, for `undefined`. */
  default(defaultValue: T): Check<T> {
    return new Check(new zod.$ZodDefault({ type: "default", innerType: this, defaultValue }));
  }

  /** Takes only what also passes a test. */
  refine(test: (value: T) => unknown, message: string): Check<T> {
    return narrow(this, test, { code: "custom", message, continue: true });
  }

  /** Sets the least number, or the least length. */
  min<U extends Sized>(this: Check<U>, minimum: number, message?: string): Check<U> {
    const fault = { code: "too_small", minimum, inclusive: true, message, continue: true } as const;
    return narrow(this, (value) => sizeOf(value) >= minimum, fault);
  }

  /** Sets the greatest number, or the greatest length. */
  max<U extends Sized>(this: Check<U>, maximum: number, message?: string): Check<U> {
    const fault = { code: "too_big", maximum, inclusive: true, message, continue: true } as const;
    return narrow(this, (value) => sizeOf(value) <= maximum, fault);
  }

  /** Takes only numbers above zero. */
  positive(this: Check<number>): Check<number> {
    return narrow(this, (value) => value > 0, { code: "too_small", minimum: 0, continue: true });
  }
}

/** The schema, with one more step after its own. */
function followed<T, U>(schema: Schema<T>, step: (payload: zod.ParsePayload<T>) => void): Check<U> {
  const { def } = schema._zod;
  const checks = [...(def.checks ?? []), zod._check(step)];
  return new Check(zod.clone(schema, { ...def, checks }));
}

function narrow<T, U = T>(schema: Schema<T>, test: (value: T) => unknown, fault: Fault): Check<U> {
  return followed(schema, ({ value, issues }) => {
    if (!test(value)) issues.push({ ...fault, input: value } as zod.$ZodRawIssue);
  });
}

const unknown = (): Check<unknown> => new Check(new zod.$ZodUnknown({ type: "unknown" }));

const type = <T>(expected: string, test: (value: unknown) => boolean): Check<T> =>
  narrow(unknown(), test, { code: "invalid_type", expected });

/**
 * Schemas for `defineOptions` and `validate` that keep a bundle small. They mix with zod's own, and
 * mean what zod's do under the same name.
 *
 * @example
 * defineOptions(() => ({ order: is.int().min(1).default(4), dim: is.string().optional() }));
 */
export const is = {
  /** Anything. */
  unknown,
  /** Text. */
  string: (): Check<string> => type("string", (value) => typeof value === "string"),
  /** `true` or `false`. */
  boolean: (): Check<boolean> => type("boolean", (value) => typeof value === "boolean"),
  /** A finite number. */
  number: (): Check<number> => type("number", Number.isFinite),
  /** A whole number within 2^53. */
  int: (): Check<number> =>
    type<number>("int", Number.isInteger).refine(
      Number.isSafeInteger,
      "expected a whole number within 2^53",
    ),
  /** A valid `Date`. */
  date: (): Check<Date> => type("date", (value) => value instanceof Date && !Number.isNaN(+value)),

  /** A `Length` along an axis: a number that is not negative, or a duration. */
  length: (): Check<number | string> =>
    is.custom(
      (value) => typeof value === "string" || (typeof value === "number" && value >= 0),
      'expected a number that is not negative, or a duration such as "2 s"',
    ),

  /** One of these values. */
  oneOf: <const T extends zod.util.Literal>(values: readonly T[], message?: string): Check<T> =>
    narrow(unknown(), (value) => values.includes(value as T), {
      code: "invalid_value",
      values,
      message,
    }),

  /** Whatever passes a test. */
  custom: <T>(test: (value: unknown) => unknown, message: string): Check<T> =>
    narrow(unknown(), test, { code: "custom", message }),

  /** A list of like items. */
  array: <T>(element: Schema<T>, message?: string): Check<T[]> =>
    new Check(new zod.$ZodArray({ type: "array", element, error: () => message })),

  /** A list of one item for each schema. */
  tuple: <T extends unknown[]>(items: { [K in keyof T]: Schema<T[K]> }): Check<T> =>
    new Check(new zod.$ZodTuple({ type: "tuple", items, rest: null })),

  /** An object with these keys. Others are left out of the result. */
  object: <Shape extends zod.$ZodShape>(shape: Shape): Check<Parsed<Shape>> =>
    new Check(new zod.$ZodObject({ type: "object", shape })),

  /** The first of these forms that fits. The message lists them. */
  union: <Form extends Schema>(forms: readonly Form[], message: string): Check<zod.output<Form>> =>
    new Check(new zod.$ZodUnion({ type: "union", options: forms, error: () => message })),

  /** Converts the value, and then checks it. */
  preprocess<T>(convert: (value: unknown) => unknown, out: Schema<T>): Check<T> {
    const converted = followed(unknown(), (payload) => (payload.value = convert(payload.value)));
    return new Check(new zod.$ZodPipe({ type: "pipe", in: converted, out }));
  },
};

/** The object that a shape of schemas gives. */
export type Parsed<Shape extends zod.$ZodShape> = zod.output<zod.$ZodObject<Shape, zod.$strip>>;

/** The shape that reads some options, all of which may be left out. */
export type ShapeOf<Options> = { [K in keyof Options]-?: Check<Options[K]> };
