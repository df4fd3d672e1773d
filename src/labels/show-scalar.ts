import type { Scalar } from "../array/dtype.js";
import { abridge, show } from "../errors/show.js";
import { DEFAULT_CALENDAR } from "../time/calendar.js";
import { formatDuration } from "../time/duration.js";
import { formatInstant } from "../time/instant.js";
import type { ElementType } from "./value.js";
import type { Variable } from "./variable.js";

/** The shortest decimal that reads back as the same float32. */
export function shortestFloat32(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return value === 0 ? value : short;
  }
  return Number(value.toPrecision(9));
}

/** An element in full, so that two that differ never look alike. */
export function showScalar(scalar: Scalar, { dtype, calendar }: ElementType): string {
  if (typeof scalar === "object" && scalar !== null) {
    return `${scalar.re}${scalar.im < 0 ? "" : "+"}${scalar.im}i`;
  }
  if (typeof scalar !== "number") return show(scalar);
  if (dtype === "bool") return String(scalar !== 0);
  if (dtype === "timedelta") return formatDuration(scalar);
  if (dtype !== "datetime") return String(dtype === "float32" ? shortestFloat32(scalar) : scalar);
  return formatInstant(scalar, calendar ?? DEFAULT_CALENDAR).replace(/T00:00:00$/, "");
}

/** The first and last labels of a coordinate. */
export function showLabels(coord: Variable): string {
  const { dense } = coord;
  return `[${abridge(dense.size, (i) => showScalar(dense.at(i), coord))}]`;
}
