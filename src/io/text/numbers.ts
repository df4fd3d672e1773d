/** The sign that parts a number's fraction from the rest. */
export type DecimalMark = "." | ",";

const GROUPED = String.raw`[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+|(?:'\d{3})+)|[1-9]\d?(?:,\d\d)+,\d{3}`;
/** With a decimal point. Thousands may be grouped, also as in India; D is Fortran's exponent. */
const NUMBER = new RegExp(
  String.raw`^[+-]?(?:(?:\d+|${GROUPED})(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+|[dD][+-]\d+)?$`,
);
const INFINITY = /^([+-]?)(?:inf|infinity|∞|1\.#inf0*)$/i;
const SYMBOL = / ?([%$€£¥]) ?/;

/** Text with the typographic and full-width forms of signs, spaces and digits made plain. */
export function plainSigns(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .replace(/[！-～]/g, (char) => char.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/\s/g, " ")
    .replaceAll("’", "'");
}

/** The sign of a currency or a percentage that a number is written with. */
export const symbolOf = (text: string): string | undefined => SYMBOL.exec(text)?.[1];

/** A number as people write it, in the spelling that `Number` reads; `undefined` if it is none. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  let plain = plainSigns(text).trim();
  if (!/^[-+(.,$€£¥\d]/.test(plain) || !/\d[.,]? ?[-)%$€£¥]?$/.test(plain)) {
    const infinite = INFINITY.exec(plain);
    return infinite ? `${infinite[1]}Infinity` : undefined;
  }
  if (mark === ",") plain = plain.replace(/[.,]/g, (char) => (char === "." ? "," : "."));
  if (!NUMBER.test(plain)) {
    // Accountants put a negative number in brackets, or its sign last.
    plain = plain.replace(/^\((.*)\)$|^(.*)-$/, "-$1$2");
    plain = plain.replace(/^([+-]?)[$€£¥] ?| ?[%$€£¥]$/, "$1");
    if (!NUMBER.test(plain)) return undefined;
  }
  return plain.replace(/[, ']/g, "").replace(/d/i, "e");
}

export const isNumber = (text: string): boolean =>
  (plainNumber(text, ".") ?? plainNumber(text, ",")) !== undefined;

/** What statistics packages and databases write for no value, in a column of any kind. */
export const NO_VALUE = /^(?:N\/A|n\/a|#N\/A|<NA>|NaN|nan|NaT|NULL|null|\\N)$/;

/** What else stands for no value among numbers or times, with the errors of spreadsheets. */
const NO_NUMBER =
  /^(?:n\.?[ad]\.?|n\/[ad]|-?nan|nat|null|none|nil|missing|[-–—.?*]*|#[a-z/0]+[!?]|#n\/?a|#nv|<na>|\\n|-?1\.#(?:ind|qnan)0*)$/i;

export const meansMissing = (text: string): boolean => NO_NUMBER.test(text.trim());
