// See `Transposer` in transpose.ts for the contract.

/** A square of one vector to a row, by interleaving the rows. */
// @ts-ignore: decorator
@inline function square<T>(to: usize, toPitch: usize, from: usize, pitch: usize): void {
  const a = v128.load(from), b = v128.load(from + pitch);
  if (sizeof<T>() == 8) {
    v128.store(to, v128.shuffle<f64>(a, b, 0, 2));
    v128.store(to + toPitch, v128.shuffle<f64>(a, b, 1, 3));
    return;
  }
  const c = v128.load(from + 2 * pitch), d = v128.load(from + 3 * pitch);
  const ab0 = v128.shuffle<f32>(a, b, 0, 4, 1, 5), ab1 = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cd0 = v128.shuffle<f32>(c, d, 0, 4, 1, 5), cd1 = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(ab0, cd0, 0, 2));
  v128.store(to + toPitch, v128.shuffle<f64>(ab0, cd0, 1, 3));
  v128.store(to + 2 * toPitch, v128.shuffle<f64>(ab1, cd1, 0, 2));
  v128.store(to + 3 * toPitch, v128.shuffle<f64>(ab1, cd1, 1, 3));
}

function transposeOf<T>(to: usize, toPitch: usize, from: usize, pitch: usize, rows: usize, columns: usize): void {
  const size = sizeof<T>(), side = 16 / size;
  for (let r: usize = 0; r < rows; r += side) {
    const end = min(r + side, rows);
    let c: usize = 0;
    if (end == r + side) {
      for (; c + side <= columns; c += side) square<T>(to + c * toPitch + r * size, toPitch, from + r * pitch + c * size, pitch);
    }
    for (; c < columns; c++) {
      for (let k = r; k < end; k++) store<T>(to + c * toPitch + k * size, load<T>(from + k * pitch + c * size));
    }
  }
}

export function transpose(to: usize, toPitch: usize, from: usize, pitch: usize, rows: usize, columns: usize, bytes: i32): void {
  if (bytes == 4) transposeOf<f32>(to, toPitch, from, pitch, rows, columns);
  else transposeOf<f64>(to, toPitch, from, pitch, rows, columns);
}
