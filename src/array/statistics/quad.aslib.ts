// Four neighbouring samples of type T, float32 or float64, as two vectors of float64.

// @ts-ignore: decorator
@inline export function loadLow<T>(at: usize): v128 {
  return sizeof<T>() == 4 ? f64x2.promote_low_f32x4(v128.load64_zero(at)) : v128.load(at);
}

// @ts-ignore: decorator
@inline export function loadHigh<T>(at: usize): v128 {
  return loadLow<T>(at + 2 * sizeof<T>());
}

/** All ones where a sample is not NaN. Subtracting it from integers counts those samples. */
// @ts-ignore: decorator
@inline export function present(x: v128): v128 {
  return f64x2.eq(x, x);
}

/** Two 64-bit counts, each under 2^31, as float64. */
// @ts-ignore: decorator
@inline export function countsOf(n: v128): v128 {
  return f64x2.convert_low_i32x4_s(v128.shuffle<i32>(n, n, 0, 2, 0, 2));
}

/** What rounding took from `sum = a + b`: Knuth's TwoSum. */
// @ts-ignore: decorator
@inline export function lost(a: v128, b: v128, sum: v128): v128 {
  const part = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, part)), f64x2.sub(b, part));
}
