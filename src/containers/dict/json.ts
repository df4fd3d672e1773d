import { DimwiseError } from "../../errors/error.js";
import { isPlainObject, show } from "../../errors/show.js";

/** Enough for the deepest tree, holding the deepest attrs. */
const MAX_JSON_DEPTH = 1024;

/** A string, which is only passed over; a bracket; or a number that `JSON.parse` would refuse or round. */
const TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|NaN|-?Infinity|(?<![\d.eE+-])-?\d{16,20}(?![\d.eE])/g;

/** The one key of an object that stands in for such a number. */
const STAND_IN = "\0number";

function exactly(text: string): number | bigint {
  const number = Number(text);
  const rounded = Number.isFinite(number) && !Number.isSafeInteger(number);
  return rounded && BigInt(text) >= -(2n ** 63n) && BigInt(text) < 2n ** 64n
    ? BigInt(text)
    : number;
}

function syntaxError(op: string, text: string, cause: unknown): DimwiseError {
  let reason = cause instanceof Error ? cause.message : "";
  try {
    // Parsed again with stand-ins of the same length, so that the position is that in the user's text.
    JSON.parse(
      text.replace(TOKEN, (token) => (/^-?[NI]/.test(token) ? "1".repeat(token.length) : token)),
    );
  } catch (error) {
    reason = (error as Error).message;
  }
  const position = /position (\d+)/.exec(reason);
  const line = position ? `, on line ${text.slice(0, +position[1]).split("\n").length}` : "";
  return new DimwiseError("INVALID_DATA", `${op}: the text is not JSON${line}: ${reason}.`, {
    cause,
  });
}

/** Parses JSON as Python writes it: with bare `NaN` and `Infinity`, and 64-bit integers as bigints. */
export function parseJson(op: string, given: unknown): unknown {
  if (typeof given !== "string") {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: expected JSON text, but got ${show(given)}. For an object, use fromDict.`,
    );
  }
  const text = given.replace(/^\uFEFF/, " ");
  let depth = 0;
  const guarded = text.replace(TOKEN, (token) => {
    if (token === "[" || token === "{") depth++;
    else if (token === "]" || token === "}") depth--;
    else if (!token.startsWith('"')) return JSON.stringify({ [STAND_IN]: token });
    if (depth <= MAX_JSON_DEPTH) return token;
    throw new DimwiseError(
      "LIMIT_EXCEEDED",
      `${op}: the JSON nests more than ${MAX_JSON_DEPTH} levels deep.`,
    );
  });
  const revive = (_: string, value: unknown): unknown =>
    isPlainObject(value) && typeof value[STAND_IN] === "string" ? exactly(value[STAND_IN]) : value;
  try {
    return JSON.parse(guarded, guarded.length === text.length ? undefined : revive);
  } catch (cause) {
    throw syntaxError(op, text, cause);
  }
}
