// Finite impulse responses in direct form. taps.plain.ts describes the arguments.
import { gather, mulAdd, scatter } from "./pair.aslib";

// @ts-ignore: decorator
@inline function total(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/**
 * Twelve results at a time, in six sums. The even taps go first and then the odd, so that from one
 * tap to the next the samples move on by a whole vector, and only one need be loaded.
 */
export function slide(to: usize, n: i32, from: usize, taps: usize, count: i32): f64 {
  let all = f64x2.splat(0);
  for (; n > 0; n -= 12, to += 96, from += 96) {
    let a = f64x2.splat(0), b = a, c = a, d = a, e = a, f = a;
    for (let odd: usize = 0; odd <= 8; odd += 8) {
      let x = from + odd, p = v128.load(x), q = v128.load(x, 16);
      let r = v128.load(x, 32), s = v128.load(x, 48), t = v128.load(x, 64);
      for (let tap = taps + odd, end = taps + 8 * count; tap < end; tap += 16, x += 16) {
        const w = v128.load64_splat(tap), u = v128.load(x, 80);
        a = mulAdd(w, p, a); b = mulAdd(w, q, b); c = mulAdd(w, r, c);
        d = mulAdd(w, s, d); e = mulAdd(w, t, e); f = mulAdd(w, u, f);
        p = q; q = r; r = s; s = t; t = u;
      }
    }
    v128.store(to, a); v128.store(to, b, 16); v128.store(to, c, 32); v128.store(to, d, 48);
    v128.store(to, e, 64); v128.store(to, f, 80);
    all = f64x2.add(f64x2.add(all, f64x2.add(a, b)), f64x2.add(f64x2.add(c, d), f64x2.add(e, f)));
  }
  return total(all);
}

/** Lays `n` samples of each of twelve runs, which start `gap` bytes apart, side by side. */
function weave(to: usize, from: usize, gap: usize, n: i32): void {
  for (; n > 0; n--, from += 8) {
    for (let x = from, end = to + 96; to < end; to += 48, x += gap * 6) {
      v128.store(to, gather(x, gap));
      v128.store(to, gather(x + gap * 2, gap), 16);
      v128.store(to, gather(x + gap * 4, gap), 32);
    }
  }
}

/** Results a whole number of turns apart share a row of taps, so twelve are summed at once, as in `slide`. */
export function polyphase(
  to: usize, n: i32, from: usize, woven: usize, bank: usize, count: i32, phase: i32, up: i32, down: i32, turns: i32,
): f64 {
  weave(woven, from, 8 * turns * down, turns * down + count);
  const whole = down / up, part = down % up, gap: usize = 8 * turns * up;
  let all = f64x2.splat(0);
  for (; n > 0; n--, to += 8) {
    let a = f64x2.splat(0), b = a, c = a, d = a, e = a, f = a;
    for (let tap = bank + 8 * count * phase, end = tap + 8 * count, x = woven; tap < end; tap += 8, x += 96) {
      const w = v128.load64_splat(tap);
      a = mulAdd(w, v128.load(x), a); b = mulAdd(w, v128.load(x, 16), b);
      c = mulAdd(w, v128.load(x, 32), c); d = mulAdd(w, v128.load(x, 48), d);
      e = mulAdd(w, v128.load(x, 64), e); f = mulAdd(w, v128.load(x, 80), f);
    }
    scatter(to, gap, a); scatter(to + gap * 2, gap, b); scatter(to + gap * 4, gap, c);
    scatter(to + gap * 6, gap, d); scatter(to + gap * 8, gap, e); scatter(to + gap * 10, gap, f);
    all = f64x2.add(f64x2.add(all, f64x2.add(a, b)), f64x2.add(f64x2.add(c, d), f64x2.add(e, f)));
    phase += part;
    const wraps = phase >= up ? 1 : 0;
    phase -= wraps * up;
    woven += 96 * (whole + wraps);
  }
  return total(all);
}
