// A running median that updates its sorted window without a branch, in time linear in the window.
// A vector holds the two halves of the signal. median.plain.ts describes the arguments.
import { gather, scatter } from "./pair.aslib";

/** Closes the hole that one value leaves, and opens one for another. Infinity lies after the window. */
// @ts-ignore: decorator
@inline function replace(sorted: usize, end: usize, leaving: v128, entering: v128): void {
  let here = v128.load(sorted), floor = entering;
  for (let at = sorted; at < end; at += 16) {
    const next = v128.load(at, 16);
    const kept = v128.bitselect(here, next, f64x2.lt(here, leaving));
    v128.store(at, f64x2.pmin(floor, kept));
    floor = f64x2.pmax(entering, kept);
    here = next;
  }
}

export function medians(to: usize, n: i32, from: usize, window: i32, sorted: usize): void {
  const half = (n + 1) >> 1, partner = 8 * (n - half);
  const end = sorted + 16 * window, middle = sorted + 16 * (window >> 1);
  const infinity = f64x2.splat(Infinity);
  for (let at = sorted; at <= end; at += 16) v128.store(at, infinity);
  for (let i = 0; i < window - 1; i++) replace(sorted, end, infinity, gather(from + 8 * i, partner));
  let leaving = infinity;
  for (let i = 0; i < half; i++, from += 8, to += 8) {
    replace(sorted, end, leaving, gather(from + 8 * (window - 1), partner));
    leaving = gather(from, partner);
    scatter(to, partner, v128.load(middle));
  }
}
