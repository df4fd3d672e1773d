import { viewFields } from "../source/bytes.js";

const [TAB, LF, CR, SPACE, QUOTE] = [9, 10, 13, 32, 34];
const [HASH, PERCENT, DOS_END] = [35, 37, 26];

/** How the cells of a line are parted. */
export interface Dialect {
  /** One character; or one space for any run of blanks, two for a run of at least two; or none. */
  readonly delimiter: string;
  /** Between blanks: whether a date and the clock after it are one cell. */
  readonly joinsClock?: boolean;
}

const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;
const opensBracket = (byte: number): boolean => byte === 40 || byte === 91;

/** Whether one of four bytes is the delimiter, or is no higher than CR: subtracting then borrows. */
function mayEndCell(word: number, delimiter: number): boolean {
  const other = word ^ Math.imul(delimiter, 0x01010101);
  return ((((word - 0x0e0e0e0e) & ~word) | ((other - 0x01010101) & ~other)) & 0x80808080) !== 0;
}

/**
 * Splits UTF-8 into records and cells, as RFC 4180 has it, but with any line ends and with padding
 * around cells. It marks where each cell lies, and makes a string only when asked for one.
 */
export class Scanner {
  bytes: Uint8Array = new Uint8Array();
  /** The same bytes, to be read four at a time. */
  words = viewFields(this.bytes);
  /** Where the next record starts. */
  at = 0;
  /** The current record: where it starts, on which line, and how many cells it has. */
  start = 0;
  line = 0;
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly quoted: boolean[] = [];
  /** Whether the current record opens a quote that the file never closes. */
  unclosed = false;
  #nextLine: number;
  #final = false;
  readonly #delimiter: number;
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  /** Recent short cells by hash, so that a repeated one is decoded and stored once. */
  readonly #recent = new Array<string>(1024).fill("");

  constructor(
    readonly dialect: Dialect,
    line = 1,
  ) {
    this.#delimiter = dialect.delimiter ? dialect.delimiter.charCodeAt(0) : LF;
    this.#nextLine = line;
  }

  /** Gives it bytes that start with a record, and says whether they run to the end of the file. */
  feed(bytes: Uint8Array, final: boolean): this {
    [this.bytes, this.words, this.at, this.#final] = [bytes, viewFields(bytes), 0, final];
    return this;
  }

  /** Whether the current record starts as a comment does. */
  get marked(): boolean {
    const first = this.bytes[this.starts[0]];
    return (first === HASH || first === PERCENT) && !this.quoted[0];
  }

  /** Moves to the next record, unless the bytes hold no whole one. */
  next(): boolean {
    const { bytes, words, starts, ends, quoted } = this;
    const delimiter = this.#delimiter;
    const size = bytes.length;
    let at = this.at;
    let count = 0;
    let breaks = 0;
    if (at >= size) return false;
    this.unclosed = false;
    for (; ; at++) {
      while (at < size && (bytes[at] === SPACE || (bytes[at] === TAB && delimiter !== TAB))) at++;
      let start = at;
      let end =
        at < size && bytes[at] === QUOTE ? this.#closingQuote(at, count > 0 && this.marked) : -1;
      if (end === size) return false;
      quoted[count] = end >= 0;
      if (end >= 0) {
        for (start++; at < end; at++) {
          if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) breaks++;
        }
      }
      if (delimiter === SPACE) at = this.#endOfWord(at);
      else {
        while (at + 4 <= size && !mayEndCell(words.getInt32(at, true), delimiter)) at += 4;
        for (; at < size; at++) {
          const byte = bytes[at];
          if (byte === delimiter || (byte <= CR && (byte === LF || byte === CR))) break;
        }
      }
      if (end < 0) {
        end = at;
        while (end > start && bytes[end - 1] <= SPACE && isPadding(bytes[end - 1])) end--;
      }
      starts[count] = start;
      ends[count++] = end;
      if (at >= size || bytes[at] === LF || bytes[at] === CR) break;
    }
    if (!this.#final && at + 1 >= size) return false;
    if (delimiter === SPACE && count > 1 && this.isEmpty(count - 1)) count--;
    this.start = this.at;
    this.at = at + (at + 1 < size && bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
    this.count = count;
    this.line = this.#nextLine;
    this.#nextLine += breaks + 1;
    return true;
  }

  /** Where a quoted cell ends; -1 if its quotes are only text, or the bytes' length if more are needed. */
  #closingQuote(opening: number, oneLine: boolean): number {
    const { bytes } = this;
    for (let at = opening + 1; at < bytes.length; at++) {
      if (oneLine && (bytes[at] === LF || bytes[at] === CR)) return -1;
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
      let after = at;
      while (bytes[after] !== this.#delimiter && isBlank(bytes[after])) after++;
      const next = after < bytes.length ? bytes[after] : LF;
      const ended = next === this.#delimiter || next === LF || next === CR;
      return ended || (this.#delimiter === SPACE && after > at) ? at - 1 : -1;
    }
    this.unclosed = this.#final;
    return this.#final ? -1 : bytes.length;
  }

  /** Where a cell between blanks ends. */
  #endOfWord(start: number): number {
    const { bytes } = this;
    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > SPACE) continue;
      if (byte === LF || byte === CR || byte === TAB) break;
      if (byte === SPACE && !(bytes[at + 1] > SPACE && this.#continues(start, at + 1))) break;
    }
    return at;
  }

  /** Whether a cell runs on over a single space: into its unit, its clock, or its AM or PM. */
  #continues(start: number, next: number): boolean {
    const { bytes, dialect } = this;
    if (bytes[start] === QUOTE) return false;
    if (dialect.delimiter.length > 1) return true;
    if (isDigit(bytes[next]) || bytes[next] === 45) {
      const isClock = isDigit(bytes[next]) && (bytes[next + 1] === 58 || bytes[next + 2] === 58);
      return dialect.joinsClock === true && isClock && !bytes.subarray(start, next).includes(58);
    }
    const word = this.#decoder.decode(bytes.subarray(Math.max(start, next - 64), next + 3));
    if (opensBracket(bytes[next])) return !opensBracket(bytes[start]) && !isDigit(bytes[next + 1]);
    return /:\d\d(\.\d+)? [ap]m\s?$|[([][^\])]{1,12} \S/i.test(word);
  }

  isEmpty(k: number): boolean {
    return this.starts[k] === this.ends[k] && !this.quoted[k];
  }

  /** The text of one cell of the current record. */
  text(k: number): string {
    const { bytes } = this;
    const [start, end] = [this.starts[k], this.ends[k]];
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) & 1023;
    let text = this.#recent[hash];
    let same = text.length === end - start;
    for (let at = start; same && at < end; at++) same = text.charCodeAt(at - start) === bytes[at];
    if (!same) text = this.#recent[hash] = this.#decoder.decode(bytes.subarray(start, end));
    return this.quoted[k] ? text.replaceAll('""', '"') : text;
  }

  /** The text of every cell of the current record. */
  cells(): string[] {
    return Array.from({ length: this.count }, (_, k) => this.text(k));
  }

  /** The current record as it was typed. */
  source(): string {
    return this.#decoder.decode(this.bytes.subarray(this.start, this.at)).trimEnd();
  }

  /** Where each cell of the current record starts and ends in its line, in characters. */
  spans(): [from: number, to: number][] {
    let [at, column] = [this.start, 0];
    const advance = (to: number): number => {
      for (; at < to; at++) if ((this.bytes[at] & 0xc0) !== 0x80) column++;
      return column;
    };
    return Array.from({ length: this.count }, (_, k) => [
      advance(this.starts[k]),
      advance(this.ends[k]),
    ]);
  }
}

/** Exports of fixed width pad with NUL, and DOS ends a file with a mark. */
const isPadding = (byte: number): boolean => isBlank(byte) || byte === 0 || byte === DOS_END;
