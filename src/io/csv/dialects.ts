import { layOut, type Layout } from "./layout.js";
import type { CsvOptions } from "./options.js";
import { filled, type Head, type Row, sampleRows, spansTable } from "./sample.js";
import type { Dialect } from "./scanner.js";

/** In order of preference. */
const DIALECTS: readonly Dialect[] = [
  ...["\t", ";", ",", "|", " "].map((delimiter) => ({ delimiter })),
  { delimiter: " ", joinsClock: true },
  { delimiter: "  " },
  { delimiter: "" },
];

/** The merit of even rows under a header that fits, to which their values add up to 1 more. */
const SOUND = 1.5;

/** The share of a row's text that lies in cells which are values. */
function valueShare({ cells, kinds }: Row): number {
  const values = cells.filter((_, k) => kinds[k] !== "string");
  return values.join("").length / cells.join("").length;
}

/** How well a layout explains the file: by even rows, cells that are values, and a header that fits. */
function merit({ dialect: { delimiter }, width, header, body, preamble }: Layout): number {
  const mean = (weigh: (row: Row) => number, ifEmpty: number): number =>
    body.length === 0 ? ifEmpty : body.reduce((sum, row) => sum + weigh(row), 0) / body.length;
  const values = mean(valueShare, 0);
  if (delimiter === "") {
    if (/[,;\t]/.test(header?.source.replace(/^".*"$/, "") ?? "")) return 0.1;
    // Any text is one even column, so this must fall just short in a tie.
    const isName = header && !/ {2}| .* .* /.test(header.source);
    return (isName ? 1 : 0.5) + 1.49 * values;
  }
  if (width < 2 || (delimiter === " " && values === 0)) return 0;
  const even = mean((row) => Number(spansTable(row, width)), 1);
  // Between blanks, an empty cell makes a row short.
  const evenness = delimiter.startsWith(" ") ? 0.5 + 0.5 * even : 0.25 + 0.75 * even;
  const leavesOut = preamble.some((row) => !row.marked);
  return (
    evenness * (1 + values) +
    (header && filled(header) === width ? 0.5 : 0) -
    (leavesOut ? 0.01 : 0)
  );
}

/** Works out how the cells are parted and where the table starts. */
export function findLayout(head: Head, options: CsvOptions): Layout {
  const { delimiter: given, skipRows, maxRows } = options;
  // Told where a table starts and ends, it looks no further than its header, units and rows.
  const most = skipRows === undefined || maxRows === undefined ? undefined : maxRows + 2;
  const occurs = ({ delimiter }: Dialect): boolean =>
    delimiter === "" || head.bytes.includes(delimiter.charCodeAt(0));
  const dialects = DIALECTS.filter((each) =>
    given === undefined ? occurs(each) : each.delimiter[0] === given,
  );
  let best: { layout: Layout; score: number } | undefined;
  for (const dialect of dialects.length > 0 ? dialects : [{ delimiter: given ?? "" }]) {
    // Once a sign parts the cells well, blanks would only split text such as "Site 12".
    // A comma needs a header as proof, since it may be a decimal mark.
    const sign = best?.layout.dialect.delimiter ?? " ";
    const proof = sign === "," ? (best?.layout.header ? SOUND : Infinity) : 1.2;
    if (
      dialect.delimiter.trim() === "" &&
      dialect.delimiter !== "\t" &&
      sign[0] !== " " &&
      (best?.score ?? 0) >= proof
    )
      break;
    const layout = layOut(sampleRows(head, dialect, most), dialect, options);
    const score = merit(layout);
    if (!best || score > best.score) best = { layout, score };
  }
  return (best as { layout: Layout }).layout;
}
