// Second-order sections in direct form I, whose feedback costs one multiply and one add a sample.
// A vector holds two lanes, and a pass runs two sections, so that each hides the other's latency.
// sections.plain.ts describes the arguments.
import { gather, mulAdd, scatter } from "./pair.aslib";

const FLUSH_EVERY = 256;
const TINY = 1e-290;

/** b0 x + b1 x1 + b2 x2. Loading the b's each time leaves the registers to the feedback. */
// @ts-ignore: decorator
@inline function numerator(b: usize, x: v128, x1: v128, x2: v128): v128 {
  const older = mulAdd(v128.load64_splat(b, 8), x1, f64x2.mul(v128.load64_splat(b, 16), x2));
  return mulAdd(v128.load64_splat(b), x, older);
}

// @ts-ignore: decorator
@inline function read(at: usize, partner: isize, adjacent: bool): v128 {
  return adjacent ? v128.load(at) : gather(at, partner);
}

// @ts-ignore: decorator
@inline function write(at: usize, partner: isize, adjacent: bool, pair: v128): void {
  if (adjacent) v128.store(at, pair);
  else scatter(at, partner, pair);
}

/** Two sections over two lanes, which lie `partner` bytes apart, as their states lie `apart`. */
// @ts-ignore: decorator
@inline function twoSections(
  at: usize, partner: isize, adjacent: bool, step: isize, n: i32, c: usize, state: usize, apart: isize,
): void {
  const a1 = v128.load64_splat(c, 24), a2 = v128.load64_splat(c, 32);
  const c1 = v128.load64_splat(c, 64), c2 = v128.load64_splat(c, 72);
  let x1 = gather(state, apart), x2 = gather(state + 8, apart);
  let y1 = gather(state + 16, apart), y2 = gather(state + 24, apart);
  let z1 = gather(state + 32, apart), z2 = gather(state + 40, apart);
  if (load<f64>(c) == load<f64>(c, 16) && load<f64>(c, 40) == 1 && load<f64>(c, 56) == 1) {
    // Zeros on the unit circle, as the classical designs have them, save three multiplications.
    for (; n > 0; n--, at += step) {
      const x = read(at, partner, adjacent);
      const u = mulAdd(v128.load64_splat(c), f64x2.add(x, x2), f64x2.mul(v128.load64_splat(c, 8), x1));
      const y = mulAdd(a1, y1, mulAdd(a2, y2, u));
      const v = f64x2.add(y, mulAdd(v128.load64_splat(c, 48), y1, y2));
      const z = mulAdd(c1, z1, mulAdd(c2, z2, v));
      write(at, partner, adjacent, z);
      x2 = x1; x1 = x; y2 = y1; y1 = y; z2 = z1; z1 = z;
    }
  } else {
    for (; n > 0; n--, at += step) {
      const x = read(at, partner, adjacent);
      const y = mulAdd(a1, y1, mulAdd(a2, y2, numerator(c, x, x1, x2)));
      const z = mulAdd(c1, z1, mulAdd(c2, z2, numerator(c + 40, y, y1, y2)));
      write(at, partner, adjacent, z);
      x2 = x1; x1 = x; y2 = y1; y1 = y; z2 = z1; z1 = z;
    }
  }
  scatter(state, apart, x1); scatter(state + 8, apart, x2);
  scatter(state + 16, apart, y1); scatter(state + 24, apart, y2);
  scatter(state + 32, apart, z1); scatter(state + 40, apart, z2);
}

function filterPair(at: usize, partner: isize, step: isize, n: i32, c: usize, state: usize, apart: isize): void {
  if (partner == 8) twoSections(at, 8, true, step, n, c, state, apart);
  else twoSections(at, partner, false, step, n, c, state, apart);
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
  while (n > 0) {
    const run = min(n, FLUSH_EVERY - (position & (FLUSH_EVERY - 1)));
    for (let lane = 0; lane < lanes; lane += 2) {
      // An odd lane out is its own partner.
      const next = lane + 1 < lanes ? 1 : 0;
      for (let p = 0; p < pairs; p++) {
        const c = coefficients + 80 * p, own = state + lane * stateSize + 48 * p;
        filterPair(at + lane * laneStride, next * laneStride, step, run, c, own, next * stateSize);
      }
    }
    position += run;
    at += run * step;
    n -= run;
    if ((position & (FLUSH_EVERY - 1)) == 0) flush(state, state + lanes * stateSize);
  }
}

export function widen(at: usize, n: i32): void {
  let from = at + 4 * n;
  for (; n > 1; n -= 2, at += 16, from += 8) v128.store(at, f64x2.promote_low_f32x4(v128.load64_zero(from)));
  if (n > 0) store<f64>(at, load<f32>(from));
}

export function narrow(at: usize, n: i32): void {
  let to = at;
  for (; n > 1; n -= 2, at += 16, to += 8) v128.store64_lane(to, f32x4.demote_f64x2_zero(v128.load(at)), 0);
  if (n > 0) store<f32>(to, <f32>load<f64>(at));
}
