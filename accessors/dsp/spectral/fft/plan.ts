import type { Workspace } from "./workspace.js";

/** The forward DFT, in place, of `count` complex signals that lie `stride` bytes apart. */
export type Plan = (at: number, stride: number, count: number) => void;

/** A larger prime factor is cheaper by Bluestein's algorithm than as a radix. */
const MAX_RADIX = 61;
/** A longer transform would leave the cache in each of its passes. */
const MAX_DIRECT = 4096;
/** The most signals in one call of the kernel. */
const GROUP = 16;

function hasOnlyFactorsUpTo(n: number, largest: number): boolean {
  for (let p = 2; p <= largest; p++) while (n % p === 0 && n > 1) n /= p;
  return n === 1;
}

/** Whether the SIMD kernel transforms this length without Bluestein's algorithm. */
export const isSmooth = (n: number): boolean => hasOnlyFactorsUpTo(n, MAX_RADIX);

/** The shortest even length from `least` on that is among the quickest to transform. */
export function fastLength({ simd }: Workspace, least: number): number {
  let best = Infinity;
  for (const odd of simd ? [1, 3, 5, 9, 15, 25, 45, 75, 125] : [1]) {
    let length = 2 * odd;
    while (length < least) length *= 2;
    best = Math.min(best, length);
  }
  return best;
}

/** A table of exp(-2 pi i turn(k) / n), for whole turns from 0 to n. */
export function rootTable(
  space: Workspace,
  count: number,
  n: number,
  turn: (k: number) => number,
): number {
  const at = space.allocate(2 * count);
  const table = space.view(at, 2 * count);
  for (let k = 0; k < count; k++) {
    // Measuring from the nearest axis keeps the angle small, and 1, -1 and i exact.
    const quarters = 4 * turn(k);
    const axis = Math.round(quarters / n);
    const angle = ((quarters - axis * n) / n) * (Math.PI / 2);
    const sign = axis & 2 ? -1 : 1;
    const cos = sign * Math.cos(angle);
    const sin = sign * Math.sin(angle);
    table[2 * k] = axis & 1 ? -sin : cos;
    table[2 * k + 1] = axis & 1 ? -cos : -sin;
  }
  return at;
}

const rootsOf = (space: Workspace, n: number): number =>
  space.cached(`roots ${n}`, () => rootTable(space, n, n, (k) => k));

/** What the kernel needs to transform a group of signals of this length. */
const workFor = (space: Workspace, n: number): number =>
  space.allocate((GROUP / 2 + 2) * (4 * n + 8));

const isRadix = ({ simd }: Workspace, n: number): boolean =>
  hasOnlyFactorsUpTo(n, simd ? MAX_RADIX : 2);

/** What the kernel needs to transform a length in one call. */
export type Tables = readonly [roots: number, work: number];

/** The tables for a length, if one call can transform it. */
export function tablesFor(space: Workspace, n: number): Tables | undefined {
  if (n > MAX_DIRECT || !isRadix(space, n)) return undefined;
  return space.cached(`tables ${n}`, () => [rootsOf(space, n), workFor(space, n)]);
}

function direct(space: Workspace, [roots, work]: Tables, n: number): Plan {
  return (at, stride, count) => {
    for (let k = 0; k < count; k += GROUP, at += GROUP * stride) {
      const some = Math.min(GROUP, count - k);
      space.run.transform(at, stride, some, n, roots, work);
    }
  };
}

/**
 * Bailey's four-step FFT. The signal is read as a matrix, whose columns are transformed and twiddled;
 * then its rows are transformed and laid down as columns. Memory is crossed only twice.
 */
function fourStep(space: Workspace, n: number): Plan {
  let rows = Math.floor(Math.sqrt(n));
  while (n % rows !== 0) rows--;
  const columns = n / rows;
  const [down, across] = [rootsOf(space, rows), rootsOf(space, columns)];
  // A twiddle is that of its group's first column, times that of its place in the group.
  const groups = Math.ceil(columns / GROUP);
  const far = rootTable(space, groups * rows, n, (k) => (k % rows) * GROUP * Math.floor(k / rows));
  const near = rootTable(space, rows * GROUP, n, (k) => (k % GROUP) * Math.floor(k / GROUP));
  const work = workFor(space, columns);
  const turned = space.allocate(2 * (rows + 1) * (columns + 2));
  const { transformColumns, transformRows } = space.run;
  return (at, stride, count) => {
    for (; count > 0; count--, at += stride) {
      for (let c = 0, lead = far; c < columns; c += GROUP, lead += 16 * rows) {
        const some = Math.min(GROUP, columns - c);
        transformColumns(at, c, some, rows, columns, down, lead, near, GROUP, turned, work);
      }
      for (let r = 0; r < rows; r += GROUP) {
        transformRows(at, r, Math.min(GROUP, rows - r), rows, columns, across, turned, work);
      }
    }
  };
}

/** Bluestein's algorithm: a DFT of any length as a convolution with a chirp, at a fast length. */
function bluestein(space: Workspace, n: number, wanted: number): Plan {
  const m = fastLength(space, n + wanted - 1);
  const plan = planFor(space, m);
  const batch = m > MAX_DIRECT ? 1 : 2;
  const chirp = rootTable(space, n, 2 * n, (k) => (k * k) % (2 * n));
  const [filter, work] = [space.allocate(2 * m), space.allocate(2 * m * batch)];
  const { run } = space;

  const [taps, values] = [space.view(filter, 2 * m).fill(0), space.view(chirp, 2 * n)];
  for (let lag = 1 - n; lag < wanted; lag++) {
    const at = 2 * (lag < 0 ? lag + m : lag);
    taps[at] = values[2 * Math.abs(lag)] / m;
    taps[at + 1] = -values[2 * Math.abs(lag) + 1] / m;
  }
  plan(filter, 16 * m, 1);

  return (at, stride, count) => {
    for (; count > 0; count -= batch, at += batch * stride) {
      const some = Math.min(batch, count);
      for (let k = 0; k < some; k++) {
        run.multiply(work + 16 * m * k, at + k * stride, chirp, n, 1, 1);
        space.view(work + 16 * (m * k + n), 2 * (m - n)).fill(0);
      }
      plan(work, 16 * m, some);
      // An inverse DFT is a forward one between two conjugations.
      for (let k = 0; k < some; k++) {
        run.multiply(work + 16 * m * k, work + 16 * m * k, filter, m, 1, -1);
      }
      plan(work, 16 * m, some);
      for (let k = 0; k < some; k++) {
        run.multiply(at + k * stride, work + 16 * m * k, chirp, wanted, -1, 1);
      }
    }
  };
}

/** The plan for a length, which need only get the first `wanted` bins right. */
export function planFor(space: Workspace, n: number, wanted = n): Plan {
  const tables = tablesFor(space, n);
  if (tables) return direct(space, tables, n);
  if (isRadix(space, n)) return space.cached(`four steps ${n}`, () => fourStep(space, n));
  return space.cached(`chirp ${n} ${wanted}`, () => bluestein(space, n, wanted));
}
