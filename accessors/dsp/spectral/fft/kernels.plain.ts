import type { Heap } from "dimwise/kit";
import FFT from "fft.js";

/**
 * The loops of every transform and spectrum. Pointers and strides are in bytes, and `n` counts pairs
 * of doubles: complex numbers, or two real samples.
 */
export interface Kernels {
  /**
   * The DFTs, in place, of `count` signals that lie a `stride` apart. `roots` holds
   * exp(-2 pi i k / n). The plain twin takes only powers of two.
   */
  transform(
    at: number,
    stride: number,
    count: number,
    n: number,
    roots: number,
    work: number,
  ): void;
  /**
   * The DFTs of `count` columns of a row-major matrix, from `column` on. Point r of the kth is multiplied
   * by `far[r] * near[r * group + k]` and left in `turned`, whose layout is the kernel's own.
   */
  transformColumns(
    at: number,
    column: number,
    count: number,
    rows: number,
    columns: number,
    roots: number,
    far: number,
    near: number,
    group: number,
    turned: number,
    work: number,
  ): void;
  /** The DFTs of `count` rows of `turned`, from the even `row` on, as columns of the matrix at `at`. */
  transformRows(
    at: number,
    row: number,
    count: number,
    rows: number,
    columns: number,
    roots: number,
    turned: number,
    work: number,
  ): void;
  /** Turns bins 1 to half - 1 of the DFT of real samples read as complex into those of their own. */
  untangle(at: number, half: number, twiddles: number): void;
  /** Undoes `untangle`, times a gain, and reverses the bins so that a forward DFT inverts them. */
  tangle(at: number, half: number, twiddles: number, gain: number): void;
  /** Multiplies by -i. */
  turnBack(at: number, n: number): void;
  /** Makes `2 * n` complex numbers of their parts. */
  interleave(to: number, re: number, im: number, n: number): void;
  /** Complex products. A sign of -1 conjugates `a` on the way in, or the product on the way out. */
  multiply(to: number, a: number, b: number, n: number, signIn: number, signOut: number): void;
  /** Multiplies the two halves of each pair by their own factors. */
  scale(at: number, n: number, first: number, second: number): void;
  /** Stores the sum of the pairs. */
  total(at: number, n: number, out: number): void;
  /** Takes a level from each half of each pair, and multiplies by the window. */
  taper(at: number, n: number, window: number, first: number, second: number): void;
  /** Puts the squared moduli in the first `n` doubles. It may touch one more. */
  square(at: number, n: number): void;
  /**
   * `taper`, `transform`, `untangle` and `square` in one, for `count` real segments a `hop` apart.
   * Each loses its sum over `averaged`, unless that is 0. Its `n + 1` results may overwrite it.
   * Returns the sum of all the samples, which shows a NaN.
   */
  powers(
    to: number,
    stride: number,
    from: number,
    hop: number,
    count: number,
    n: number,
    window: number,
    averaged: number,
    roots: number,
    twiddles: number,
    work: number,
  ): number;
  add(to: number, from: number, n: number): void;
  /** Adds the products of the conjugates of `a` with `b`. */
  addCross(to: number, a: number, b: number, n: number): void;
  /**
   * Adds `length` doubles, times the window, to `sums`, and the window's squares to `weights`. The
   * first `hop` become the quotients of the two, which then move on by as many and must end in zeros.
   */
  overlapAdd(
    at: number,
    window: number,
    sums: number,
    weights: number,
    length: number,
    hop: number,
  ): void;
}

/** The kernels in plain TypeScript, with fft.js for the transform itself. */
export function plainKernels(heap: Heap): Kernels {
  // The planner splits long transforms, so these are a few short powers of two.
  const ffts = new Map<number, FFT>();

  const copy = (to: number, toStep: number, from: number, step: number, n: number): void => {
    const { f64 } = heap;
    for (let i = 0; i < n; i++, to += toStep, from += step) {
      f64[to >> 3] = f64[from >> 3];
      f64[(to >> 3) + 1] = f64[(from >> 3) + 1];
    }
  };

  /** Stores the product of re + i im and the number at the index `by`. */
  const putProduct = (f64: Float64Array, to: number, re: number, im: number, by: number): void => {
    const imag = im * f64[by] + re * f64[by + 1];
    f64[to] = re * f64[by] - im * f64[by + 1];
    f64[to + 1] = imag;
  };

  /** The DFT of n points that lie a `step` apart, to places a `toStep` apart. */
  const dft = (
    to: number,
    toStep: number,
    from: number,
    step: number,
    n: number,
    work: number,
  ): void => {
    const fft = n > 1 ? (ffts.get(n) ?? new FFT(n)) : undefined;
    if (fft) ffts.set(n, fft);
    const input = heap.f64.subarray(work >> 3, (work >> 3) + 2 * n);
    const output = heap.f64.subarray((work >> 3) + 2 * n, (work >> 3) + 4 * n);
    copy(work, 16, from, step, n);
    fft?.transform(output, input);
    copy(to, toStep, fft ? work + 16 * n : work, 16, n);
  };

  const kernels: Kernels = {
    transform(at, stride, count, n, _roots, work) {
      for (; count > 0; count--, at += stride) dft(at, 16, at, 16, n, work);
    },
    transformColumns(at, column, count, rows, columns, _roots, far, near, group, turned, work) {
      const { f64 } = heap;
      for (let k = 0; k < count; k++) {
        const to = turned + 16 * rows * (column + k);
        dft(to, 16, at + 16 * (column + k), 16 * columns, rows, work);
        for (let r = 0, i = to >> 3; r < rows; r++, i += 2) {
          putProduct(f64, i, f64[i], f64[i + 1], (far >> 3) + 2 * r);
          putProduct(f64, i, f64[i], f64[i + 1], (near >> 3) + 2 * (r * group + k));
        }
      }
    },
    transformRows(at, row, count, rows, columns, _roots, turned, work) {
      for (let r = row; r < row + count; r++) {
        dft(at + 16 * r, 16 * rows, turned + 16 * r, 16 * rows, columns, work);
      }
    },
    untangle(at, half, twiddles) {
      const { f64 } = heap;
      for (let k = 1; 2 * k <= half; k++) {
        const low = (at >> 3) + 2 * k;
        const high = (at >> 3) + 2 * (half - k);
        const re = (f64[low] + f64[high]) / 2;
        const im = (f64[low + 1] - f64[high + 1]) / 2;
        const twiddle = (twiddles >> 3) + 2 * k;
        putProduct(f64, low, f64[low] - f64[high], f64[low + 1] + f64[high + 1], twiddle);
        const oddRe = f64[low];
        const oddIm = f64[low + 1];
        f64[high] = re - oddRe;
        f64[high + 1] = oddIm - im;
        f64[low] = re + oddRe;
        f64[low + 1] = im + oddIm;
      }
    },
    tangle(at, half, twiddles, gain) {
      const { f64 } = heap;
      kernels.scale(at + 16, half - 1, gain, -gain);
      kernels.untangle(at, half, twiddles);
      for (let low = (at >> 3) + 2, high = low + 2 * (half - 2); low <= high; low += 2, high -= 2) {
        const [re, im] = [f64[low], f64[low + 1]];
        f64[low] = f64[high];
        f64[low + 1] = -f64[high + 1];
        f64[high] = re;
        f64[high + 1] = -im;
      }
    },
    turnBack(at, n) {
      const { f64 } = heap;
      for (let i = at >> 3, end = i + 2 * n; i < end; i += 2) {
        const re = f64[i];
        f64[i] = f64[i + 1];
        f64[i + 1] = -re;
      }
    },
    interleave(to, re, im, n) {
      const { f64 } = heap;
      for (let i = 0; i < 2 * n; i++) {
        f64[(to >> 3) + 2 * i] = f64[(re >> 3) + i];
        f64[(to >> 3) + 2 * i + 1] = f64[(im >> 3) + i];
      }
    },
    multiply(to, a, b, n, signIn, signOut) {
      const { f64 } = heap;
      for (let i = 0; i < 2 * n; i += 2) {
        const from = (a >> 3) + i;
        putProduct(f64, (to >> 3) + i, f64[from], signIn * f64[from + 1], (b >> 3) + i);
        f64[(to >> 3) + i + 1] *= signOut;
      }
    },
    scale(at, n, first, second) {
      const { f64 } = heap;
      for (let i = at >> 3, end = i + 2 * n; i < end; i += 2) {
        f64[i] *= first;
        f64[i + 1] *= second;
      }
    },
    total(at, n, out) {
      const { f64 } = heap;
      let first = 0;
      let second = 0;
      for (let i = at >> 3, end = i + 2 * n; i < end; i += 2) {
        first += f64[i];
        second += f64[i + 1];
      }
      f64[out >> 3] = first;
      f64[(out >> 3) + 1] = second;
    },
    taper(at, n, window, first, second) {
      const { f64 } = heap;
      for (let i = at >> 3, w = window >> 3, end = i + 2 * n; i < end; i += 2, w += 2) {
        f64[i] = (f64[i] - first) * f64[w];
        f64[i + 1] = (f64[i + 1] - second) * f64[w + 1];
      }
    },
    square(at, n) {
      const { f64 } = heap;
      for (let k = 0, i = at >> 3; k < n; k++, i += 2)
        f64[(at >> 3) + k] = f64[i] * f64[i] + f64[i + 1] * f64[i + 1];
    },
    powers(to, stride, from, hop, count, n, window, averaged, roots, twiddles, work) {
      const { f64 } = heap;
      const [at, spare] = [work >> 3, work + 16 * (n + 1)];
      let all = 0;
      for (; count > 0; count--, from += hop, to += stride) {
        f64.copyWithin(at, from >> 3, (from >> 3) + 2 * n);
        kernels.total(work, n, spare);
        const sum = f64[spare >> 3] + f64[(spare >> 3) + 1];
        const level = averaged > 0 ? sum / averaged : 0;
        all += sum;
        kernels.taper(work, n, window, level, level);
        kernels.transform(work, 0, 1, n, roots, spare);
        const [even, odd] = [f64[at], f64[at + 1]];
        kernels.untangle(work, n, twiddles);
        kernels.square(work, n);
        f64[at] = (even + odd) ** 2;
        f64[at + n] = (even - odd) ** 2;
        f64.copyWithin(to >> 3, at, at + n + 1);
      }
      return all;
    },
    add(to, from, n) {
      const { f64 } = heap;
      for (let i = 0; i < 2 * n; i++) f64[(to >> 3) + i] += f64[(from >> 3) + i];
    },
    addCross(to, a, b, n) {
      const { f64 } = heap;
      for (let k = to >> 3, i = a >> 3, j = b >> 3; n-- > 0; k += 2, i += 2, j += 2) {
        f64[k] += f64[i] * f64[j] + f64[i + 1] * f64[j + 1];
        f64[k + 1] += f64[i] * f64[j + 1] - f64[i + 1] * f64[j];
      }
    },
    overlapAdd(at, window, sums, weights, length, hop) {
      const { f64 } = heap;
      for (let i = 0; i < length; i++) {
        const w = f64[(window >> 3) + i];
        const sum = f64[(sums >> 3) + i] + f64[(at >> 3) + i] * w;
        const weight = f64[(weights >> 3) + i] + w * w;
        if (i < hop) f64[(at >> 3) + i] = sum / weight;
        else {
          f64[(sums >> 3) + i - hop] = sum;
          f64[(weights >> 3) + i - hop] = weight;
        }
      }
    },
  };
  return kernels;
}
