import { loadKernels } from "../../array/wasm.js";
import { plainMasks } from "./mask.plain.js";
import base64 from "./mask.wasm.js";

const TILE_BYTES = 1 << 14;

const kernels = loadKernels(base64, plainMasks);

/** Replaces the fill values by NaN, in place. A tile that has none is only read. */
export function mask(values: Float64Array | Float32Array, fills: readonly number[]): void {
  const { run, heap } = kernels();
  const [tile, kernel] =
    values instanceof Float32Array ? [heap.f32, run.mask32] : [heap.f64, run.mask64];
  const step = TILE_BYTES / values.BYTES_PER_ELEMENT;
  for (let at = 0; at < values.length; at += step) {
    const part = values.subarray(at, at + step);
    tile.set(part);
    let found = false;
    for (const fill of fills) if (kernel(0, part.byteLength, fill)) found = true;
    if (found) part.set(tile.subarray(0, part.length));
  }
}
