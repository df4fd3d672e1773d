import { ValidationError } from "dimwise";
import { defineOptions, is, joinShape, lengthSchema, readJoin, validate } from "dimwise/kit";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import * as mini from "zod/mini";

const VALUES = [
  ...[undefined, null, true, "", "a", "ab", 1n, () => 1, new Date(0), new Date(NaN)],
  ...[0, -0, 1, -1, 1.5, 3, 4, 2 ** 53 - 1, 2 ** 53, NaN, Infinity, -Infinity],
  ...[[], [1], [1, 2], [1, "a"], [1, 2, 3], [null], Float64Array.of(1)],
  ...[{}, { n: 1 }, { n: undefined }, { n: "a" }, { n: 1, m: 2, other: 3 }],
];

/** Each is built from `is` and from classic zod, which is the reference. */
const FORMS = {
  unknown: (s) => s.unknown(),
  string: (s) => s.string(),
  "a string with a length": (s) => s.string().min(1).max(1),
  boolean: (s) => s.boolean(),
  number: (s) => s.number(),
  positive: (s) => s.number().positive(),
  int: (s) => s.int(),
  "a bounded int": (s) => s.int().min(0).max(3),
  date: (s) => s.date(),
  oneOf: (s) => (s.oneOf ?? s.literal)(["a", 1, Infinity]),
  custom: (s) => s.custom(Array.isArray, "no"),
  refine: (s) => s.number().refine((n) => n % 2, "even"),
  optional: (s) => s.int().optional(),
  nullable: (s) => s.int().nullable(),
  default: (s) => s.int().default(7),
  array: (s) => s.array(s.number()).min(1).max(2),
  tuple: (s) => s.tuple([s.number(), s.string()]),
  union: (s) => s.union([s.int().min(1), s.array(s.int())], "no"),
  preprocess: (s) => s.preprocess((given) => [given].flat(), s.array(s.int())),
  object: (s) => s.object({ n: s.int().optional(), m: s.int().default(5) }),
  "an object with a key that it needs": (s) => s.object({ n: s.int() }),
};

test.each(Object.entries(FORMS))("%s takes and gives what zod's does", (_, make) => {
  for (const value of VALUES) {
    const [ours, theirs] = [is, z].map((s) => make(s).safeParse(value));
    expect([value, ours.success, ours.data]).toStrictEqual([value, theirs.success, theirs.data]);
  }
});

describe.each(Object.entries({ is, zod: z }))("a message about a schema from %s", (_, s: any) => {
  test.each([
    [s.int(), 1.5, "expected a whole number, but got 1.5."],
    [s.string(), 1, "expected string, but got 1."],
    [s.int().min(1), 0, "expected at least 1 (got 0)"],
    [s.number().max(1), 2, "expected at most 1 (got 2)"],
    [s.number().positive(), 0, "expected more than 0 (got 0)"],
    [s.number().min(0, "not below 0"), -1, "not below 0 (got -1)"],
    [s.array(s.int()).min(1), [], "expected a length of at least 1 (got [])"],
    [s.array(s.int()), [1, 0.5], "1: expected a whole number, but got 0.5."],
    [(s.oneOf ?? s.literal)([1, 2]), 3, "expected 1 or 2 (got 3)"],
    [(s.oneOf ?? s.enum)(["up"]), "Up", 'got "Up". Did you mean "up"? The choices are "up".'],
    [s.union([s.int(), s.string()], "expected either"), null, "expected either (got null)"],
  ])("says what was expected and given: %#", (schema, value, message) => {
    expect(() => validate("op", schema, value)).toThrow(`op: ${message}`);
  });
});

test("options mix the schemas of is, zod and zod/mini, and list every fault", () => {
  const read = defineOptions(() => ({
    a: is.int().default(1),
    b: z.string().toUpperCase().optional(),
    c: mini.optional(mini.boolean()),
  }));
  expect(read("op", { b: "x", c: true })).toStrictEqual({ a: 1, b: "X", c: true });
  expect(() => read("op", { a: "", b: 1, c: 1 })).toThrow(/a: .*\n.*b: .*\n.*c: /);
  expect(z.object({ a: is.int().default(1) }).parse({})).toStrictEqual({ a: 1 });
});

test("a failure of a classic schema keeps its ZodError", () => {
  const fail = () => validate("op", z.int(), "a");
  expect(fail).toThrow(ValidationError);
  expect(fail).toThrow(expect.objectContaining({ cause: expect.any(z.ZodError) }));
});

test("lengthSchema and joinShape are classic zod, and agree with is.length and readJoin", () => {
  for (const schema of [lengthSchema().describe("a gap"), is.length()]) {
    const taken = [0, Infinity, "2 s", -1, NaN, null].map((each) => schema.safeParse(each).success);
    expect(taken).toEqual([true, true, true, false, false, false]);
  }
  expect(joinShape().tolerance).toBeInstanceOf(z.ZodOptional);
  for (const read of [defineOptions(joinShape), readJoin]) {
    const options = { join: "inner", tolerance: { time: "1 h" } };
    expect(read("op", options)).toStrictEqual(options);
    expect(() => read("op", { tolerance: -1 })).toThrow("op: tolerance: expected a number");
  }
});
