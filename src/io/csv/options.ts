import * as z from "zod";
import { type CellOptions, cellShape } from "../text/options.js";

/** The options for reading a text table. */
export interface CsvOptions extends CellOptions {
  /** What parts the cells: one character, where " " is any run of blanks. By default the file decides. */
  readonly delimiter?: string;
  /** How many lines at the top to pass over. */
  readonly skipRows?: number;
  /** Whether the first line that is left, comments aside, names the columns. By default the file decides. */
  readonly header?: boolean;
  /** The most rows to read. */
  readonly maxRows?: number;
  /** Whether a row may end early, and be filled with missing values. */
  readonly ragged?: boolean;
}

export const delimiterSchema = (): z.ZodType<string> =>
  z.string().regex(/^[\t !#-/:-@[-`{-~]$/, 'expected one sign, such as "," or "\\t"');

export const csvShape = (): z.ZodRawShape => ({
  ...cellShape(),
  delimiter: delimiterSchema().optional(),
  skipRows: z.int().min(0).optional(),
  header: z.boolean().optional(),
  maxRows: z.int().min(0).optional(),
  ragged: z.boolean().optional(),
});
