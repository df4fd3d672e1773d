import * as z from "zod";
// By name, since reaching it as z.core would keep a bundler from dropping any of zod.
import { $constructor } from "zod/v4/core";
import { type Issue, ValidationError } from "../errors/error.js";
import { explainIssue, PARSING } from "../errors/issues.js";
import { type Container, type ContainerKind, isContainer } from "../labels/container.js";
import { show } from "../errors/show.js";
import { type CommonSpec, MERGED } from "./spec.js";

/** A zod schema of a container, with a type guard and a description. */
export interface ContainerSchema<X, Spec> extends z.ZodType<X, X> {
  /** What the schema was made from. */
  readonly spec: Spec;
  /** Whether the value conforms. */
  is(value: unknown): value is X;
  /** What a conforming object holds, and how to build one. */
  summary(): string;
}

/** What one kind of container adds to the zod type. */
export interface Rules<Spec> {
  readonly kind: ContainerKind;
  /** Checks a spec that a user gave. */
  read(spec: unknown): Spec;
  violations(spec: Spec, x: Container): Issue[];
  /** Builds an object from the arguments of `create`. The schema checks it afterwards. */
  build(spec: Spec, ...args: never[]): Container;
  describe(spec: Spec): string[];
  /** A call of `create`, as an example. */
  usage(spec: Spec): string;
}

interface Definition extends z.core.$ZodTypeDef {
  readonly rules: Rules<object>;
  readonly spec: object;
}

function extendSpec(
  base: CommonSpec & Record<string, unknown>,
  more: CommonSpec & Record<string, unknown>,
): object {
  const merged = MERGED.filter((key) => base[key] && more[key]).map((key) => [
    key,
    { ...(base[key] as object), ...(more[key] as object) },
  ]);
  const attrs = base.attrs && more.attrs && { attrs: z.intersection(base.attrs, more.attrs) };
  return { ...base, ...more, ...Object.fromEntries(merged), ...attrs } as object;
}

/** A type of our own, rather than `z.custom`, so that `refine` and its kin keep the added methods. */
const SchemaType = /* @__PURE__ */ $constructor<z.ZodType, Definition>(
  "DimwiseSchema",
  (schema, definition) => {
    const { rules, spec } = definition;
    const base: { init(schema: z.ZodType, definition: Definition): void } = z.ZodType;
    base.init(schema, definition);
    schema._zod.parse = (payload) => {
      const x: unknown = payload.value;
      const issues =
        isContainer(x) && x.kind === rules.kind
          ? rules.violations(spec, x)
          : [{ path: [], message: `expected a ${rules.kind}, but got ${show(x)}.` }];
      for (const { path, message } of issues)
        payload.issues.push({ code: "custom", path: [...path], message, input: undefined });
      return payload;
    };
    const parse = (value: unknown, context?: z.core.ParseContext<z.core.$ZodIssue>): unknown => {
      const { success, error } = schema.safeParse(value, context);
      if (success) return value;
      const failure = new ValidationError(
        "SCHEMA_VIOLATION",
        `The ${rules.kind} does not fit its schema`,
        error.issues,
        { cause: error },
      );
      // zod knows its errors by this member, so the error is a ZodError as well as a DimwiseError.
      throw Object.defineProperty(failure, "_zod", { value: error._zod });
    };
    const members = {
      spec,
      parse,
      is: (value: unknown) => schema.safeParse(value).success,
      create: (...args: never[]) => parse(rules.build(spec, ...args)),
      extend: (more: Record<string, unknown>) =>
        new SchemaType({ ...definition, spec: extendSpec({ ...spec }, { ...rules.read(more) }) }),
      summary: () => [...rules.describe(spec), `Build one with ${rules.usage(spec)}.`].join("\n"),
    };
    for (const [name, value] of Object.entries(members))
      Object.defineProperty(schema, name, { value, configurable: true });
  },
);

/** The zod schema for a spec. Its static type is the caller's to declare. */
export function makeSchema<Schema, Spec extends object>(
  rules: Rules<Spec>,
  spec: unknown = {},
): Schema {
  return new SchemaType({ type: "custom", rules, spec: rules.read(spec) }) as Schema;
}

export const isZodType = (value: unknown): value is z.ZodType => value instanceof z.ZodType;

/** The violations of any zod schema, under a path. */
export function zodViolations(
  schema: z.ZodType,
  value: unknown,
  path: readonly PropertyKey[],
): Issue[] {
  const { error } = schema.safeParse(value, PARSING);
  return under(path, error?.issues.map(explainIssue) ?? []);
}

export function under(path: readonly PropertyKey[], issues: readonly Issue[]): Issue[] {
  return issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
}
