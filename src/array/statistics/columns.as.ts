// Summaries of the columns of a tile. See columns.plain.ts for the contract, and cells.ts for the joins.
// Four columns at a time are summarised into the first four cells of the heap, and joined from there.
import { countsOf, loadHigh, loadLow, lost, present } from "./quad.aslib";

export { transpose } from "../transpose.aslib";

const CELL: usize = 40;
const SUMS = 0, MOMENTS = 1;

/** Stores one number in each of four neighbouring cells. */
// @ts-ignore: decorator
@inline function put(cell: usize, slot: usize, low: v128, high: v128): void {
  const at = cell + 8 * slot;
  v128.store64_lane(at, low, 0);
  v128.store64_lane(at + CELL, low, 1);
  v128.store64_lane(at + 2 * CELL, high, 0);
  v128.store64_lane(at + 3 * CELL, high, 1);
}

// @ts-ignore: decorator
@inline function sumSingles(at: usize, rows: i32, pitch: usize, cell: usize): void {
  let n = i32x4.splat(0), low = f64x2.splat(0), high = low;
  for (let i = 0; i < rows; i++, at += pitch) {
    const x = v128.load(at), mask = f32x4.eq(x, x), kept = v128.and(x, mask);
    n = i32x4.sub(n, mask);
    low = f64x2.add(low, f64x2.promote_low_f32x4(kept));
    high = f64x2.add(high, f64x2.promote_low_f32x4(v128.shuffle<f64>(kept, kept, 1, 1)));
  }
  put(cell, 0, f64x2.convert_low_i32x4_s(n), f64x2.convert_low_i32x4_s(v128.shuffle<f64>(n, n, 1, 1)));
  put(cell, 2, low, high);
  put(cell, 3, f64x2.splat(0), f64x2.splat(0));
}

// @ts-ignore: decorator
@inline function sumDoubles(at: usize, rows: i32, pitch: usize, cell: usize): void {
  let n0 = i64x2.splat(0), n1 = n0, sum0 = f64x2.splat(0), sum1 = sum0, error0 = sum0, error1 = sum0;
  for (let i = 0; i < rows; i++, at += pitch) {
    const x0 = v128.load(at), x1 = v128.load(at, 16);
    const kept0 = v128.and(x0, present(x0)), kept1 = v128.and(x1, present(x1));
    const next0 = f64x2.add(sum0, kept0), next1 = f64x2.add(sum1, kept1);
    n0 = i64x2.sub(n0, present(x0));
    n1 = i64x2.sub(n1, present(x1));
    error0 = f64x2.add(error0, lost(sum0, kept0, next0));
    error1 = f64x2.add(error1, lost(sum1, kept1, next1));
    sum0 = next0;
    sum1 = next1;
  }
  put(cell, 0, countsOf(n0), countsOf(n1));
  put(cell, 2, sum0, sum1);
  put(cell, 3, error0, error1);
}

// @ts-ignore: decorator
@inline function meanOf(cell: usize): v128 {
  const n = v128.load64_lane(cell + CELL, v128.load64_zero(cell), 1);
  const sum = v128.load64_lane(cell + CELL + 16, v128.load64_zero(cell + 16), 1);
  return f64x2.div(sum, n);
}

/** The second pass of the corrected two-pass variance, on cells that hold the sums. */
// @ts-ignore: decorator
@inline function deviate<T>(at: usize, rows: i32, pitch: usize, cell: usize): void {
  const mean0 = meanOf(cell), mean1 = meanOf(cell + 2 * CELL);
  let sum0 = f64x2.splat(0), sum1 = sum0, squares0 = sum0, squares1 = sum0;
  for (let i = 0; i < rows; i++, at += pitch) {
    const x0 = loadLow<T>(at), x1 = loadHigh<T>(at);
    const d0 = v128.and(f64x2.sub(x0, mean0), present(x0)), d1 = v128.and(f64x2.sub(x1, mean1), present(x1));
    sum0 = f64x2.add(sum0, d0);
    sum1 = f64x2.add(sum1, d1);
    squares0 = f64x2.add(squares0, f64x2.mul(d0, d0));
    squares1 = f64x2.add(squares1, f64x2.mul(d1, d1));
  }
  put(cell, 2, mean0, mean1);
  put(cell, 3, sum0, sum1);
  put(cell, 4, squares0, squares1);
}

// @ts-ignore: decorator
@inline function bound<T>(at: usize, rows: i32, pitch: usize, cell: usize): void {
  let n0 = i64x2.splat(0), n1 = n0;
  let min0 = f64x2.splat(Infinity), min1 = min0, max0 = f64x2.splat(-Infinity), max1 = max0;
  for (let i = 0; i < rows; i++, at += pitch) {
    const x0 = loadLow<T>(at), x1 = loadHigh<T>(at);
    n0 = i64x2.sub(n0, present(x0));
    n1 = i64x2.sub(n1, present(x1));
    // pmin and pmax keep their first operand when the second is NaN.
    min0 = f64x2.pmin(min0, x0);
    min1 = f64x2.pmin(min1, x1);
    max0 = f64x2.pmax(max0, x0);
    max1 = f64x2.pmax(max1, x1);
  }
  put(cell, 0, countsOf(n0), countsOf(n1));
  put(cell, 2, min0, min1);
  put(cell, 3, max0, max1);
}

// @ts-ignore: decorator
@inline function get(cell: usize, slot: usize): f64 {
  return load<f64>(cell + 8 * slot);
}

// @ts-ignore: decorator
@inline function set(cell: usize, slot: usize, value: f64): void {
  store<f64>(cell + 8 * slot, value);
}

// @ts-ignore: decorator
@inline function lostOne(a: f64, b: f64, sum: f64): f64 {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

// @ts-ignore: decorator
@inline function joinSums(to: usize, from: usize): void {
  const a = get(to, 2), b = get(from, 2);
  set(to, 2, a + b);
  set(to, 3, get(to, 3) + (get(from, 3) + lostOne(a, b, a + b)));
}

// @ts-ignore: decorator
@inline function spreadOf(cell: usize): f64 {
  return max(0, get(cell, 4) - get(cell, 3) * (get(cell, 3) / get(cell, 0)));
}

// @ts-ignore: decorator
@inline function joinMoments(to: usize, from: usize): void {
  const n = get(to, 0), m = get(from, 0);
  if (n == 0) {
    for (let slot: usize = 2; slot < 5; slot++) set(to, slot, get(from, slot));
    return;
  }
  const offset = get(to, 3) / n, share = m / (n + m);
  const gap = get(from, 2) - get(to, 2) + (get(from, 3) / m - offset);
  const spread = spreadOf(to) + spreadOf(from) + gap * gap * n * share;
  const centre = get(to, 2) + (offset + gap * share);
  const rest = lostOne(get(to, 2), offset + gap * share, centre);
  set(to, 2, centre);
  set(to, 3, rest * (n + m));
  set(to, 4, spread + rest * rest * (n + m));
}

// @ts-ignore: decorator
@inline function joinExtremes(to: usize, from: usize): void {
  if (get(from, 2) < get(to, 2)) set(to, 2, get(from, 2));
  if (get(from, 3) > get(to, 3)) set(to, 3, get(from, 3));
}

/** Joins two columns' counts and sums to two neighbouring cells of `sums`. */
// @ts-ignore: decorator
@inline function joinPair(to: usize, n: v128, seen: v128, sum: v128): void {
  v128.store(to, f64x2.add(v128.load(to), v128.shuffle<f64>(n, seen, 0, 2)));
  v128.store(to + CELL, f64x2.add(v128.load(to + CELL), v128.shuffle<f64>(n, seen, 1, 3)));
  const first = v128.load(to, 16), second = v128.load(to + CELL, 16);
  const earlier = v128.shuffle<f64>(first, second, 0, 2), total = f64x2.add(earlier, sum);
  const error = f64x2.add(v128.shuffle<f64>(first, second, 1, 3), lost(earlier, sum, total));
  v128.store(to, v128.shuffle<f64>(total, error, 0, 2), 16);
  v128.store(to + CELL, v128.shuffle<f64>(total, error, 1, 3), 16);
}

/** `addQuads` for the sums of float32 columns, whose tiles are so short that the joins count. */
function addSingleSums(tile: usize, quads: i32, stride: usize, rows: i32, pitch: usize, state: usize, seen: v128): void {
  for (let q = 0; q < quads; q++, tile += stride, state += 4 * CELL) {
    let n = i32x4.splat(0), low = f64x2.splat(0), high = low;
    for (let at = tile, end = tile + rows * pitch; at < end; at += pitch) {
      const x = v128.load(at), mask = f32x4.eq(x, x), kept = v128.and(x, mask);
      n = i32x4.sub(n, mask);
      low = f64x2.add(low, f64x2.promote_low_f32x4(kept));
      high = f64x2.add(high, f64x2.promote_low_f32x4(v128.shuffle<f64>(kept, kept, 1, 1)));
    }
    joinPair(state, f64x2.convert_low_i32x4_s(n), seen, low);
    joinPair(state + 2 * CELL, f64x2.convert_low_i32x4_s(v128.shuffle<f64>(n, n, 1, 1)), seen, high);
  }
}

function addQuads<T>(summary: i32, tile: usize, quads: i32, stride: usize, rows: i32, pitch: usize, state: usize, spread: usize, seen: f64): void {
  for (let q = 0; q < quads; q++, tile += stride, state += CELL + 3 * spread) {
    if (summary > MOMENTS) bound<T>(tile, rows, pitch, 0);
    else if (sizeof<T>() == 4) sumSingles(tile, rows, pitch, 0);
    else sumDoubles(tile, rows, pitch, 0);
    if (summary == MOMENTS) deviate<T>(tile, rows, pitch, 0);
    for (let from: usize = 0, to = state; from < 4 * CELL; from += CELL, to += spread) {
      set(to, 1, get(to, 1) + seen);
      if (get(from, 0) == 0) continue;
      if (summary == SUMS) joinSums(to, from);
      else if (summary == MOMENTS) joinMoments(to, from);
      else joinExtremes(to, from);
      set(to, 0, get(to, 0) + get(from, 0));
    }
  }
}

export function addColumns(summary: i32, tile: usize, bytes: i32, quads: i32, stride: usize, rows: i32, pitch: usize, state: usize, folded: bool, seen: f64): void {
  const spread = folded ? 0 : CELL;
  if (bytes == 4 && summary == SUMS && !folded) addSingleSums(tile, quads, stride, rows, pitch, state, f64x2.splat(seen));
  else if (bytes == 4) addQuads<f32>(summary, tile, quads, stride, rows, pitch, state, spread, seen);
  else addQuads<f64>(summary, tile, quads, stride, rows, pitch, state, spread, seen);
}

export function takeMeans(state: usize, pairs: i32, out: usize, bytes: i32): void {
  for (let p = 0; p < pairs; p++, state += 2 * CELL, out += 2 * bytes) {
    const first = v128.load(state, 16), second = v128.load(state + CELL, 16);
    const sum = v128.shuffle<f64>(first, second, 0, 2), finite = f64x2.lt(f64x2.abs(sum), f64x2.splat(Infinity));
    const total = f64x2.add(sum, v128.and(v128.shuffle<f64>(first, second, 1, 3), finite));
    const mean = f64x2.div(total, v128.load64_lane(state + CELL, v128.load64_zero(state), 1));
    if (bytes == 4) v128.store64_lane(out, f32x4.demote_f64x2_zero(mean), 0);
    else v128.store(out, mean);
  }
}
