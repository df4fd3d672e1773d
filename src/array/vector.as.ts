// Elementwise operations on tiles of float32 or float64. See vector.ts for the contract.

const ADD = 0, SUBTRACT = 1, MULTIPLY = 2, DIVIDE = 3, WHERE = 4, COMPARE = 16;

// @ts-ignore: decorator
@inline function arithmetic<T>(op: i32, out: usize, a: usize, b: usize, end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const x = v128.load(a + at), y = v128.load(b + at);
    if (op == ADD) v128.store(out + at, v128.add<T>(x, y));
    else if (op == SUBTRACT) v128.store(out + at, v128.sub<T>(x, y));
    else if (op == MULTIPLY) v128.store(out + at, v128.mul<T>(x, y));
    else v128.store(out + at, v128.div<T>(x, y));
  }
}

/** Widens each byte of `test` to a mask over one number. */
// @ts-ignore: decorator
@inline function where<T>(out: usize, test: usize, a: usize, b: usize, end: usize): void {
  for (let at: usize = 0; at < end; at += 16, test += 16 / sizeof<T>()) {
    const falses = i8x16.eq(v128.load32_zero(test), i8x16.splat(0));
    const words = i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(falses));
    const mask = sizeof<T>() == 4 ? words : i64x2.extend_low_i32x4_s(words);
    v128.store(out + at, v128.bitselect(v128.load(b + at), v128.load(a + at), mask));
  }
}

/** For one vector of pairs: 0 where they are unordered, 1 for less, 2 for greater and 3 for equal. */
// @ts-ignore: decorator
@inline function ordering<T>(a: usize, b: usize): v128 {
  const x = v128.load(a), y = v128.load(b);
  const above = v128.ge<T>(x, y);
  return i32x4.neg(i32x4.add(v128.le<T>(x, y), i32x4.add(above, above)));
}

// @ts-ignore: decorator
@inline function orderingOfFour<T>(a: usize, b: usize): v128 {
  if (sizeof<T>() == 4) return ordering<T>(a, b);
  return v128.shuffle<i32>(ordering<T>(a, b), ordering<T>(a + 16, b + 16), 0, 2, 4, 6);
}

/** Packs the orderings of sixteen pairs into bytes, and looks each up in the bits of `outcomes`. */
// @ts-ignore: decorator
@inline function compare<T>(outcomes: i32, out: usize, a: usize, b: usize, end: usize): void {
  const table = i32x4.splat((outcomes & 1) | (outcomes & 2) << 7 | (outcomes & 4) << 14 | (outcomes & 8) << 21);
  const four = 4 * sizeof<T>();
  for (const stop = a + end; a < stop; a += 4 * four, b += 4 * four, out += 16) {
    const low = i16x8.narrow_i32x4_s(orderingOfFour<T>(a, b), orderingOfFour<T>(a + four, b + four));
    const high = i16x8.narrow_i32x4_s(orderingOfFour<T>(a + 2 * four, b + 2 * four), orderingOfFour<T>(a + 3 * four, b + 3 * four));
    v128.store(out, i8x16.swizzle(table, i8x16.narrow_i16x8_s(low, high)));
  }
}

/** Each operation is named as a constant, so that it gets a loop of its own. */
function applyTo<T>(op: i32, out: usize, a: usize, b: usize, c: usize, end: usize): void {
  if (op == ADD) arithmetic<T>(ADD, out, a, b, end);
  else if (op == SUBTRACT) arithmetic<T>(SUBTRACT, out, a, b, end);
  else if (op == MULTIPLY) arithmetic<T>(MULTIPLY, out, a, b, end);
  else if (op == DIVIDE) arithmetic<T>(DIVIDE, out, a, b, end);
  else if (op == WHERE) where<T>(out, a, b, c, end);
  else compare<T>(op - COMPARE, out, a, b, end);
}

export function apply(op: i32, bytes: i32, n: i32, out: usize, a: usize, b: usize, c: usize): void {
  if (bytes == 4) applyTo<f32>(op, out, a, b, c, 4 * n);
  else applyTo<f64>(op, out, a, b, c, 8 * n);
}
