// unpack.plain.ts is the twin of these, and says what they do.

export function mask32(at: usize, bytes: usize, fill: f32): bool {
  const fills = f32x4.splat(fill);
  const nans = f32x4.splat(NaN);
  let found = false;
  for (const end = at + bytes; at < end; at += 32) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const inA = f32x4.eq(a, fills);
    const inB = f32x4.eq(b, fills);
    if (!v128.any_true(v128.or(inA, inB))) continue;
    v128.store(at, v128.bitselect(nans, a, inA));
    v128.store(at, v128.bitselect(nans, b, inB), 16);
    found = true;
  }
  return found;
}

export function mask64(at: usize, bytes: usize, fill: f64): bool {
  const fills = f64x2.splat(fill);
  const nans = f64x2.splat(NaN);
  let found = false;
  for (const end = at + bytes; at < end; at += 16) {
    const a = v128.load(at);
    const inA = f64x2.eq(a, fills);
    if (!v128.any_true(inA)) continue;
    v128.store(at, v128.bitselect(nans, a, inA));
    found = true;
  }
  return found;
}

export function scale16(
  from: usize, count: usize, sign: i32, to: usize, single: bool,
  scale: f64, shift: f64, fill: i32, otherFill: i32,
): void {
  const signs = i32x4.splat(sign);
  const fills = i32x4.splat(fill);
  const otherFills = i32x4.splat(otherFill);
  const scales = single ? f32x4.splat(<f32>scale) : f64x2.splat(scale);
  const shifts = single ? f32x4.splat(<f32>shift) : f64x2.splat(shift);
  const nans = single ? f32x4.splat(NaN) : f64x2.splat(NaN);
  for (const end = from + 2 * count; from < end; from += 8) {
    const codes = i32x4.sub(v128.xor(v128.load16x4_u(from), signs), signs);
    const missing = v128.or(i32x4.eq(codes, fills), i32x4.eq(codes, otherFills));
    if (single) {
      const values = f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(codes), scales), shifts);
      v128.store(to, v128.bitselect(nans, values, missing));
      to += 16;
    } else {
      const low = f64x2.convert_low_i32x4_s(codes);
      const high = f64x2.convert_low_i32x4_s(i64x2.shuffle(codes, codes, 1, 1));
      const lowMissing = i32x4.shuffle(missing, missing, 0, 0, 1, 1);
      const highMissing = i32x4.shuffle(missing, missing, 2, 2, 3, 3);
      v128.store(to, v128.bitselect(nans, f64x2.add(f64x2.mul(low, scales), shifts), lowMissing));
      v128.store(to, v128.bitselect(nans, f64x2.add(f64x2.mul(high, scales), shifts), highMissing), 16);
      to += 32;
    }
  }
}
