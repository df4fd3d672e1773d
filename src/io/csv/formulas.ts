// A spreadsheet runs a cell that starts with one of these signs, unless an apostrophe comes first.
// Text that already has apostrophes there gets one more, so that reading can always take one away.
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Text as it is written, so that a spreadsheet does not run it. */
export const guard = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

/** The text that `guard` was given. */
export const unguard = (text: string): string =>
  text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
