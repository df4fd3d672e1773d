// Finite impulse responses in direct form. taps.plain.ts describes the arguments.
import { gather, mulAdd, scatter } from "./pair.aslib";

// @ts-ignore: decorator
@inline function total(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** Twelve results at a time: six sums in flight are the most that stay in registers. */
export function slide(to: usize, n: i32, from: usize, taps: usize, count: i32): f64 {
  let all = f64x2.splat(0);
  for (; n > 0; n -= 12, to += 96, from += 96) {
    let a = f64x2.splat(0), b = a, c = a, d = a, e = a, f = a;
    for (let tap = taps, end = taps + 8 * count, x = from; tap < end; tap += 8, x += 8) {
      const w = v128.load64_splat(tap);
      a = mulAdd(w, v128.load(x), a); b = mulAdd(w, v128.load(x, 16), b);
      c = mulAdd(w, v128.load(x, 32), c); d = mulAdd(w, v128.load(x, 48), d);
      e = mulAdd(w, v128.load(x, 64), e); f = mulAdd(w, v128.load(x, 80), f);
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
