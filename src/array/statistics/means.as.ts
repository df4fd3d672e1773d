// Means of rows of float32. See means.ts for the contract.
// Four columns share a total: their counts as integers, and then their sums as float64.
import { loadHigh, loadLow, present } from "./quad.aslib";

const TOTAL: usize = 48;

// @ts-ignore: decorator
@inline function upper(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 1);
}

// @ts-ignore: decorator
@inline function addTo(total: usize, n: v128, low: v128, high: v128): void {
  v128.store(total, i32x4.add(v128.load(total), n));
  v128.store(total, f64x2.add(v128.load(total, 16), low), 16);
  v128.store(total, f64x2.add(v128.load(total, 32), high), 32);
}

export function addRows(total: usize, quads: i32, tile: usize, rows: usize, pitch: usize): void {
  // Until a NaN turns up, nothing needs to be masked or counted.
  for (; quads > 0; quads--, tile += 16, total += TOTAL) {
    let low = loadLow<f32>(tile), high = loadHigh<f32>(tile);
    for (let at = tile + pitch, end = tile + rows * pitch; at < end; at += pitch) {
      low = f64x2.add(low, loadLow<f32>(at));
      high = f64x2.add(high, loadHigh<f32>(at));
    }
    if (!i64x2.all_true(present(f64x2.add(low, high)))) break;
    addTo(total, i32x4.splat(<i32>rows), low, high);
  }
  for (; quads > 0; quads--, tile += 16, total += TOTAL) {
    let n = i32x4.splat(0), low = f64x2.splat(0), high = low;
    for (let at = tile, end = tile + rows * pitch; at < end; at += pitch) {
      const x = v128.load(at), mask = f32x4.eq(x, x), kept = v128.and(x, mask);
      n = i32x4.sub(n, mask);
      low = f64x2.add(low, f64x2.promote_low_f32x4(kept));
      high = f64x2.add(high, f64x2.promote_low_f32x4(upper(kept)));
    }
    addTo(total, n, low, high);
  }
}

export function takeMeans(total: usize, quads: i32, out: usize): void {
  for (const zero = f64x2.splat(0); quads > 0; quads--, out += 16, total += TOTAL) {
    const n = v128.load(total);
    const low = f64x2.div(v128.load(total, 16), f64x2.convert_low_i32x4_s(n));
    const high = f64x2.div(v128.load(total, 32), f64x2.convert_low_i32x4_s(upper(n)));
    v128.store(out, v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2));
    v128.store(total, zero);
    v128.store(total, zero, 16);
    v128.store(total, zero, 32);
  }
}
