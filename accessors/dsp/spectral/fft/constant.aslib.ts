/** Exported and mutable, so that no compiler can know its value. */
export let one: f64 = 1;

/** A vector for a loop to keep. V8 would build a literal one afresh at each use, in four instructions. */
// @ts-ignore: decorator
@inline export function constant(first: f64, second: f64): v128 {
  return f64x2(first * one, second * one);
}
