// Operations that take the rows of a tile in turn. See rows.ts for the contracts.
import { lost } from "./statistics/quad.aslib";

export { transpose } from "./transpose.aslib";

function fillDownOf<T>(tile: usize, pitch: usize, rows: i32, columns: usize): void {
  for (; rows > 0; rows--, tile += pitch) {
    for (let at = tile, end = tile + columns * sizeof<T>(); at < end; at += 16) {
      const x = v128.load(at + pitch);
      v128.store(at + pitch, v128.bitselect(x, v128.load(at), v128.eq<T>(x, x)));
    }
  }
}

export function fillDown(tile: usize, pitch: usize, rows: i32, columns: usize, bytes: i32): void {
  if (bytes == 4) fillDownOf<f32>(tile, pitch, rows, columns);
  else fillDownOf<f64>(tile, pitch, rows, columns);
}

/** One row. The flags say which terms it has, and are constants wherever speed matters. */
// @ts-ignore: decorator
@inline function combineRow(to: usize, at: usize, pitch: usize, columns: usize, entry: usize, scaled: bool, second: bool, third: bool): void {
  const c0 = v128.load64_splat(entry, 8), c1 = v128.load64_splat(entry, 16), c2 = v128.load64_splat(entry, 24);
  for (const end = to + 8 * columns; to < end; to += 16, at += 16) {
    const base = v128.load(at);
    let sum = scaled ? f64x2.mul(c0, base) : f64x2.splat(0);
    if (second) sum = f64x2.add(sum, f64x2.mul(c1, f64x2.sub(v128.load(at + pitch), base)));
    if (third) sum = f64x2.add(sum, f64x2.mul(c2, f64x2.sub(v128.load(at + 2 * pitch), base)));
    v128.store(to, sum);
  }
}

export function combine(out: usize, tile: usize, pitch: usize, rows: i32, columns: usize, table: usize, first: f64, fill: f64): void {
  for (; rows > 0; rows--, out += pitch, table += 32) {
    const at = tile + <usize>(load<f64>(table) - first) * pitch, c0 = load<f64>(table, 8);
    const scaled = c0 != 0, second = load<f64>(table, 16) != 0, third = load<f64>(table, 24) != 0;
    if (c0 == Infinity) for (let k: usize = 0; k < columns; k++) store<f64>(out + 8 * k, fill);
    else if (scaled && second && !third) combineRow(out, at, pitch, columns, table, true, true, false);
    else if (!scaled && !second && third) combineRow(out, at, pitch, columns, table, false, false, true);
    else combineRow(out, at, pitch, columns, table, scaled, second, third);
  }
}

export function addWeighed(sums: usize, tile: usize, pitch: usize, rows: i32, columns: usize, weights: usize): void {
  for (const end = sums + 8 * columns; sums < end; sums += 16, tile += 16) {
    let sum = v128.load(sums), error = v128.load(sums + pitch);
    for (let at = tile, w = weights; w < weights + 8 * rows; at += pitch, w += 8) {
      const product = f64x2.mul(v128.load(at), v128.load64_splat(w)), next = f64x2.add(sum, product);
      error = f64x2.add(error, lost(sum, product, next));
      sum = next;
    }
    v128.store(sums, sum);
    v128.store(sums + pitch, error);
  }
}
