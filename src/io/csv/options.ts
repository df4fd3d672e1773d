import type { $ZodShape } from "zod/v4/core";
import { type Check, is } from "../../errors/is.js";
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

export const delimiterSchema = (): Check<string> =>
  is
    .string()
    .refine((sign) => /^[\t !#-/:-@[-`{-~]$/.test(sign), 'expected one sign, such as "," or "\\t"');

export const csvShape = (): $ZodShape => ({
  ...cellShape(),
  delimiter: delimiterSchema().optional(),
  skipRows: is.int().min(0).optional(),
  header: is.boolean().optional(),
  maxRows: is.int().min(0).optional(),
  ragged: is.boolean().optional(),
});
