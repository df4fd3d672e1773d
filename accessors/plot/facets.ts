// How `row`, `col` and `hue` divide an array. Nothing is copied: a part is an offset in its data.
import { type DataArray, DimwiseError } from "dimwise/core";
import { coordOf, labelText, labelTitle } from "./quantity.js";
import type { Roles } from "./roles.js";

export const MAX_PANELS = 100;
const COLUMNS = 4;

interface Panel {
  /** "site = Oslo, depth = 10 m". */
  readonly title: string;
  /** "Oslo, 10". */
  readonly labels: string;
  readonly offset: number;
}

export interface Facets {
  /** Row by row. */
  readonly panels: readonly Panel[];
  readonly columns: number;
  readonly rows: number;
}

/** How far apart a dimension's neighbours are in the row-major data. */
export const strideOf = ({ dims, shape }: DataArray, dim: string): number =>
  shape.slice(dims.indexOf(dim) + 1).reduce((product, size) => product * size, 1);

/** The length of a dimension that may not have been asked for. An empty one still gets a panel. */
export const partsOf = (array: DataArray, dim: string | undefined): number =>
  dim === undefined ? 1 : Math.max(1, array.sizes[dim]);

export function requireAtMost(op: string, count: number, most: number, what: string): void {
  if (count <= most) return;
  const message = `${op}: that would be ${count} ${what}, over the limit of ${most}. Select fewer.`;
  throw new DimwiseError("LIMIT_EXCEEDED", message);
}

export function facetsOf(
  op: string,
  array: DataArray,
  { row, col }: Roles,
  colWrap?: number,
): Facets {
  const count = partsOf(array, row) * partsOf(array, col);
  requireAtMost(op, count, MAX_PANELS, "panels");
  let panels = [{ title: "", labels: "", offset: 0 }];
  for (const dim of [row, col]) {
    if (dim === undefined || array.sizes[dim] === 0) continue;
    panels = panels.flatMap(({ title, labels, offset }) =>
      Array.from({ length: array.sizes[dim] }, (_, i) => ({
        title: (title && `${title}, `) + labelTitle(dim, coordOf(array, dim), i),
        labels: (title && `${labels}, `) + labelText(coordOf(array, dim), i),
        offset: offset + i * strideOf(array, dim),
      })),
    );
  }
  const columns = Math.min(
    partsOf(array, col),
    row === undefined ? (colWrap ?? COLUMNS) : Infinity,
  );
  return { panels, columns, rows: Math.ceil(count / columns) };
}
