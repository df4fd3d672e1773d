import { type Container, frameOf } from "../../labels/container.js";
import type { DimsOf } from "../../labels/types.js";
import { isChunked } from "../../lazy/chunked-array.js";
import { lengthsOf } from "../../lazy/grid.js";
import * as verbs from "../../verbs/chunk.js";
import { GroupMethods } from "./group.js";

export abstract class ChunkMethods extends GroupMethods {
  /**
   * The lengths of the chunks along each dimension, as the first lazy variable that has it is cut;
   * `undefined` if all is in memory. Of a tree, those of its top node.
   */
  get chunks(): Readonly<Record<string, readonly number[]>> | undefined {
    const { dataVars, coords } = frameOf("chunks", this);
    let chunks: Map<string, number[]> | undefined;
    for (const { dims, array } of [...dataVars.values(), ...coords.values()]) {
      if (!isChunked(array)) continue;
      chunks ??= new Map();
      for (const [d, dim] of dims.entries()) {
        if (!chunks.has(dim)) chunks.set(dim, lengthsOf(array.grid[d]));
      }
    }
    return chunks && Object.fromEntries(chunks);
  }

  /** Cuts the data into chunks, and makes it lazy. */
  chunk<X extends Container>(this: X, sizes?: verbs.Chunks<DimsOf<X>>): X {
    return verbs.chunk(this, sizes);
  }

  /** Runs the plan of each lazy variable, and gives the same object in memory. */
  compute<X extends Container>(this: X, options?: verbs.ComputeOptions): Promise<X> {
    return verbs.compute(this, options);
  }
}
