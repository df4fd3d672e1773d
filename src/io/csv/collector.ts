import { DenseArray } from "../../array/dense.js";
import { Variable } from "../../labels/variable.js";
import { ROW } from "../table/grid.js";
import { isNumber, meansMissing, NO_VALUE } from "../text/numbers.js";
import type { CellOptions } from "../text/options.js";
import type { TextColumn } from "../text/survey.js";
import { splitUnit } from "../text/units.js";
import { unguard } from "./formulas.js";
import type { PlainNumbers } from "./plain-numbers.js";
import { PlainTimes } from "./plain-times.js";
import type { Scanner } from "./scanner.js";

/** Takes the cells of one column, row by row. A cell that the row lacks has the position -1. */
export interface Collector {
  add(scanner: Scanner, cell: number): void;
}

/** Collects plain numbers or times, and gives up at a cell that is anything else. */
export class ValueCollector implements Collector {
  irregular = false;
  #values: Float64Array;
  #length = 0;

  constructor(
    readonly parser: PlainNumbers | PlainTimes,
    capacity: number,
    readonly heedsQuotes: boolean,
    readonly options: CellOptions,
  ) {
    this.#values = new Float64Array(capacity);
  }

  add(scanner: Scanner, cell: number): void {
    if (this.irregular) return;
    let value = NaN;
    if (cell >= 0 && scanner.starts[cell] < scanner.ends[cell]) {
      const { bytes, words, starts, ends } = scanner;
      value = this.parser.read(bytes, starts[cell], ends[cell], words);
      if (Number.isNaN(value)) {
        const text = scanner.text(cell);
        this.irregular = !meansMissing(text) && !this.options.missing?.includes(text);
      }
      // In quotes, "NA" and "007" may be meant as text.
      if (this.heedsQuotes && scanner.quoted[cell]) {
        this.irregular ||=
          Number.isNaN(value) ||
          (bytes[starts[cell]] === 48 && value >= 1 && !(this.parser instanceof PlainTimes));
      }
    }
    if (this.#length === this.#values.length) {
      const larger = new Float64Array(Math.ceil(1.5 * this.#length) + 16);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.#length++] = value;
  }

  finish(): Variable {
    const roomy = this.#values.length > 1.25 * this.#length || this.#length < 2 ** 16;
    const values = this.#values[roomy ? "slice" : "subarray"](0, this.#length);
    const { parser } = this;
    const dtype =
      parser instanceof PlainTimes ? (parser.order ? "datetime" : "timedelta") : "float64";
    return new Variable([ROW], new DenseArray(dtype, [this.#length], values), this.options);
  }
}

/** Collects cells as text. */
export class TextCollector implements Collector {
  readonly #cells: (string | null)[] = [];
  #bare = false;

  constructor(
    readonly name: string,
    /** Whether quotes mean something, as they do not in a file that quotes even its header. */
    readonly heedsQuotes: boolean,
    readonly staysText: boolean,
  ) {}

  add(scanner: Scanner, cell: number): void {
    if (cell < 0 || scanner.isEmpty(cell)) return void this.#cells.push(null);
    const text = scanner.text(cell);
    if (!scanner.quoted[cell] && NO_VALUE.test(text)) return void this.#cells.push(null);
    this.#bare ||= !scanner.quoted[cell];
    this.#cells.push(text);
  }

  finish(): TextColumn {
    const cells = this.#cells;
    const guarded = this.heedsQuotes && !this.#bare && cells.some((cell) => cell !== null);
    const { name } = this;
    const measured = guarded || this.staysText ? undefined : splitUnit(cells);
    const allNumbers = measured?.cells.every(
      (cell) => cell === null || meansMissing(cell) || isNumber(cell),
    );
    return { name, cells, guarded, ...(allNumbers && measured) };
  }
}

/** Finishes a column that stays text. Unless it is guarded, the spellings of one value are made one. */
export function tidyText(cells: (string | null)[], guarded: boolean): void {
  // Among codes such as "DE" and "EU", "NA" is a place.
  const areCodes = cells.every((cell) => cell === null || /^[A-Z]{2,5}$/.test(cell));
  cells.forEach((cell, row) => {
    if (cell === null) return;
    const missing = !guarded && (cell === "" || (cell === "NA" && !areCodes));
    cells[row] = missing ? null : unguard(guarded ? cell : cell.normalize());
  });
}
