import { parseJson } from "../../containers/dict/json.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";

/** A string, which is passed over; or a code fence, a comment, or a comma with nothing after it. */
const SLACK =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|^```\w*$|\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))|,(?=\s*[\]}])/gm;

/** The value of some text, or the error of its syntax. */
function tryParse(text: string): unknown {
  try {
    return parseJson("JSON", text);
  } catch (error) {
    if (error instanceof DimwiseError && error.code === "INVALID_DATA") return error;
    throw error;
  }
}

const isBroken = (line: string): boolean => /\S/.test(line) && tryParse(line) instanceof Error;

/**
 * Parses JSON, also as people edit it and as loggers write it, with a record to each line. Only the
 * caller can tell that a single line is such a log. It also gives the strict text, with the same lines.
 */
export function parseLeniently(text: string, isLog: boolean): [json: unknown, strict: string] {
  const plain = tryParse(text);
  const isRecord = isLog && /^\s*\{.*\s*$/.test(text);
  if (!(plain instanceof Error) && !isRecord) return [plain, text];
  const tidy = text
    .replace(/\r\n?/g, "\n")
    .replace(SLACK, (match) => (match.startsWith('"') ? match : match.replace(/./g, " ")));
  const firstOfSeveral = /^\s*([{[].*)\n\s*[{[]/.exec(tidy)?.[1];
  if (!isRecord && (!firstOfSeveral || isBroken(firstOfSeveral)))
    return [parseJson("JSON", tidy), tidy];
  const strict = `[${tidy.replace(/[}\]](?=[ \t]*\n\s*[{[])/g, "$&,")}]`;
  const records = tryParse(strict);
  if (!(records instanceof Error)) return [records, strict];
  const lines = tidy.split("\n");
  const bad = lines.findIndex(isBroken);
  if (bad < 0) throw records;
  const message = `line ${bad + 1} is not JSON: ${show(lines[bad])}. Complete it or remove it.`;
  throw new DimwiseError("INVALID_DATA", message, { cause: records });
}
