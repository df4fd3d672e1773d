import { isKnownUnit } from "../text/units.js";
import { isValue, type Row } from "./sample.js";

const BRACKETED = /^(.*?)[([（]([^()[\]（）]*)[)\]）]$/;

const isNoUnit = (cell: string): boolean => /^[-–—1]?$/.test(cell);
const isUnit = (cell: string): boolean => isKnownUnit(cell) || BRACKETED.exec(cell)?.[1] === "";

/** Whether a row has nothing but the dashes that stand for no unit. */
export const saysNoUnits = ({ cells }: Row): boolean =>
  cells.every((cell) => /^[-–—]?$/.test(cell));

/** Whether a row below a header gives its units. */
export function isUnitsRow(row: Row, header: Row, width: number): boolean {
  const given = row.cells.filter((cell) => !isNoUnit(cell));
  const names = header.cells.filter((cell, k) => cell !== "" && !isValue(header.kinds[k]));
  if (given.length === 0 || names.length < Math.max(1, width - 1)) return false;
  if (row.kinds.some((kind, k) => isValue(kind) && !isNoUnit(row.cells[k]))) return false;
  // A header such as "t,V" under a setting such as "Model,X" must not pass for units.
  const telling = given.filter((cell) => isUnit(cell) && (cell.length > 1 || width > 2));
  // Units that are not known here still give themselves away by their company, or by a gap under the time.
  const hinted = row.cells[0] === "" || telling.some((cell) => cell.length > 1);
  if (hinted && width > 2 && new Set(names).size === width) return true;
  return given.every(isUnit) || 2 * telling.length >= given.length;
}

/** The units of a column, from its cell in the row of units or else from brackets in its name. */
export function unitsOf(name: string, cell = ""): string | undefined {
  const bare = BRACKETED.exec(cell)?.[1] === "" ? cell.slice(1, -1) : cell;
  return [bare, BRACKETED.exec(name)?.[2] ?? ""]
    .map((text) => text.trim())
    .find((text) => !/^[-–—]?$/.test(text));
}
