import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import { FileError } from "../file-error.js";
import type { Bytes } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import { meansMissing } from "../text/numbers.js";
import { kindOf } from "../text/survey.js";
import type { Collector } from "./collector.js";
import { alignCells, columnSpans } from "./header.js";
import type { Layout } from "./layout.js";
import type { CsvOptions } from "./options.js";
import { isDecoration, isPlainComment, type Row } from "./sample.js";
import { Scanner } from "./scanner.js";

const BLOCK = 1 << 20;

/** Calls a function on each record from some byte on, until it gives false. One block is held at a time. */
async function scan(
  bytes: Bytes,
  offset: number,
  scanner: Scanner,
  signal: AbortSignal | undefined,
  visit: () => boolean,
): Promise<void> {
  let buffer = new Uint8Array(Math.min(BLOCK, bytes.size - offset));
  while (offset < bytes.size) {
    const block = buffer.subarray(0, Math.min(buffer.length, bytes.size - offset));
    await bytes.readInto(block, offset, signal);
    scanner.feed(block, offset + block.length === bytes.size);
    while (scanner.next()) if (!visit()) return;
    offset += scanner.at;
    if (scanner.at === 0) buffer = new Uint8Array(Math.min(2 * buffer.length, bytes.size - offset));
  }
}

/** Whether a record is plainly a row: it has the table's width, and starts as a number does. */
function isUsual({ bytes, starts, ends, count }: Scanner, width: number): boolean {
  const first = bytes[starts[0] + Number(bytes[starts[0]] === 45)];
  return first >= 48 && first <= 57 && count === width && starts[0] < ends[0];
}

/** The rows of data in a file. They may be read more than once, for different columns. */
export class Body {
  rows = 0;
  /** The rows at which lines were passed over, each followed by its line. */
  #jumps: number[] = [];
  #warned = false;
  readonly #spans: Row["spans"];

  constructor(
    readonly source: Source,
    readonly bytes: Bytes,
    readonly layout: Layout,
    readonly options: CsvOptions,
  ) {
    this.#spans = layout.dialect.delimiter.startsWith(" ") ? columnSpans(layout) : [];
  }

  /** Somewhat more than the number of rows, judging by the first ones. */
  get capacity(): number {
    const { body, width } = this.layout;
    if (body.length < 2) return body.length;
    const mean = (body[body.length - 1].offset - body[0].offset) / (body.length - 1);
    const rows = (1.1 * (this.bytes.size - body[0].offset)) / Math.max(mean, width);
    return Math.min(Math.ceil(rows), this.options.maxRows ?? Infinity);
  }

  readonly placeOf = (row: number): string => {
    let k = this.#jumps.length - 2;
    while (k > 0 && this.#jumps[k] > row) k -= 2;
    return `line ${this.#jumps[k + 1] + row - this.#jumps[k]}`;
  };

  /** Gives each collector the cells of the column at its position. */
  async collect(collectors: readonly (Collector | undefined)[]): Promise<void> {
    const { dialect, width, body } = this.layout;
    const { maxRows = Infinity } = this.options;
    if (body.length === 0 || !collectors.some(Boolean)) return;
    const scanner = new Scanner(dialect, body[0].line);
    const inOrder = Array.from({ length: width }, (_, k) => k);
    let footer: { line: number; text: string } | undefined;
    let expected = -1;
    [this.rows, this.#jumps] = [0, []];
    await scan(this.bytes, body[0].offset, scanner, this.source.signal, () => {
      if (this.rows >= maxRows) return false;
      let cells: readonly number[] = inOrder;
      if (!isUsual(scanner, width)) {
        if (this.#isSkipped(scanner)) return true;
        if (this.#isNote(scanner))
          return Boolean((footer ??= { line: scanner.line, text: scanner.text(0) }));
        if (scanner.count !== width) cells = this.#place(scanner, inOrder);
      }
      if (scanner.unclosed)
        this.#fail(
          scanner.line,
          "a quote is opened but never closed. Close it, or get a whole copy of the file.",
        );
      if (footer)
        this.#fail(
          footer.line,
          `expected a row of ${width} cells, but got ${show(footer.text)}. Remove the line, or start it with #.`,
        );
      if (scanner.line !== expected) this.#jumps.push(this.rows, scanner.line);
      expected = scanner.line + 1;
      for (let k = 0; k < width; k++) collectors[k]?.add(scanner, cells[k]);
      this.rows++;
      return true;
    });
    if (footer && !this.#warned) {
      this.#warned = true;
      warn(
        "FOOTER_SKIPPED",
        `${this.source.name}, line ${footer.line}: the text below the table, from ${show(footer.text)} on, is left out.`,
      );
    }
  }

  #fail(line: number, problem: string): never {
    throw new FileError("CORRUPT_FILE", this.source.name, problem, { place: `line ${line}` });
  }

  #isBlankFrom(scanner: Scanner, first: number): boolean {
    for (let k = first; k < scanner.count; k++)
      if (scanner.starts[k] < scanner.ends[k]) return false;
    return true;
  }

  /** Whether the record is empty, a comment or a decoration. */
  #isSkipped(scanner: Scanner): boolean {
    const { width, typed, dialect } = this.layout;
    // In a table of one column, a pair of quotes is the only way to write an empty cell.
    if (this.#isBlankFrom(scanner, 0)) return width > 1 || !scanner.quoted[0];
    if (!scanner.marked) {
      const odd =
        scanner.count !== width || dialect.delimiter[0] === " " || scanner.text(0)[0] === "`";
      return odd && isDecoration(scanner.source());
    }
    if (scanner.count < width || isPlainComment(scanner.source())) return true;
    return typed[0] && !meansMissing(scanner.text(0));
  }

  /** Whether the record is a lone piece of text, where a row would start with a value. */
  #isNote(scanner: Scanner): boolean {
    const { width, typed, dialect } = this.layout;
    if (width === 1 || !typed[0]) return false;
    const alone =
      dialect.delimiter === " " ? scanner.count !== width : this.#isBlankFrom(scanner, 1);
    return alone && /^\p{L}/u.test(scanner.text(0)) && kindOf(scanner.text(0)) === "string";
  }

  /** The cell of each column, in a record with more or fewer than the table has. */
  #place(scanner: Scanner, inOrder: readonly number[]): readonly number[] {
    const { count, line } = scanner;
    const { width, dialect } = this.layout;
    if (count > width && this.#isBlankFrom(scanner, width)) return inOrder;
    const cutShort = scanner.at > scanner.bytes.length;
    const places =
      count < width && !cutShort ? alignCells(scanner.spans(), this.#spans) : undefined;
    if (places) return inOrder.map((k) => places.indexOf(k));
    if (count < width && this.options.ragged) return inOrder.map((k) => (k < count ? k : -1));
    const advice =
      count > width
        ? `Quote any cell that holds ${show(dialect.delimiter)}`
        : `${cutShort ? "The file seems to be cut short. " : ""}To fill short rows with missing values, pass { ragged: true }`;
    return this.#fail(
      line,
      `expected ${width} cells, but got ${count} in ${show(scanner.source())}. ${advice}. If the table was misjudged, pass { delimiter, skipRows, header }.`,
    );
  }
}
