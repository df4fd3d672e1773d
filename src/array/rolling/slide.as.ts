// Sliding windows down the columns of a tile. See slide.plain.ts for the contract and the method.
// In each block, a pass down joins the growing head with the earlier block's tails, and a pass up
// replaces those tails.
import { loadHigh, loadLow, present } from "../statistics/quad.aslib";

export { transpose } from "../transpose.aslib";

const MEAN = 1, COUNT = 2, MIN = 3, MAX = 4, VAR = 5, STD = 6;

/** Bytes of one tail of four columns: a count and a value for each. */
const TAIL: usize = 64;

// @ts-ignore: decorator
@inline function storePair<T>(at: usize, x: v128, n: v128, least: v128): void {
  // All ones is a NaN.
  const masked = v128.or(x, f64x2.lt(n, least));
  if (sizeof<T>() == 4) v128.store64_lane(at, f32x4.demote_f64x2_zero(masked), 0);
  else v128.store(at, masked);
}

// @ts-ignore: decorator
@inline function counted(n: v128, x: v128): v128 {
  return f64x2.add(n, v128.and(present(x), f64x2.splat(1)));
}

// @ts-ignore: decorator
@inline function summed(sum: v128, x: v128): v128 {
  return f64x2.add(sum, v128.and(x, present(x)));
}

// @ts-ignore: decorator
@inline function slideSums<T>(statistic: i32, at: usize, out: usize, tail: usize, pitch: usize, width: i32, least: v128): void {
  let n0 = f64x2.splat(0), n1 = n0, sum0 = n0, sum1 = n0;
  for (let r = 0; r < width; r++, at += pitch, out += pitch, tail += TAIL) {
    const x0 = loadLow<T>(at), x1 = loadHigh<T>(at);
    n0 = counted(n0, x0);
    n1 = counted(n1, x1);
    sum0 = summed(sum0, x0);
    sum1 = summed(sum1, x1);
    const all0 = f64x2.add(n0, v128.load(tail)), all1 = f64x2.add(n1, v128.load(tail, 16));
    let y0 = f64x2.add(sum0, v128.load(tail, 32)), y1 = f64x2.add(sum1, v128.load(tail, 48));
    if (statistic == MEAN) {
      y0 = f64x2.div(y0, all0);
      y1 = f64x2.div(y1, all1);
    } else if (statistic == COUNT) {
      y0 = all0;
      y1 = all1;
    }
    storePair<T>(out, y0, all0, least);
    storePair<T>(out + 2 * sizeof<T>(), y1, all1, least);
  }
  n0 = n1 = sum0 = sum1 = f64x2.splat(0);
  for (let r = 0; r < width; r++) {
    at -= pitch;
    tail -= TAIL;
    v128.store(tail, n0);
    v128.store(tail, n1, 16);
    v128.store(tail, sum0, 32);
    v128.store(tail, sum1, 48);
    const x0 = loadLow<T>(at), x1 = loadHigh<T>(at);
    n0 = counted(n0, x0);
    n1 = counted(n1, x1);
    sum0 = summed(sum0, x0);
    sum1 = summed(sum1, x1);
  }
}

// @ts-ignore: decorator
@inline function upper(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 1);
}

/** `slideSums` for a mean of float32, which counts in integers and seldom needs to divide. */
function slideSingleMeans(at: usize, out: usize, tail: usize, pitch: usize, width: i32, least: i32): void {
  const whole = i32x4.splat(width), enough = i32x4.splat(least), share = f64x2.splat(1 / <f64>width);
  let n = i32x4.splat(0), sum0 = f64x2.splat(0), sum1 = sum0;
  for (let r = 0; r < width; r++, at += pitch, out += pitch, tail += 48) {
    const x = v128.load(at), mask = f32x4.eq(x, x), kept = v128.and(x, mask);
    n = i32x4.sub(n, mask);
    sum0 = f64x2.add(sum0, f64x2.promote_low_f32x4(kept));
    sum1 = f64x2.add(sum1, f64x2.promote_low_f32x4(upper(kept)));
    const all = i32x4.add(n, v128.load(tail)), few = i32x4.lt_s(all, enough);
    let y0 = f64x2.add(sum0, v128.load(tail, 16)), y1 = f64x2.add(sum1, v128.load(tail, 32));
    if (least < width && v128.any_true(v128.xor(all, whole))) {
      y0 = f64x2.div(y0, f64x2.convert_low_i32x4_s(all));
      y1 = f64x2.div(y1, f64x2.convert_low_i32x4_s(upper(all)));
    } else {
      y0 = f64x2.mul(y0, share);
      y1 = f64x2.mul(y1, share);
    }
    v128.store(out, v128.or(v128.shuffle<f64>(f32x4.demote_f64x2_zero(y0), f32x4.demote_f64x2_zero(y1), 0, 2), few));
  }
  n = sum0 = sum1 = f64x2.splat(0);
  for (let r = 0; r < width; r++) {
    at -= pitch;
    tail -= 48;
    v128.store(tail, n);
    v128.store(tail, sum0, 16);
    v128.store(tail, sum1, 32);
    const x = v128.load(at), mask = f32x4.eq(x, x), kept = v128.and(x, mask);
    n = i32x4.sub(n, mask);
    sum0 = f64x2.add(sum0, f64x2.promote_low_f32x4(kept));
    sum1 = f64x2.add(sum1, f64x2.promote_low_f32x4(upper(kept)));
  }
}

/** `slideSums` where only whole windows count. A missing sample spoils its sums, so nothing is counted. */
// @ts-ignore: decorator
@inline function slideWholeMeans<T>(at: usize, out: usize, tail: usize, pitch: usize, width: i32): void {
  const end = tail + 32 * width, first = tail, share = f64x2.splat(1 / <f64>width), size = f64x2.splat(width);
  // A flag after the tails tells the first block, before which all samples are missing.
  if (!load<bool>(end)) memory.fill(tail, 0xff, 32 * (width - 1));
  store<bool>(end, true);
  let sum0 = f64x2.splat(0), sum1 = sum0;
  for (; tail < end; at += pitch, out += pitch, tail += 32) {
    sum0 = f64x2.add(sum0, loadLow<T>(at));
    sum1 = f64x2.add(sum1, loadHigh<T>(at));
    const y0 = f64x2.add(sum0, v128.load(tail)), y1 = f64x2.add(sum1, v128.load(tail, 16));
    if (sizeof<T>() == 4) {
      v128.store64_lane(out, f32x4.demote_f64x2_zero(f64x2.mul(y0, share)), 0);
      v128.store64_lane(out, f32x4.demote_f64x2_zero(f64x2.mul(y1, share)), 0, 8);
    } else {
      v128.store(out, f64x2.div(y0, size));
      v128.store(out, f64x2.div(y1, size), 16);
    }
  }
  sum0 = sum1 = f64x2.splat(0);
  while (tail > first) {
    at -= pitch;
    tail -= 32;
    v128.store(tail, sum0);
    v128.store(tail, sum1, 16);
    sum0 = f64x2.add(sum0, loadLow<T>(at));
    sum1 = f64x2.add(sum1, loadHigh<T>(at));
  }
}

/** Two columns. A maximum is the minimum with `sign` flipped, and pmin passes over a second operand of NaN. */
// @ts-ignore: decorator
@inline function slideExtremes<T>(sign: v128, at: usize, out: usize, tail: usize, pitch: usize, width: i32, least: v128): void {
  let n = f64x2.splat(0), min = f64x2.splat(Infinity);
  for (let r = 0; r < width; r++, at += pitch, out += pitch, tail += 32) {
    const x = v128.xor(loadLow<T>(at), sign), m = v128.load(tail);
    n = counted(n, x);
    min = f64x2.pmin(min, x);
    const earlier = v128.or(v128.load(tail, 16), f64x2.eq(m, f64x2.splat(0)));
    storePair<T>(out, v128.xor(f64x2.pmin(min, earlier), sign), f64x2.add(n, m), least);
  }
  n = f64x2.splat(0);
  min = f64x2.splat(Infinity);
  for (let r = 0; r < width; r++) {
    at -= pitch;
    tail -= 32;
    v128.store(tail, n);
    v128.store(tail, min, 16);
    const x = v128.xor(loadLow<T>(at), sign);
    n = counted(n, x);
    min = f64x2.pmin(min, x);
  }
}

/** Two columns. Each run sums deviations from its first sample, which keeps an offset from costing digits. */
// @ts-ignore: decorator
@inline function slideMoments<T>(root: bool, at: usize, out: usize, tail: usize, pitch: usize, width: i32, least: v128, ddof: v128): void {
  const zero = f64x2.splat(0);
  let n = zero, sum = zero, centre = zero, squares = zero;
  for (let r = 0; r < width; r++, at += pitch, out += pitch, tail += TAIL) {
    const x = loadLow<T>(at);
    centre = v128.bitselect(x, centre, f64x2.eq(n, zero));
    const d = v128.and(f64x2.sub(x, centre), present(x));
    n = counted(n, x);
    sum = f64x2.add(sum, d);
    squares = f64x2.add(squares, f64x2.mul(d, d));
    const m = v128.load(tail), earlier = v128.load(tail, 16), all = f64x2.add(n, m);
    const gap = v128.and(f64x2.sub(v128.load(tail, 32), centre), f64x2.gt(f64x2.mul(n, m), zero));
    const moved = f64x2.add(earlier, f64x2.mul(m, gap)), total = f64x2.add(sum, moved);
    const raw = f64x2.add(f64x2.add(squares, v128.load(tail, 48)), f64x2.mul(gap, f64x2.add(earlier, moved)));
    const spread = f64x2.pmax(f64x2.sub(raw, f64x2.mul(total, f64x2.div(total, all))), zero);
    const variance = v128.or(f64x2.div(spread, f64x2.sub(all, ddof)), f64x2.le(all, ddof));
    storePair<T>(out, root ? f64x2.sqrt(variance) : variance, all, least);
  }
  n = sum = centre = squares = zero;
  for (let r = 0; r < width; r++) {
    at -= pitch;
    tail -= TAIL;
    v128.store(tail, n);
    v128.store(tail, sum, 16);
    v128.store(tail, centre, 32);
    v128.store(tail, squares, 48);
    const x = loadLow<T>(at);
    centre = v128.bitselect(x, centre, f64x2.eq(n, zero));
    const d = v128.and(f64x2.sub(x, centre), present(x));
    n = counted(n, x);
    sum = f64x2.add(sum, d);
    squares = f64x2.add(squares, f64x2.mul(d, d));
  }
}

function slideBlock<T>(statistic: i32, at: usize, out: usize, tails: usize, quads: i32, pitch: usize, width: i32, least: f64, ddof: f64): void {
  const pair = 2 * sizeof<T>(), enough = f64x2.splat(least);
  for (let p = 0; p < 2 * quads; p++, at += pair, out += pair) {
    const column = <usize>(p * width);
    if (statistic >= VAR) {
      slideMoments<T>(statistic == STD, at, out, tails + column * TAIL, pitch, width, enough, f64x2.splat(ddof));
    } else if (statistic >= MIN) {
      slideExtremes<T>(f64x2.splat(statistic == MAX ? -0.0 : 0), at, out, tails + column * 32, pitch, width, enough);
    } else if (p % 2 == 1) continue;
    else if (statistic == MEAN && least == width) slideWholeMeans<T>(at, out, tails + column * 16 + 8 * p, pitch, width);
    else if (statistic == MEAN && sizeof<T>() == 4) slideSingleMeans(at, out, tails + column * 24, pitch, width, <i32>min(least, width + 1));
    else slideSums<T>(statistic, at, out, tails + column * 32, pitch, width, enough);
  }
}

export function slide(statistic: i32, tile: usize, out: usize, tails: usize, bytes: i32, quads: i32, pitch: usize, width: i32, blocks: i32, least: f64, ddof: f64): void {
  for (let b = 0; b < blocks; b++, tile += width * pitch, out += width * pitch) {
    if (bytes == 4) slideBlock<f32>(statistic, tile, out, tails, quads, pitch, width, least, ddof);
    else slideBlock<f64>(statistic, tile, out, tails, quads, pitch, width, least, ddof);
  }
}
