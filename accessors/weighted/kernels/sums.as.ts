// Weighted sums down the columns of a tile, four columns at a time, accumulated in float64.
// A product that is NaN marks a sample to leave out: a missing one, or an infinite one of no weight.

// @ts-ignore: decorator
@inline function pair(at: usize, half: usize, narrow: bool): v128 {
  return narrow ? f64x2.promote_low_f32x4(v128.load64_zero(at + 8 * half)) : v128.load(at + 16 * half);
}

// @ts-ignore: decorator
@inline function kept(product: v128, weight: v128, skipna: bool): v128 {
  return skipna ? f64x2.eq(product, product) : f64x2.ne(weight, f64x2.splat(0));
}

// @ts-ignore: decorator
@inline function put(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}

/** Writes the sums of w and of w x, or with `absolute` those of |w| and of |w| x. */
// @ts-ignore: decorator
@inline function totals(
  x: usize, pitch: usize, w: usize, wPitch: usize, rows: i32, out: usize,
  narrow: bool, skipna: bool, absolute: bool,
): void {
  let weight0 = f64x2.splat(0), weight1 = weight0, sum0 = weight0, sum1 = weight0;
  for (; rows > 0; rows--, x += pitch, w += wPitch) {
    const w0 = absolute ? f64x2.abs(v128.load(w)) : v128.load(w);
    const w1 = absolute ? f64x2.abs(v128.load(w, 16)) : v128.load(w, 16);
    const p0 = f64x2.mul(pair(x, 0, narrow), w0), p1 = f64x2.mul(pair(x, 1, narrow), w1);
    const keep0 = kept(p0, w0, skipna), keep1 = kept(p1, w1, skipna);
    weight0 = f64x2.add(weight0, v128.and(w0, keep0));
    weight1 = f64x2.add(weight1, v128.and(w1, keep1));
    sum0 = f64x2.add(sum0, v128.and(p0, keep0));
    sum1 = f64x2.add(sum1, v128.and(p1, keep1));
  }
  put(out, weight0, weight1);
  put(out + 32, sum0, sum1);
}

/** Turns the sum of |w| x into a centre c, and adds the sums of w, w (x - c) and w (x - c)^2. */
// @ts-ignore: decorator
@inline function deviations(
  x: usize, pitch: usize, w: usize, wPitch: usize, rows: i32, out: usize, narrow: bool,
): void {
  const centre0 = f64x2.div(v128.load(out, 32), v128.load(out));
  const centre1 = f64x2.div(v128.load(out, 48), v128.load(out, 16));
  let weight0 = f64x2.splat(0), weight1 = weight0;
  let first0 = weight0, first1 = weight0, second0 = weight0, second1 = weight0;
  for (; rows > 0; rows--, x += pitch, w += wPitch) {
    const w0 = v128.load(w), w1 = v128.load(w, 16);
    const d0 = f64x2.sub(pair(x, 0, narrow), centre0), d1 = f64x2.sub(pair(x, 1, narrow), centre1);
    const p0 = f64x2.mul(d0, w0), p1 = f64x2.mul(d1, w1);
    const keep0 = f64x2.eq(p0, p0), keep1 = f64x2.eq(p1, p1);
    weight0 = f64x2.add(weight0, v128.and(w0, keep0));
    weight1 = f64x2.add(weight1, v128.and(w1, keep1));
    first0 = f64x2.add(first0, v128.and(p0, keep0));
    first1 = f64x2.add(first1, v128.and(p1, keep1));
    second0 = f64x2.add(second0, v128.and(f64x2.mul(p0, d0), keep0));
    second1 = f64x2.add(second1, v128.and(f64x2.mul(p1, d1), keep1));
  }
  put(out + 32, centre0, centre1);
  put(out + 64, weight0, weight1);
  put(out + 96, first0, first1);
  put(out + 128, second0, second1);
}

// @ts-ignore: decorator
@inline function group(
  x: usize, pitch: usize, w: usize, wPitch: usize, rows: i32, out: usize,
  narrow: bool, skipna: bool, spread: bool,
): void {
  if (!skipna) totals(x, pitch, w, wPitch, rows, out, narrow, false, spread);
  else if (spread) totals(x, pitch, w, wPitch, rows, out, narrow, true, true);
  else totals(x, pitch, w, wPitch, rows, out, narrow, true, false);
  if (spread) deviations(x, pitch, w, wPitch, rows, out, narrow);
}

/** See `SumKernels` in sums.plain.ts. */
export function sumColumns(
  x: usize, pitch: usize, w: usize, wPitch: usize, wAcross: usize, rows: i32, groups: i32, out: usize,
  narrow: bool, skipna: bool, spread: bool,
): void {
  for (; groups > 0; groups--, x += narrow ? 16 : 32, w += wAcross, out += 160) {
    if (narrow) group(x, pitch, w, wPitch, rows, out, true, skipna, spread);
    else group(x, pitch, w, wPitch, rows, out, false, skipna, spread);
  }
}
