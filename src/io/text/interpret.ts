import { DenseArray } from "../../array/dense.js";
import { isBigInt, type Scalar } from "../../array/dtype.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import { Variable } from "../../labels/variable.js";
import { DEFAULT_CALENDAR } from "../../time/calendar.js";
import { FileError } from "../file-error.js";
import { ROW } from "../table/grid.js";
import { type DateOrder, instantOf, instantOfSerial, readDuration, readStamp } from "./dates.js";
import { type DecimalMark, meansMissing, plainNumber, plainSigns, symbolOf } from "./numbers.js";
import { type CellOptions, dtypeAskedFor } from "./options.js";
import { type Kind, type Readings, type Survey, survey, type TextColumn } from "./survey.js";

/** What is known of the file that some columns came from. */
export interface Origin {
  readonly file: string;
  /** Where a column's cell in a row is, such as "line 7". */
  placeOf(row: number, name: string): string;
  /** The decimal marks and the orders of dates that the file's other columns are sure to use. */
  readonly marks?: readonly DecimalMark[];
  readonly orders?: readonly DateOrder[];
  /** The mark to take for a number such as this one if nothing in the file tells. */
  likelyMark(cell: string): DecimalMark | undefined;
  /** More to say about a stray cell. */
  advise?(row: number): string;
}

const PLURAL: Record<Kind, string> = {
  number: "numbers",
  datetime: "dates",
  timedelta: "times",
  bool: "true and false",
  string: "text",
};

/** The way that the columns which leave no doubt agree on. */
function consensus<Way>(
  all: readonly (Readings<Way> | undefined)[],
  known: readonly Way[] = [],
): Way | undefined {
  const sure = new Set([...known, ...all.flatMap((r) => (r?.ways.length === 1 ? r.ways : []))]);
  return sure.size === 1 ? [...sure][0] : undefined;
}

/** Gives columns of text their types. What one column leaves in doubt, another may settle. */
export class Interpreter {
  /** The decimal mark of the file, if it has shown one. */
  readonly mark: DecimalMark | undefined;
  readonly #order: DateOrder | undefined;
  readonly #surveys: Map<TextColumn, Survey>;
  readonly #missing: ReadonlySet<string>;

  constructor(
    columns: readonly TextColumn[],
    readonly origin: Origin,
    readonly options: CellOptions,
  ) {
    this.#missing = new Set(options.missing?.map(String));
    const isMissing = (cell: string): boolean => this.#missing.has(cell);
    this.#surveys = new Map(columns.map((each) => [each, survey(each, options, isMissing)]));
    const of = (kind: Kind): Survey[] => [...this.#surveys.values()].filter((s) => s.kind === kind);
    this.mark =
      options.decimal ??
      consensus(
        of("number").map((s) => s.marks),
        origin.marks,
      );
    this.#order = consensus(
      of("datetime").map((s) => s.orders),
      origin.orders,
    );
  }

  read(column: TextColumn): Variable {
    const found =
      this.#surveys.get(column) ?? survey(column, this.options, (cell) => this.#missing.has(cell));
    const { kind, marks, orders, mixed } = found;
    if (kind === "number" && marks) return this.#numbers(column, marks);
    if (kind === "datetime" && orders) return this.#dates(column, orders);
    if (kind === "timedelta") {
      const values = this.#convert(column, kind, (cell) => readDuration(cell) ?? NaN);
      return new Variable([ROW], new DenseArray(kind, [values.length], values));
    }
    if (kind === "bool") {
      const truth = (cell: string): number =>
        /^(true|1)$/i.test(cell) ? 1 : /^(false|0)$/i.test(cell) ? 0 : NaN;
      const values = this.#convert(column, kind, truth);
      return new Variable([ROW], DenseArray.of(values.includes(NaN) ? "float64" : kind, values));
    }
    if (mixed) {
      this.#warn(
        "MIXED_COLUMN",
        column,
        mixed.row,
        `is among ${PLURAL[mixed.kind]}, so the column is read as text`,
        "List the words that mean no value in { missing }, or confirm with { dtypes }",
      );
    }
    const dated = column.cells.findIndex((cell) => cell !== null);
    const zoned = /^(.*\d:\d\d) [A-Z]{3,5}$/.exec(column.cells[dated] ?? "")?.[1];
    if (zoned && readStamp(zoned) && !dtypeAskedFor(this.options, column.name) && !column.guarded) {
      this.#warn(
        "MIXED_COLUMN",
        column,
        dated,
        "names a zone that is not known, so the column is read as text",
        "Write its offset, such as +10:00",
      );
    }
    return this.#text(column);
  }

  #describe({ name, cells }: TextColumn, row: number, problem: string, advice: string): string {
    return `${show(cells[row])} in the column ${show(name)} ${problem}. ${advice}.`;
  }

  #warn(code: string, column: TextColumn, row: number, problem: string, advice: string): void {
    const { file, placeOf } = this.origin;
    warn(
      code,
      `${file}, ${placeOf(row, column.name)}: ${this.#describe(column, row, problem, advice)}`,
    );
  }

  #fail(code: string, column: TextColumn, row: number, problem: string, advice: string): never {
    const { file, placeOf } = this.origin;
    throw new FileError(code, file, this.#describe(column, row, problem, advice), {
      place: placeOf(row, column.name),
    });
  }

  /** Reads every cell with a function that gives NaN for one that does not belong. */
  #convert(column: TextColumn, kind: Kind, read: (cell: string) => number): Float64Array {
    return Float64Array.from(column.cells, (cell, row) => {
      if (cell === null || this.#missing.has(cell)) return NaN;
      const value = read(cell);
      if (!Number.isNaN(value) || meansMissing(cell)) return value;
      const calendar = kind === "datetime" && readStamp(cell) ? "name its { calendar }, " : "";
      const advice =
        `Correct it, ${calendar}pass { missing: [${show(cell)}] } if it means no value, ` +
        `or { dtypes: { ${show(column.name)}: "string" } } for text${this.origin.advise?.(row) ?? ""}`;
      return this.#fail(
        "INVALID_DATA",
        column,
        row,
        `does not fit among its ${PLURAL[kind]}`,
        advice,
      );
    });
  }

  #numbers(column: TextColumn, { ways, row }: Readings<DecimalMark>): Variable {
    const { cells, name } = column;
    const mark =
      row < 0
        ? ways[0]
        : (this.mark ??
          this.origin.likelyMark(plainSigns(cells[row] as string)) ??
          this.#fail(
            "AMBIGUOUS_FILE",
            column,
            row,
            "is ambiguous: it may have a decimal mark or a thousands separator, and no other number tells",
            'Pass { decimal: "." } or { decimal: "," }',
          ));
    let { units } = column;
    let whole = true;
    const values = this.#convert(column, "number", (cell) => {
      const [plain, symbol] = [plainNumber(cell, mark), symbolOf(cell)];
      if (plain === undefined || (symbol && symbol !== (units ??= symbol))) return NaN;
      whole &&= !/[^-+\d]/.test(plain);
      return Number(plain);
    });
    const asked = dtypeAskedFor(this.options, name);
    const large = values.findIndex((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER);
    if (!whole || large < 0 || (asked && !isBigInt(asked))) {
      return new Variable([ROW], new DenseArray("float64", [values.length], values), {
        attrs: { units },
      });
    }
    const exact = cells.map((cell, k): Scalar =>
      Number.isNaN(values[k]) ? null : BigInt(plainNumber(cell as string, mark) as string),
    );
    for (const dtype of ["int64", "uint64"] as const) {
      try {
        return new Variable([ROW], DenseArray.of(dtype, exact), { attrs: { units } });
      } catch (error) {
        if (!(error instanceof DimwiseError)) throw error;
      }
    }
    // A float64 that prints as it was typed has lost nothing.
    const rounded = exact.findIndex(
      (value, k) =>
        value !== null &&
        BigInt(value as bigint).toString() !==
          values[k].toLocaleString("en", { useGrouping: false }),
    );
    if (rounded < 0)
      return new Variable([ROW], new DenseArray("float64", [values.length], values), {
        attrs: { units },
      });
    this.#warn(
      "MIXED_COLUMN",
      column,
      rounded,
      "has more digits than float64 holds, and no integer type holds the column, so it is read as text",
      `To round it, pass { dtypes: { ${show(name)}: "float64" } }`,
    );
    return this.#text(column);
  }

  #dates(column: TextColumn, { ways, row }: Readings<DateOrder>): Variable {
    const { calendar = DEFAULT_CALENDAR } = this.options;
    const order = row < 0 ? ways[0] : ways.find((way) => way === this.#order);
    if (!order) {
      const [part, option] = ways.includes("ymd") ? ["year", "yearFirst"] : ["day", "dayFirst"];
      this.#fail(
        "AMBIGUOUS_FILE",
        column,
        row,
        `is ambiguous: no date in the file tells whether the ${part} comes first`,
        `Pass { ${option}: true } or { ${option}: false }`,
      );
    }
    const values = this.#convert(column, "datetime", (cell) => {
      const stamp = readStamp(cell);
      if (stamp) return instantOf(stamp, order, calendar);
      return dtypeAskedFor(this.options, column.name) ? instantOfSerial(cell) : NaN;
    });
    const fine = column.cells.findIndex((cell) => /:\d\d[.,]\d{6}0*[1-9]/.test(cell ?? ""));
    if (fine >= 0) {
      this.#warn(
        "NANOSECONDS_DROPPED",
        column,
        fine,
        "is rounded to the microsecond",
        "To keep it whole, read it as text with { dtypes }",
      );
    }
    return new Variable([ROW], new DenseArray("datetime", [values.length], values), { calendar });
  }

  #text({ cells }: TextColumn): Variable {
    const values =
      this.#missing.size === 0
        ? cells
        : cells.map((cell) => (cell !== null && this.#missing.has(cell) ? null : cell));
    return new Variable([ROW], new DenseArray("string", [values.length], values));
  }
}
