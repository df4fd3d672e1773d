import type { Attrs } from "dimwise/core";

/** Units that are known, or `undefined`. What is made of unknown units is unknown too. */
type Units = string | undefined;

export const unitsOf = ({ units }: Attrs): Units =>
  typeof units === "string" && units.trim() !== "" ? units.trim() : undefined;

const grouped = (units: string): string => (/^[\p{L}_°%1]+$/u.test(units) ? units : `(${units})`);

/** "V" and "V" give "V^2"; "V" and "m/s" give "V*(m/s)". */
export function product(a: Units, b: Units): Units {
  if (a === undefined || b === undefined) return undefined;
  if (a === "1" || b === "1") return a === "1" ? b : a;
  return a === b ? `${grouped(a)}^2` : `${grouped(a)}*${grouped(b)}`;
}

/** "V^2" and "Hz" give "V^2/Hz". */
export function quotient(a: Units, b: Units): Units {
  return a === undefined || b === undefined ? undefined : `${a}/${grouped(b)}`;
}

/** The unit that a frequency counts cycles in: "Hz" gives "s", and "1/day" gives "day". */
export function periodUnit(units: Units): Units {
  return units === "Hz"
    ? "s"
    : /^1\/(?:\((.+)\)|(.+))$/
        .exec(units ?? "")
        ?.slice(1)
        .join("");
}
