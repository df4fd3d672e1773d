// Finite impulse responses in direct form. taps.plain.ts describes the arguments.
import { mulAdd, scatter } from "./pair.aslib";

// @ts-ignore: decorator
@inline function total(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

// @ts-ignore: decorator
@inline function totals(u: v128, v: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(u, v, 0, 2), v128.shuffle<f64>(u, v, 1, 3));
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

/** Results a whole number of turns apart share a row of taps, so four of them are summed at once. */
export function polyphase(
  to: usize, n: i32, from: usize, bank: usize, count: i32, phase: i32, up: i32, down: i32, turns: i32,
): f64 {
  const whole = down / up, part = down % up, toGap: usize = 8 * turns * up, gap: usize = 8 * turns * down;
  let all = f64x2.splat(0);
  for (; n > 0; n--, to += 8) {
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (let tap = bank + 8 * count * phase, end = tap + 8 * count, x = from; tap < end; tap += 16, x += 16) {
      const w = v128.load(tap);
      a = mulAdd(w, v128.load(x), a); b = mulAdd(w, v128.load(x + gap), b);
      c = mulAdd(w, v128.load(x + gap * 2), c); d = mulAdd(w, v128.load(x + gap * 3), d);
    }
    const first = totals(a, b), second = totals(c, d);
    scatter(to, toGap, first);
    scatter(to + toGap * 2, toGap, second);
    all = f64x2.add(all, f64x2.add(first, second));
    phase += part;
    const wraps = phase >= up ? 1 : 0;
    phase -= wraps * up;
    from += 8 * (whole + wraps);
  }
  return total(all);
}
