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

/** Adds to `out` the sums of w and of w x, or with `absolute` those of |w| and of |w| x. */
// @ts-ignore: decorator
@inline function totals(
  x: usize, pitch: usize, w: usize, wPitch: usize, rows: i32, out: usize,
  narrow: bool, skipna: bool, absolute: bool,
): void {
  let weight0 = v128.load(out), weight1 = v128.load(out, 16), sum0 = v128.load(out, 32), sum1 = v128.load(out, 48);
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

/** Adds `w` times a run's sum, where `w` is not 0 and the run has samples. */
// @ts-ignore: decorator
@inline function addWeighed(at: usize, w: v128, n: v128, sum: v128): void {
  const zero = f64x2.splat(0), counts = v128.and(f64x2.ne(w, zero), f64x2.ne(n, zero));
  v128.store(at, f64x2.add(v128.load(at), v128.and(f64x2.mul(w, sum), counts)));
}

// @ts-ignore: decorator
@inline function upper(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 1);
}

/** `totals` for runs of rows with equal weights: each is summed plainly, and weighed once. */
function totalsOfRuns(x: usize, w: usize, runs: usize, out: usize, absolute: bool): void {
  for (let rows = load<usize>(runs); rows > 0; w += 32 * rows, runs += 4, rows = load<usize>(runs)) {
    let n = i32x4.splat(0), sum0 = f64x2.splat(0), sum1 = sum0;
    for (const end = x + 16 * rows; x < end; x += 16) {
      const four = v128.load(x), present = f32x4.eq(four, four), samples = v128.and(four, present);
      n = i32x4.sub(n, present);
      sum0 = f64x2.add(sum0, f64x2.promote_low_f32x4(samples));
      sum1 = f64x2.add(sum1, f64x2.promote_low_f32x4(upper(samples)));
    }
    const w0 = absolute ? f64x2.abs(v128.load(w)) : v128.load(w);
    const w1 = absolute ? f64x2.abs(v128.load(w, 16)) : v128.load(w, 16);
    const n0 = f64x2.convert_low_i32x4_s(n), n1 = f64x2.convert_low_i32x4_s(upper(n));
    addWeighed(out, w0, n0, n0);
    addWeighed(out + 16, w1, n1, n1);
    addWeighed(out + 32, w0, n0, sum0);
    addWeighed(out + 48, w1, n1, sum1);
  }
}

/** `deviations` for runs of rows with equal weights. */
function deviationsOfRuns(x: usize, w: usize, runs: usize, out: usize): void {
  const centre0 = f64x2.div(v128.load(out, 32), v128.load(out));
  const centre1 = f64x2.div(v128.load(out, 48), v128.load(out, 16));
  put(out + 32, centre0, centre1);
  for (let rows = load<usize>(runs); rows > 0; w += 32 * rows, runs += 4, rows = load<usize>(runs)) {
    let n = i32x4.splat(0), first0 = f64x2.splat(0), first1 = first0, second0 = first0, second1 = first0;
    for (const end = x + 16 * rows; x < end; x += 16) {
      const x0 = f64x2.sub(pair(x, 0, true), centre0), x1 = f64x2.sub(pair(x, 1, true), centre1);
      const keep0 = f64x2.eq(x0, x0), keep1 = f64x2.eq(x1, x1);
      const d0 = v128.and(x0, keep0), d1 = v128.and(x1, keep1);
      n = i32x4.sub(n, v128.shuffle<i32>(keep0, keep1, 0, 2, 4, 6));
      first0 = f64x2.add(first0, d0);
      first1 = f64x2.add(first1, d1);
      second0 = f64x2.add(second0, f64x2.mul(d0, d0));
      second1 = f64x2.add(second1, f64x2.mul(d1, d1));
    }
    const w0 = v128.load(w), w1 = v128.load(w, 16);
    const n0 = f64x2.convert_low_i32x4_s(n), n1 = f64x2.convert_low_i32x4_s(upper(n));
    addWeighed(out + 64, w0, n0, n0);
    addWeighed(out + 80, w1, n1, n1);
    addWeighed(out + 96, w0, n0, first0);
    addWeighed(out + 112, w1, n1, first1);
    addWeighed(out + 128, w0, n0, second0);
    addWeighed(out + 144, w1, n1, second1);
  }
}

/** See `SumKernels` in sums.plain.ts. */
export function sumRuns(x: usize, w: usize, runs: usize, out: usize, spread: bool): void {
  totalsOfRuns(x, w, runs, out, spread);
  if (spread) deviationsOfRuns(x, w, runs, out);
}
