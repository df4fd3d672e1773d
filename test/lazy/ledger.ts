import { dataArray } from "dimwise";
import { indexDense } from "../../src/array/views.js";
import { fromSource } from "../../src/lazy/index.js";
import { paste } from "../../src/lazy/run-task.js";

/** The array as if it lay in a store with these chunks, with the origin of each chunk that is read. */
export function stored(x, sizes) {
  const { dense } = x.variable;
  const chunks = x.dims.map((dim, d) => sizes[dim] ?? x.shape[d]);
  const reads: string[] = [];
  const note = (origin, shape, corner: number[] = []) => {
    const d = corner.length;
    if (d === chunks.length) return reads.push(corner.join());
    for (let at = origin[d] - (origin[d] % chunks[d]); at < origin[d] + shape[d]; at += chunks[d]) {
      note(origin, shape, [...corner, at]);
    }
  };
  const read = async (origin, into) => {
    note(origin, into.shape);
    const box = origin.map((start, d) => ({ start, step: 1, length: into.shape[d] }));
    paste(
      into,
      origin.map(() => 0),
      indexDense(dense, box),
    );
  };
  const array = fromSource({ dtype: x.dtype, shape: x.shape, chunks, read }, x.dims, {});
  const lazy: any = dataArray(array, { dims: x.dims, coords: x.coords, name: x.name });
  return { lazy, reads };
}
