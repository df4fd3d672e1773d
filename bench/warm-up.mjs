import { dataArray } from "dimwise";

const DTYPES = ["float64", "float32", "int8", "uint8", "int16", "uint16", "int32", "int64", "bool"];

/** Meets every dtype and layout, so that no row is timed on code that has seen only its own. */
export function warmUp() {
  const w = dataArray([1, 2, 3, 4, 5, 6, 7], { dims: "x" });
  for (const dtype of DTYPES) {
    const values = Array.from({ length: 600 * 7 }, (_, i) => (i % 3) % 2);
    const x = dataArray(values, { dims: ["time", "x"], shape: [600, 7], dtype });
    const other = dataArray(values, { dims: ["x", "time"], shape: [7, 600], dtype });
    for (const each of [x, other, x.transpose()]) {
      each.add(w).isel({ x: [1, 0] });
      for (const dim of ["time", "x"]) each.mean?.(dim);
      for (const dim of ["time", "x"]) each.weighted?.(w).std(dim);
      each.dsp?.lowpass?.(0.2);
      each.dsp?.welch?.();
    }
  }
}
