import { isNumeric, type Scalar } from "../array/dtype.js";
import { isComplex, scalarsEqual } from "../array/scalar.js";
import { is } from "../errors/is.js";
import { defineOptions } from "../errors/options.js";
import { attrsEqual } from "../labels/attrs.js";
import { type Container, isContainer, nodesOf } from "../labels/container.js";
import { variablesEqual, variablesIdentical } from "../labels/equality.js";
import type { Frame } from "../labels/frame.js";
import type { Variable } from "../labels/variable.js";

function allMatch<T>(
  a: ReadonlyMap<string, T>,
  b: ReadonlyMap<string, T>,
  match: (a: T, b: T) => boolean,
): boolean {
  return (
    a.size === b.size && [...a].every(([key, item]) => b.has(key) && match(item, b.get(key) as T))
  );
}

function compare(
  op: string,
  x: Container,
  y: unknown,
  match: (a: Variable, b: Variable) => boolean,
  alsoMatch: (a: Frame, b: Frame) => boolean = () => true,
): boolean {
  const nodes = nodesOf(op, x);
  if (!isContainer(y) || x.kind !== y.kind) return false;
  return allMatch(
    nodes,
    nodesOf(op, y),
    (a, b) =>
      alsoMatch(a, b) &&
      allMatch(a.coords, b.coords, match) &&
      (a.isArray ? match(a.variable, b.variable) : allMatch(a.dataVars, b.dataVars, match)),
  );
}

/**
 * Whether two objects have the same dimensions, coordinates and values. Missing values match.
 *
 * @example
 * x.equals(x.transpose().transpose()); // true
 */
export function equals(x: Container, y: unknown): boolean {
  return compare("equals", x, y, variablesEqual);
}

/**
 * Whether two objects are equal, and also have the same names, dtypes and attrs.
 *
 * @example
 * Dataset.fromDict(ds.toDict()).identical(ds); // true
 */
export function identical(x: Container, y: unknown): boolean {
  return compare("identical", x, y, variablesIdentical, (a, b) =>
    a.isArray ? a.name === b.name : attrsEqual(a.attrs, b.attrs),
  );
}

export interface AllCloseOptions {
  /** The allowed difference as a share of the second value. Default 1e-5. */
  readonly rtol?: number;
  /** A difference that is allowed on top of that. Default 1e-8. */
  readonly atol?: number;
}

const readAllClose = defineOptions(() => ({
  rtol: is.number().min(0).default(1e-5),
  atol: is.number().min(0).default(1e-8),
}));

/**
 * Whether two objects are equal, with numbers allowed to differ by `atol + rtol * |y|`. Text and times
 * must match exactly.
 *
 * @example
 * x.allClose(x.sqrt().pow(2), { rtol: 1e-12 });
 */
export function allClose(x: Container, y: unknown, options?: AllCloseOptions): boolean {
  const { rtol, atol } = readAllClose("allClose", options);
  const close = (a: Scalar, b: Scalar): boolean => {
    if (scalarsEqual(a, b)) return true;
    const [p, q] = [a, b].map((v) => (isComplex(v) ? v : { re: Number(v), im: 0 }));
    const exactGap = typeof a === "bigint" && typeof b === "bigint" ? Number(a - b) : undefined;
    const gap = Math.hypot(exactGap ?? p.re - q.re, p.im - q.im);
    return Number.isFinite(gap) && gap <= atol + rtol * Math.hypot(q.re, q.im);
  };
  return compare("allClose", x, y, (a, b) =>
    variablesEqual(a, b, isNumeric(a.dtype) ? close : undefined),
  );
}
