import type { DenseArray } from "../../array/dense.js";
import { isFloat, type Scalar } from "../../array/dtype.js";
import { isComplex } from "../../array/scalar.js";
import { rowMajorStrides } from "../../array/shape.js";
import { backendOf, isDense } from "../../backend/dispatch.js";
import { showScalar } from "../../labels/show-scalar.js";
import type { Variable } from "../../labels/variable.js";

export const WIDTH = 80;
/** An array of more values than this shows only its edges. */
const MOST_VALUES = 200;

const rounded = (value: number, digits: number): number =>
  Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits));

function brief(scalar: Scalar, variable: Variable, digits: number): string {
  if (isComplex(scalar))
    return showScalar({ re: rounded(scalar.re, digits), im: rounded(scalar.im, digits) }, variable);
  if (!isFloat(variable.dtype)) return showScalar(scalar, variable);
  const value = rounded(scalar as number, digits);
  return Math.abs(value) >= 2 ** 53 ? value.toExponential() : String(value);
}

/** What stands for the values of another backend's array, which printing never reads. */
function foreign({ array }: Variable): string {
  return array.toString === Object.prototype.toString
    ? `<${backendOf(array)?.name ?? "unknown"} array>`
    : String(array);
}

/** As many of the first and last values as fit on one line. */
export function valuesInline(variable: Variable, width: number): string {
  const { array, size } = variable;
  if (!isDense(array)) return foreign(variable);
  const [head, tail]: string[][] = [[], []];
  for (let shown = 0, used = 0; shown < size; shown++) {
    const fromHead = shown % 2 === 0;
    const text = brief(array.at(fromHead ? head.length : size - 1 - tail.length), variable, 6);
    used += text.length + 1;
    if (shown > 1 && used + (shown < size - 1 ? 4 : 0) > width + 1)
      return [...head, "...", ...tail].join(" ");
    if (fromHead) head.push(text);
    else tail.unshift(text);
  }
  return [...head, ...tail].join(" ");
}

type Cells = string | Cells[];

/** The values as nested text, with "..." for the middle of each long axis. */
function cellsOf(array: DenseArray, variable: Variable): Cells {
  const strides = rowMajorStrides(array.shape);
  const { length: rank } = array.shape;
  const visit = (axis: number, at: number): Cells => {
    if (axis === rank) return brief(array.at(at), variable, 7);
    const length = array.shape[axis];
    const item = (i: number): Cells => visit(axis + 1, at + i * strides[axis]);
    const edge = array.size <= MOST_VALUES ? length : axis >= rank - 2 ? 3 : 1;
    if (length <= 2 * edge && (axis >= rank - 4 || edge === length))
      return Array.from({ length }, (_, i) => item(i));
    const ends = (start: number): Cells[] =>
      Array.from({ length: edge }, (_, i) => item(start + i));
    return [...ends(0), "...", ...(axis >= rank - 4 ? ends(length - edge) : [])];
  };
  return visit(0, 0);
}

/** The values as aligned, nested lists. */
export function valuesBlock(variable: Variable): string {
  const { array } = variable;
  if (!isDense(array)) return foreign(variable);
  if (array.size === 0) return "[]";
  const cells = cellsOf(array, variable);
  const widest = (each: Cells): number =>
    typeof each === "string" ? (each === "..." ? 0 : each.length) : Math.max(...each.map(widest));
  const column = widest(cells);
  const layOut = (each: Cells, depth: number): string => {
    if (typeof each === "string") return each;
    const indent = `\n${" ".repeat(depth + 1)}`;
    const below = array.shape.length - depth - 1;
    if (below > 0)
      return `[${each.map((row) => layOut(row, depth + 1)).join(`,${below > 1 ? "\n" : ""}${indent}`)}]`;
    const perLine = Math.max(1, Math.floor((WIDTH - depth - 1) / (column + 2)));
    const items = (each as string[]).map((text, i) => {
      const gap = i === 0 ? "" : i % perLine === 0 ? indent : " ";
      return gap + (text === "..." ? text : text.padStart(column));
    });
    return `[${items.join(",")}]`;
  };
  return layOut(cells, 0);
}
