import type { $ZodShape } from "zod/v4/core";
import { type DType, DTYPES } from "../../array/dtype.js";
import { is } from "../../errors/is.js";
import { type Calendar, CALENDARS } from "../../time/calendar.js";
import { recordOf } from "../options.js";
import { indexShape, type TableOptions } from "../table/grid.js";

/** How the text in the cells of a table is understood. */
export interface CellOptions extends TableOptions {
  /** The file's character set, such as "windows-1250". By default its content decides. */
  readonly charset?: string;
  /** The decimal mark. By default the numbers decide. */
  readonly decimal?: "." | ",";
  /** Whether 03/04/2020 is in April. Needed only if no date in the file tells. */
  readonly dayFirst?: boolean;
  /** Whether 20/03/04 is in 2020. Needed only if no date in the file tells. */
  readonly yearFirst?: boolean;
  /** The calendar of the dates. */
  readonly calendar?: Calendar;
  /** Words and numbers that stand for no value, besides the usual ones. */
  readonly missing?: readonly (string | number)[];
  /** The dtypes of some columns, by name. */
  readonly dtypes?: Readonly<Record<string, DType>>;
}

export const cellShape = (): $ZodShape => ({
  ...indexShape(),
  charset: is.string().optional(),
  decimal: is.oneOf([".", ","]).optional(),
  dayFirst: is.boolean().optional(),
  yearFirst: is.boolean().optional(),
  calendar: is.oneOf(CALENDARS).optional(),
  missing: is.array(is.union([is.string(), is.number()], "expected text or a number")).optional(),
  dtypes: recordOf(is.oneOf(DTYPES)).optional(),
});

export const dtypeAskedFor = ({ dtypes = {} }: CellOptions, name: string): DType | undefined =>
  Object.hasOwn(dtypes, name) ? dtypes[name] : undefined;
