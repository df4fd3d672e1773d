import * as z from "zod";
import { DimwiseError, type Issue } from "../errors/error.js";
import { isPlainObject, show } from "../errors/show.js";
import type { Container } from "../labels/container.js";
import type { Attrs } from "../labels/attrs.js";
import type { CommonSpec } from "./spec.js";
import { isZodType, type Rules, under, zodViolations } from "./zod-type.js";

/** Entries by name, each a spec or a whole schema. */
export type Entries<Spec> = Readonly<Record<string, Spec | z.ZodType>>;

export const entriesSchema = (): z.ZodType =>
  z.custom(isPlainObject, "expected an object of names").optional();

/** The parts of a spec's own schema that arrays and Datasets share. */
export function commonShape(): z.ZodRawShape {
  const length = z.int().min(0);
  const range = z.strictObject({ min: length.optional(), max: length.optional() });
  return {
    sizes: z
      .record(z.string(), z.union([length, range], "expected a length or { min, max }"))
      .optional(),
    coords: entriesSchema(),
    attrs: attrsSchema(),
    optional: z.boolean().optional(),
  };
}

export const attrsSchema = (): z.ZodType =>
  z.custom(isZodType, "expected a zod schema, such as z.object({ ... })").optional();

/** Checks the specs among some entries. */
export function readEntries<Spec>(rules: Rules<Spec>, entries: Entries<Spec> = {}): void {
  for (const [name, entry] of Object.entries(entries)) {
    try {
      if (!isZodType(entry)) rules.read(entry);
    } catch (error) {
      if (error instanceof DimwiseError) error.message += ` (In the entry ${show(name)}.)`;
      throw error;
    }
  }
}

/** The spec of an entry, which may be inside a schema, and that inside `optional()`. */
export function specOf<Spec extends CommonSpec>(entry: Spec | z.ZodType): Spec {
  if (!isZodType(entry)) return entry;
  if (entry instanceof z.ZodOptional)
    return { ...specOf<Spec>(entry.unwrap() as z.ZodType), optional: true };
  return ((entry as { spec?: Spec }).spec ?? {}) as Spec;
}

/** The violations of the entries under `key`, given a way to find what each names. */
export function entryViolations<Spec extends CommonSpec>(
  rules: Rules<Spec>,
  key: string,
  entries: Entries<Spec> = {},
  find: (name: string) => Container | undefined,
): Issue[] {
  return Object.entries(entries).flatMap(([name, entry]) => {
    const [found, spec, path] = [find(name), specOf(entry), [key, name]];
    if (found)
      return isZodType(entry)
        ? zodViolations(entry, found, path)
        : under(path, rules.violations(spec, found));
    return spec.optional
      ? []
      : [{ path, message: `missing. Expected ${rules.describe(spec)[0].replace(/^A/, "a")}` }];
  });
}

/** A heading and the indented description of each entry. */
export function describeEntries<Spec extends CommonSpec>(
  rules: Rules<Spec>,
  heading: string,
  entries: Entries<Spec> = {},
): string[] {
  const lines = Object.entries(entries).flatMap(([name, entry]) => {
    const spec = specOf(entry);
    const [first, ...rest] = rules.describe(spec);
    return [
      `  ${name}${spec.optional ? " (optional)" : ""}: ${first}`,
      ...rest.map((line) => `    ${line}`),
    ];
  });
  return lines.length > 0 ? [`${heading}:`, ...lines] : [];
}

function lengthText(size: NonNullable<CommonSpec["sizes"]>[string]): string {
  if (typeof size === "number") return String(size);
  return size.max === undefined ? `at least ${size.min ?? 0}` : `${size.min ?? 0} to ${size.max}`;
}

export function describeSizes({ sizes = {} }: CommonSpec): string[] {
  return Object.entries(sizes).map(([dim, size]) => `${dim} of length ${lengthText(size)}`);
}

export function sizeViolations(
  { sizes = {} }: CommonSpec,
  actual: ReadonlyMap<string, number>,
): Issue[] {
  return Object.entries(sizes).flatMap(([dim, size]) => {
    const { min = 0, max = Infinity } = typeof size === "number" ? { min: size, max: size } : size;
    const length = actual.get(dim);
    if (length !== undefined && length >= min && length <= max) return [];
    const found = length === undefined ? "there is no such dimension" : `got ${length}`;
    return [
      { path: ["sizes", dim], message: `expected the length ${lengthText(size)}, but ${found}.` },
    ];
  });
}

export function attrViolations(spec: Pick<CommonSpec, "attrs">, attrs: Attrs): Issue[] {
  return spec.attrs ? zodViolations(spec.attrs, attrs, ["attrs"]) : [];
}

/** The attrs with the schema's defaults filled in. Faults are left for the check of the whole. */
export function completeAttrs(spec: Pick<CommonSpec, "attrs">, attrs: Attrs = {}): Attrs {
  const parsed: unknown = spec.attrs?.safeParse(attrs, { jitless: true }).data;
  return isPlainObject(parsed) ? { ...parsed, ...attrs } : attrs;
}

function attrFields(schema: unknown): string[] {
  if (schema instanceof z.ZodIntersection)
    return [schema.def.left, schema.def.right].flatMap(attrFields);
  if (!(schema instanceof z.ZodObject)) return ["as its schema says"];
  return Object.entries(schema.shape as Record<string, z.ZodType>).map(([name, field]) => {
    const wrapped = field instanceof z.ZodOptional || field instanceof z.ZodDefault;
    const inner = (wrapped ? field.unwrap() : field) as z.ZodType;
    const choices =
      inner instanceof z.ZodEnum
        ? inner.options
        : inner instanceof z.ZodLiteral
          ? [...inner.values]
          : undefined;
    return `${name}${wrapped ? " (optional)" : ""}: ${choices?.map((each) => show(each)).join(" or ") ?? inner.type}`;
  });
}

export function describeAttrs({ attrs }: Pick<CommonSpec, "attrs">): string[] {
  return attrs ? ["Attributes:", ...attrFields(attrs).map((line) => `  ${line}`)] : [];
}
