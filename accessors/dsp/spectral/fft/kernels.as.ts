// The loops of every transform and spectrum. Pointers and strides are in bytes, and a complex number
// is one vector. kernels.plain.ts says what each function does.
import { firsts, seconds } from "../../kernels/pair.aslib";
import { constant } from "./constant.aslib";
import { stockham } from "./stockham.aslib";

export { one } from "./constant.aslib";

/** Stores the first halves of two vectors at `a`, and their second halves at `b`. */
// @ts-ignore: decorator
@inline function transpose(fromA: usize, fromB: usize, a: usize, b: usize): void {
  const u = v128.load(fromA), v = v128.load(fromB);
  v128.store(a, firsts(u, v));
  v128.store(b, seconds(u, v));
}

// @ts-ignore: decorator
@inline function move(first: usize, second: usize, point: usize, inwards: bool): void {
  if (inwards) transpose(first, second, point, point + 16);
  else transpose(point, point + 16, first, second);
}

/** Moves signals to or from their pairs, in the order of memory. An odd one out pairs with itself. */
// @ts-ignore: decorator
@inline function exchange(at: usize, stride: usize, step: usize, count: usize, n: usize, work: usize, inwards: bool): void {
  const size = n * 32 + 64, last = (count - 1) * stride;
  if (step == 16) {
    for (let k: usize = 0; k <= last; k += stride * 2, work += size) {
      const second = min(stride, last - k);
      for (let a = at + k, point = work, end = a + n * 16; a < end; a += 16, point += 32) move(a, a + second, point, inwards);
    }
  } else {
    for (const end = work + n * 32; work < end; work += 32, at += step) {
      let a = at, point = work;
      for (; a < at + last; a += stride * 2, point += size) move(a, a + stride, point, inwards);
      if (count & 1) move(a, a, point, inwards);
    }
  }
}

/** Transforms the pairs of `count` signals from `home` on. `away` has room for two more pairs. */
function transformPairs(home: usize, count: usize, n: usize, roots: usize, away: usize): void {
  const size = n * 32 + 64;
  for (let k: usize = 0; k < count; k += 2, home += size) stockham(home, away, away + size, n, roots);
}

export function transform(at: usize, stride: usize, count: usize, n: usize, roots: usize, work: usize): void {
  const home = work + (n * 32 + 64) * 2;
  exchange(at, stride, 16, count, n, home, true);
  transformPairs(home, count, n, roots, work);
  exchange(at, stride, 16, count, n, home, false);
}

// @ts-ignore: decorator
@inline function realOf(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f64x2.sub(f64x2.mul(ar, br), f64x2.mul(ai, bi));
}

// @ts-ignore: decorator
@inline function imagOf(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f64x2.add(f64x2.mul(ar, bi), f64x2.mul(ai, br));
}

/** Stores a point times f and times the two complex numbers at `u` and `v`. */
// @ts-ignore: decorator
@inline function putTwiddled(to: usize, real: v128, imag: v128, fr: v128, fi: v128, u: usize, v: usize): void {
  const p = v128.load(u), q = v128.load(v), nr = firsts(p, q), ni = seconds(p, q);
  const cos = realOf(fr, fi, nr, ni), sin = imagOf(fr, fi, nr, ni);
  v128.store(to, realOf(real, imag, cos, sin));
  v128.store(to, imagOf(real, imag, cos, sin), 16);
}

/** `turned` holds the rows in pairs, as `stockham` takes them, so that they need no second gathering. */
export function transformColumns(
  at: usize, column: usize, count: usize, rows: usize, columns: usize,
  roots: usize, far: usize, near: usize, group: usize, turned: usize, work: usize,
): void {
  const size = rows * 32 + 64, home = work + size * 2;
  exchange(at + column * 16, 16, columns * 16, count, rows, home, true);
  transformPairs(home, count, rows, roots, work);
  turned += column * 32;
  for (let r: usize = 0; r < rows; r += 2, turned += columns * 32 + 64) {
    const s = min(r + 1, rows - 1), upper = v128.load(far + r * 16), lower = v128.load(far + s * 16);
    const fr = firsts(upper, lower), fi = seconds(upper, lower);
    let a = home + r * 32, b = home + s * 32, u = near + r * group * 16, v = near + s * group * 16;
    for (let to = turned, end = to + count * 32; to < end; to += 64, a += size, b += size, u += 32, v += 32) {
      const ar = v128.load(a), ai = v128.load(a, 16), br = v128.load(b), bi = v128.load(b, 16);
      putTwiddled(to, firsts(ar, br), firsts(ai, bi), fr, fi, u, v);
      putTwiddled(to + 32, seconds(ar, br), seconds(ai, bi), fr, fi, u + 16, v + 16);
    }
  }
}

export function transformRows(
  at: usize, row: usize, count: usize, rows: usize, columns: usize, roots: usize, turned: usize, work: usize,
): void {
  const home = turned + (row >> 1) * (columns * 32 + 64);
  transformPairs(home, count, columns, roots, work);
  exchange(at + row * 16, 16, rows * 16, count, columns, home, false);
}

/** The product of z and the complex number at `at`. An xor with `conj` conjugates. */
// @ts-ignore: decorator
@inline function product(z: v128, at: usize, conj: v128): v128 {
  const flipped = v128.xor(z, conj), turned = v128.shuffle<f64>(flipped, flipped, 1, 0);
  return f64x2.add(f64x2.mul(z, v128.load64_splat(at)), f64x2.mul(turned, v128.load64_splat(at, 8)));
}

export function untangle(at: usize, half: usize, twiddles: usize): void {
  const conj = constant(0, -0.0), halves = constant(0.5, 0.5);
  for (let low = at + 16, high = at + 16 * (half - 1); low <= high; low += 16, high -= 16) {
    const a = v128.load(low), b = v128.xor(v128.load(high), conj);
    const even = f64x2.mul(f64x2.add(a, b), halves);
    const odd = product(f64x2.sub(a, b), (twiddles += 16), conj);
    v128.store(high, v128.xor(f64x2.sub(even, odd), conj));
    v128.store(low, f64x2.add(even, odd));
  }
}

export function tangle(at: usize, half: usize, twiddles: usize, gain: f64): void {
  const conj = constant(0, -0.0), halves = constant(0.5, 0.5);
  const plain = f64x2(gain, gain), conjugated = f64x2(gain, -gain);
  for (let low = at + 16, high = at + 16 * (half - 1); low <= high; low += 16, high -= 16) {
    const a = f64x2.mul(v128.load(low), conjugated), b = f64x2.mul(v128.load(high), plain);
    const even = f64x2.mul(f64x2.add(a, b), halves);
    const odd = product(f64x2.sub(a, b), (twiddles += 16), conj);
    v128.store(high, v128.xor(f64x2.add(even, odd), conj));
    v128.store(low, f64x2.sub(even, odd));
  }
}

export function turnBack(at: usize, n: usize): void {
  const conj = constant(0, -0.0);
  for (const end = at + n * 16; at < end; at += 16) {
    const z = v128.load(at);
    v128.store(at, v128.xor(v128.shuffle<f64>(z, z, 1, 0), conj));
  }
}

export function interleave(to: usize, re: usize, im: usize, n: usize): void {
  for (const end = re + n * 16; re < end; re += 16, im += 16, to += 32) transpose(re, im, to, to + 16);
}

export function multiply(to: usize, a: usize, b: usize, n: usize, signIn: f64, signOut: f64): void {
  const conj = constant(0, -0.0);
  const before = f64x2(1, signIn), after = f64x2(1, signOut);
  for (const end = to + n * 16; to < end; to += 16, a += 16, b += 16) {
    v128.store(to, f64x2.mul(product(f64x2.mul(v128.load(a), before), b, conj), after));
  }
}

export function scale(at: usize, n: usize, first: f64, second: f64): void {
  const by = f64x2(first, second);
  for (const end = at + n * 16; at < end; at += 16) v128.store(at, f64x2.mul(v128.load(at), by));
}

function sumOf(at: usize, n: usize): v128 {
  let a = f64x2.splat(0), b = a, c = a, d = a;
  const end = at + n * 16;
  for (; at + 64 <= end; at += 64) {
    a = f64x2.add(a, v128.load(at));
    b = f64x2.add(b, v128.load(at, 16));
    c = f64x2.add(c, v128.load(at, 32));
    d = f64x2.add(d, v128.load(at, 48));
  }
  for (; at < end; at += 16) a = f64x2.add(a, v128.load(at));
  return f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
}

export function total(at: usize, n: usize, out: usize): void {
  v128.store(out, sumOf(at, n));
}

export function taper(at: usize, n: usize, window: usize, first: f64, second: f64): void {
  const level = f64x2(first, second);
  for (const end = at + n * 16; at < end; at += 16, window += 16) {
    v128.store(at, f64x2.mul(f64x2.sub(v128.load(at), level), v128.load(window)));
  }
}

// @ts-ignore: decorator
@inline function norm(real: v128, imag: v128): v128 {
  return f64x2.add(f64x2.mul(real, real), f64x2.mul(imag, imag));
}

export function square(at: usize, n: usize): void {
  for (let to = at, end = at + n * 16; at < end; at += 32, to += 16) {
    const u = v128.load(at), v = v128.load(at, 16);
    v128.store(to, norm(firsts(u, v), seconds(u, v)));
  }
}

// @ts-ignore: decorator
@inline function part(both: v128, a: usize, b: usize): void {
  v128.store64_lane(a, both, 0);
  v128.store64_lane(b, both, 1);
}

/** Weaves two real signals, less their `levels` and times the window, into the points of `stockham`. */
export function taperPair(work: usize, a: usize, b: usize, n: usize, window: usize, levelA: f64, levelB: f64): void {
  const fromA = f64x2.splat(levelA), fromB = f64x2.splat(levelB);
  for (const end = a + n * 16; a < end; a += 16, b += 16, window += 16, work += 32) {
    const weights = v128.load(window);
    const u = f64x2.mul(f64x2.sub(v128.load(a), fromA), weights);
    const v = f64x2.mul(f64x2.sub(v128.load(b), fromB), weights);
    v128.store(work, firsts(u, v));
    v128.store(work, seconds(u, v), 16);
  }
}

/** `untangle` and `square` for the two signals in the points of `stockham`. */
export function squarePair(a: usize, b: usize, work: usize, n: usize, twiddles: usize): void {
  const halves = constant(0.5, 0.5);
  const zero = f64x2.add(v128.load(work), v128.load(work, 16)), nyquist = f64x2.sub(v128.load(work), v128.load(work, 16));
  let aHigh = a + n * 8, bHigh = b + n * 8;
  part(f64x2.mul(zero, zero), a, b);
  part(f64x2.mul(nyquist, nyquist), aHigh, bHigh);
  for (let low = work + 32, high = work + (n - 1) * 32; low <= high; low += 32, high -= 32) {
    const lr = v128.load(low), li = v128.load(low, 16), hr = v128.load(high), hi = v128.load(high, 16);
    const cos = v128.load64_splat((twiddles += 16)), sin = v128.load64_splat(twiddles, 8);
    const evenRe = f64x2.mul(f64x2.add(lr, hr), halves), evenIm = f64x2.mul(f64x2.sub(li, hi), halves);
    const dr = f64x2.sub(lr, hr), di = f64x2.add(li, hi);
    const oddRe = realOf(dr, di, cos, sin), oddIm = imagOf(dr, di, cos, sin);
    part(norm(f64x2.sub(evenRe, oddRe), f64x2.sub(evenIm, oddIm)), (aHigh -= 8), (bHigh -= 8));
    part(norm(f64x2.add(evenRe, oddRe), f64x2.add(evenIm, oddIm)), (a += 8), (b += 8));
  }
}

// The two loops above are exported only so that each stays a function, with all the registers to itself.
export function powers(
  to: usize, stride: usize, from: usize, hop: usize, count: i32, n: usize,
  window: usize, averaged: f64, roots: usize, twiddles: usize, work: usize,
): f64 {
  const size = n * 32 + 64;
  let all = 0.0;
  for (; count > 0; count -= 2, from += hop * 2, to += stride * 2) {
    // An odd one out pairs with itself.
    const next: usize = count > 1 ? 1 : 0, second = from + next * hop;
    const u = sumOf(from, n), v = sumOf(second, n), sums = f64x2.add(firsts(u, v), seconds(u, v));
    const a = f64x2.extract_lane(sums, 0), b = f64x2.extract_lane(sums, 1);
    all += a + b;
    taperPair(work, from, second, n, window, averaged > 0 ? a / averaged : 0, averaged > 0 ? b / averaged : 0);
    stockham(work, work + size, work + size * 2, n, roots);
    squarePair(to, to + next * stride, work, n, twiddles);
  }
  return all;
}

export function add(to: usize, from: usize, n: usize): void {
  for (const end = to + n * 16; to < end; to += 16, from += 16) v128.store(to, f64x2.add(v128.load(to), v128.load(from)));
}

export function addCross(to: usize, a: usize, b: usize, n: usize): void {
  const conj = constant(0, -0.0);
  for (const end = to + n * 16; to < end; to += 16, a += 16, b += 16) {
    v128.store(to, f64x2.add(v128.load(to), product(v128.xor(v128.load(a), conj), b, conj)));
  }
}

export function overlapAdd(at: usize, window: usize, sums: usize, weights: usize, length: usize, hop: usize): void {
  const end = length * 8, shift = hop * 8;
  // An odd `hop` would have the first loop spoil the sample that the second one starts with.
  const next = load<f64>(at + shift);
  for (let i: usize = 0; i < shift; i += 16) {
    const w = v128.load(window + i), sum = f64x2.add(v128.load(sums + i), f64x2.mul(v128.load(at + i), w));
    v128.store(at + i, f64x2.div(sum, f64x2.add(v128.load(weights + i), f64x2.mul(w, w))));
  }
  store<f64>(at + shift, next);
  for (let i = shift; i < end; i += 16) {
    const w = v128.load(window + i);
    v128.store(sums + i - shift, f64x2.add(v128.load(sums + i), f64x2.mul(v128.load(at + i), w)));
    v128.store(weights + i - shift, f64x2.add(v128.load(weights + i), f64x2.mul(w, w)));
  }
  store<f64>(sums + end - shift, 0);
  store<f64>(weights + end - shift, 0);
}
