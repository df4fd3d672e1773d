// Finite impulse responses in direct form. taps.plain.ts describes the arguments.
import { mulAdd } from "./pair.aslib";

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

export function polyphase(
  to: usize, n: i32, from: usize, bank: usize, count: i32, phase: i32, up: i32, down: i32,
): f64 {
  const whole = down / up, part = down % up;
  let all: f64 = 0;
  for (; n > 0; n--, to += 8) {
    let a = f64x2.splat(0), b = a;
    for (let tap = bank + 8 * count * phase, end = tap + 8 * count, x = from; tap < end; tap += 32, x += 32) {
      a = mulAdd(v128.load(tap), v128.load(x), a);
      b = mulAdd(v128.load(tap, 16), v128.load(x, 16), b);
    }
    const y = total(f64x2.add(a, b));
    store<f64>(to, y);
    all += y;
    phase += part;
    const wraps = phase >= up ? 1 : 0;
    phase -= wraps * up;
    from += 8 * (whole + wraps);
  }
  return all;
}
