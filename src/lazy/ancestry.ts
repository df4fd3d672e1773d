import type { ChunkedArray } from "./chunked-array.js";

/** The arrays and all that they are computed from, each after its inputs. */
export function ancestry(arrays: readonly ChunkedArray[]): ChunkedArray[] {
  const found = new Set(arrays);
  for (const array of found) for (const input of array.recipe.inputs) found.add(input);
  return [...found].sort((a, b) => a.id - b.id);
}

/** A function from each of some arrays to what it would be had every step been made anew. */
export function remade(
  arrays: readonly ChunkedArray[],
  remake: (array: ChunkedArray, inputs: readonly ChunkedArray[]) => ChunkedArray,
): (array: ChunkedArray) => ChunkedArray {
  const others = new Map<ChunkedArray, ChunkedArray>();
  const other = (array: ChunkedArray): ChunkedArray => others.get(array) ?? array;
  for (const array of ancestry(arrays)) {
    others.set(array, remake(array, array.recipe.inputs.map(other)));
  }
  return other;
}
