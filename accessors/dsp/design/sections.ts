// Second-order sections, and what their poles say about a filter.
import { DimwiseError } from "dimwise/core";

/** b0, b1, b2, 1, a1, a2: a row of SciPy's `sos`. */
export type Section = readonly number[];

/** The samples that `sosfiltfilt` adds at each end by default. */
export function padLength(sections: readonly Section[]): number {
  const zerosIn = (column: number): number => sections.filter((s) => s[column] === 0).length;
  return 3 * (2 * sections.length + 1 - Math.min(zerosIn(2), zerosIn(5)));
}

function poleRadius([, , , , a1, a2]: Section): number {
  const discriminant = a1 * a1 - 4 * a2;
  return discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2;
}

/** The samples after which each section in turn has forgotten its state to one part in 2^70. */
export function memoryOf(sections: readonly Section[]): number {
  const decay = (section: Section): number =>
    Math.ceil(70 / Math.abs(Math.log2(poleRadius(section))));
  return sections.reduce((sum, section) => sum + 2 + decay(section), 0);
}

/** How far inside the triangle of stability a section lies. Rounding errors grow as its inverse. */
const stabilityMargin = ([, , , , a1, a2]: Section): number =>
  Math.min(1 - a2, 1 + a2 - Math.abs(a1));

/** Refuses sections with a pole on or outside the unit circle. */
export function requireStable(op: string, sections: readonly Section[]): void {
  const k = sections.findIndex((section) => !(stabilityMargin(section) > 0));
  if (k < 0) return;
  throw new DimwiseError(
    "UNSTABLE_FILTER",
    `${op}: section ${k} has a pole of radius ${+poleRadius(sections[k]).toPrecision(6)}, but a stable ` +
      `filter has all below 1. Check that each row is b0, b1, b2, a0, a1, a2, with SciPy's signs.`,
  );
}

/** Refuses a design whose rounding to float64 could change its response by parts in a million. */
export function requireAccurate(op: string, sections: Section[]): Section[] {
  const sound = (s: Section): boolean => stabilityMargin(s) > 1e-10 && s.every(Number.isFinite);
  if (sections.every(sound)) return sections;
  throw new DimwiseError(
    "UNSTABLE_FILTER",
    `${op}: this filter has poles too near the unit circle to run accurately in float64. ` +
      `Decimate first if the cutoff is very low; else widen the band or lower the order.`,
  );
}
