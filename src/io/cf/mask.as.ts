// mask.plain.ts is the twin of these, and says what they do.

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
