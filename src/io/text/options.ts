import * as z from "zod";
import { type DType, DTYPES } from "../../array/dtype.js";
import { type Calendar, CALENDARS } from "../../time/calendar.js";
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

export const cellShape = (): z.ZodRawShape => ({
  ...indexShape(),
  charset: z.string().optional(),
  decimal: z.enum([".", ","]).optional(),
  dayFirst: z.boolean().optional(),
  yearFirst: z.boolean().optional(),
  calendar: z.enum(CALENDARS).optional(),
  missing: z.array(z.union([z.string(), z.number()])).optional(),
  dtypes: z.record(z.string(), z.enum(DTYPES)).optional(),
});

export const dtypeAskedFor = ({ dtypes = {} }: CellOptions, name: string): DType | undefined =>
  Object.hasOwn(dtypes, name) ? dtypes[name] : undefined;
