// Second-order sections in direct form I, whose feedback costs one multiply and one add a sample.
// A vector holds two lanes, and a pass runs two sections, so that each hides the other's latency.
// sections.plain.ts describes the arguments.
import { firsts, gather, mulAdd, scatter, seconds } from "./pair.aslib";

const FLUSH_EVERY = 256;
const WIDE_TURN = 16;
const TINY = 1e-290;

/** b0 x + b1 x1 + b2 x2. Loading the b's each time leaves the registers to the feedback. */
// @ts-ignore: decorator
@inline function numerator(b: usize, x: v128, x1: v128, x2: v128): v128 {
  const older = mulAdd(v128.load64_splat(b, 8), x1, f64x2.mul(v128.load64_splat(b, 16), x2));
  return mulAdd(v128.load64_splat(b), x, older);
}

/**
 * Zeros on the unit circle, as the classical designs have them, save three multiplications: the
 * first section is then `symmetric`, with b2 = b0, and the second `monic`, with b2 = b0 = 1.
 */
// @ts-ignore: decorator
@inline function onCircle(c: usize): bool {
  return load<f64>(c) == load<f64>(c, 16) && load<f64>(c, 40) == 1 && load<f64>(c, 56) == 1;
}

// @ts-ignore: decorator
@inline function symmetric(b: usize, x: v128, x1: v128, x2: v128): v128 {
  return mulAdd(v128.load64_splat(b), f64x2.add(x, x2), f64x2.mul(v128.load64_splat(b, 8), x1));
}

// @ts-ignore: decorator
@inline function monic(c: usize, y: v128, y1: v128, y2: v128): v128 {
  return f64x2.add(y, mulAdd(v128.load64_splat(c, 48), y1, y2));
}

/** How two lanes lie in a tile: side by side, each in a run that is read up or down, or anyhow. */
const enum Layout { Adjacent, Rising, Falling, Any }

/**
 * Two sections over two lanes, which lie `partner` bytes apart, as their states lie `apart`. All
 * layouts but `Any` are for an even number of samples, and sections with zeros on the unit circle.
 */
// @ts-ignore: decorator
@inline function twoSections(
  layout: Layout, at: usize, partner: isize, step: isize, n: i32, c: usize, state: usize, apart: isize,
): void {
  const a1 = v128.load64_splat(c, 24), a2 = v128.load64_splat(c, 32);
  const c1 = v128.load64_splat(c, 64), c2 = v128.load64_splat(c, 72);
  const own = state, other = state + apart;
  let x1 = firsts(v128.load(own), v128.load(other)), x2 = seconds(v128.load(own), v128.load(other));
  let y1 = firsts(v128.load(own, 16), v128.load(other, 16)), y2 = seconds(v128.load(own, 16), v128.load(other, 16));
  let z1 = firsts(v128.load(own, 32), v128.load(other, 32)), z2 = seconds(v128.load(own, 32), v128.load(other, 32));
  if (layout == Layout.Any) {
    for (const circle = onCircle(c); n > 0; n--, at += step) {
      const x = gather(at, partner);
      const y = mulAdd(a1, y1, mulAdd(a2, y2, circle ? symmetric(c, x, x1, x2) : numerator(c, x, x1, x2)));
      const z = mulAdd(c1, z1, mulAdd(c2, z2, circle ? monic(c, y, y1, y2) : numerator(c + 40, y, y1, y2)));
      scatter(at, partner, z);
      x2 = x1; x1 = x; y2 = y1; y1 = y; z2 = z1; z1 = z;
    }
  } else {
    // A turn takes two samples from two whole vectors, which runs must transpose.
    const adjacent = layout == Layout.Adjacent, rising = layout == Layout.Rising;
    const gap = adjacent ? step : partner;
    if (layout == Layout.Falling) at -= 8;
    const end = at + n * step;
    do {
      const u = v128.load(at), v = v128.load(at + gap);
      const x = adjacent ? u : rising ? firsts(u, v) : seconds(u, v);
      const xNext = adjacent ? v : rising ? seconds(u, v) : firsts(u, v);
      const y = mulAdd(a1, y1, mulAdd(a2, y2, symmetric(c, x, x1, x2)));
      z2 = mulAdd(c1, z1, mulAdd(c2, z2, monic(c, y, y1, y2)));
      const yNext = mulAdd(a1, y, mulAdd(a2, y1, symmetric(c, xNext, x, x1)));
      z1 = mulAdd(c1, z2, mulAdd(c2, z1, monic(c, yNext, y, y1)));
      v128.store(at, adjacent ? z2 : rising ? firsts(z2, z1) : firsts(z1, z2));
      v128.store(at + gap, adjacent ? z1 : rising ? seconds(z2, z1) : seconds(z1, z2));
      x2 = x; x1 = xNext; y2 = y; y1 = yNext;
    } while ((at += 2 * step) != end);
  }
  v128.store(other, seconds(x1, x2)); v128.store(other, seconds(y1, y2), 16); v128.store(other, seconds(z1, z2), 32);
  v128.store(own, firsts(x1, x2)); v128.store(own, firsts(y1, y2), 16); v128.store(own, firsts(z1, z2), 32);
}

// These are exported only so that each stays a function, with all the registers to itself.
export function adjacent(at: usize, lanes: i32, step: isize, n: i32, c: usize, state: usize, apart: isize): void {
  for (; lanes > 1; lanes -= 2, at += 16, state += 2 * apart) twoSections(Layout.Adjacent, at, 8, step, n, c, state, apart);
}

export function rising(at: usize, partner: isize, n: i32, c: usize, state: usize, apart: isize): void {
  twoSections(Layout.Rising, at, partner, 8, n, c, state, apart);
}

export function falling(at: usize, partner: isize, n: i32, c: usize, state: usize, apart: isize): void {
  twoSections(Layout.Falling, at, partner, -8, n, c, state, apart);
}

/** Two sections over all the lanes, whose states lie `size` bytes apart. */
function filterLanes(at: usize, laneStride: isize, lanes: i32, step: isize, n: i32, c: usize, state: usize, size: isize): void {
  const even = onCircle(c) ? n & ~1 : 0, woven = abs(step) != 8;
  if (even > 0 && woven) adjacent(at, lanes, step, even, c, state, size);
  for (let lane = woven && even == n ? lanes & ~1 : 0; lane < lanes; lane += 2) {
    // An odd lane out is its own partner.
    const next = lane + 1 < lanes ? 1 : 0, partner = next * laneStride, apart = next * size;
    const first = at + lane * laneStride, own = state + lane * size, done = woven ? next * even : even;
    if (done > 0 && step == 8) rising(first, partner, done, c, own, apart);
    if (done > 0 && step == -8) falling(first, partner, done, c, own, apart);
    if (done < n) twoSections(Layout.Any, first + done * step, partner, step, n - done, c, own, apart);
  }
}

/** Clears each pair of delays that has all but died away, before it turns subnormal and slow. */
function flush(state: usize, end: usize): void {
  for (; state < end; state += 16) {
    const small = f64x2.lt(f64x2.abs(v128.load(state)), f64x2.splat(TINY));
    if (i64x2.all_true(small)) v128.store(state, f64x2.splat(0));
  }
}

export function cascade(
  at: usize, laneStride: isize, lanes: i32, step: isize, n: i32,
  coefficients: usize, pairs: i32, state: usize, position: i32,
): void {
  const stateSize = 48 * pairs;
  // Wide rows go a few at a time, so that memory is read in streams and the pairs overlap.
  const turn = abs(step) > 64 ? WIDE_TURN : FLUSH_EVERY;
  while (n > 0) {
    const run = min(n, turn - (position & (turn - 1)));
    for (let p = 0; p < pairs; p++) {
      filterLanes(at, laneStride, lanes, step, run, coefficients + 80 * p, state + 48 * p, stateSize);
    }
    position += run;
    at += run * step;
    n -= run;
    if ((position & (FLUSH_EVERY - 1)) == 0) flush(state, state + lanes * stateSize);
  }
}

export function widen(to: usize, from: usize, n: i32): void {
  for (; n > 1; n -= 2, to += 16, from += 8) v128.store(to, f64x2.promote_low_f32x4(v128.load64_zero(from)));
  if (n > 0) store<f64>(to, load<f32>(from));
}

export function narrow(to: usize, from: usize, n: i32): void {
  for (; n > 3; n -= 4, to += 16, from += 32) {
    v128.store(to, firsts(f32x4.demote_f64x2_zero(v128.load(from)), f32x4.demote_f64x2_zero(v128.load(from, 16))));
  }
  for (; n > 0; n--, to += 4, from += 8) store<f32>(to, <f32>load<f64>(from));
}
