// zod's findings in our words. Its core comes with no messages.
import type { $ZodIssue, $ZodRawIssue, ParseContext } from "zod/v4/core";
import type { Issue } from "./error.js";
import { show } from "./show.js";
import { suggest } from "./suggest.js";

/** What a value had to be, where the schema has no message of its own. */
function expectation(issue: $ZodRawIssue): string | undefined {
  if (issue.code === "invalid_value") {
    return `expected ${issue.values.map((value) => show(value)).join(" or ")}`;
  }
  if (issue.code !== "too_small" && issue.code !== "too_big") return undefined;
  const [limit, within, beyond] =
    issue.code === "too_small"
      ? [issue.minimum, "at least", "more than"]
      : [issue.maximum, "at most", "less than"];
  const bound = `${issue.exact ? "exactly" : issue.inclusive ? within : beyond} ${limit}`;
  if (typeof issue.input === "number") return `expected ${bound}`;
  const hasLength = typeof issue.input === "string" || Array.isArray(issue.input);
  return hasLength ? `expected a length of ${bound}` : undefined;
}

/** How we parse. zod's compiled parsers need eval, which a content security policy may forbid. */
export const PARSING: ParseContext<$ZodIssue> = {
  reportInput: true,
  jitless: true,
  error: expectation,
};

/** An issue that was found under `PARSING`, with what was given. */
export function explainIssue(issue: $ZodIssue): Issue {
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
