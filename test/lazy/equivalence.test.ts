import { DimwiseError, setWarningHandler } from "dimwise";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import * as families from "./operations.js";
import { expectSame, sample } from "./sample.js";

/** For a longer search: DIMWISE_RUNS=5000 DIMWISE_SEED=7 npx vitest run test/lazy/equivalence */
const runs = Number(process.env.DIMWISE_RUNS ?? 100);
const seed = Number(process.env.DIMWISE_SEED ?? 2024);

const operations = Object.assign({}, ...Object.values(families));
const sizes = { time: 48, y: 3, x: 5 };

/** Lengths that add up to `total`: regular, ragged, or one. */
const cuts = (total) =>
  fc.oneof(
    fc.integer({ min: Math.ceil(total / 10), max: total }),
    fc.uniqueArray(fc.integer({ min: 1, max: total - 1 }), { maxLength: 6 }).map((at) => {
      const borders = [0, ...at.sort((a, b) => a - b), total];
      return borders.slice(1).map((end, i) => end - borders[i]);
    }),
  );
const chunkings = fc.record({ time: cuts(sizes.time), y: cuts(sizes.y), x: cuts(sizes.x) });
const small = fc.integer({ min: 1, max: 8 });

function apply(x, [name, axis, n]) {
  return operations[name](x, x.dims[axis % x.ndim], n);
}

let handler;
beforeAll(() => void (handler = setWarningHandler(() => {})));
afterAll(() => void setWarningHandler(handler));

describe("a lazy array gives the eager result", { timeout: 1200 * Math.max(runs, 100) }, () => {
  it.each(Object.keys(operations))("of %s, however it is cut", async (name) => {
    const x = sample(sizes);
    const property = fc.asyncProperty(chunkings, small, async (chunks, n) => {
      const lazy = apply(x.chunk(chunks), [name, 0, n]);
      expect(lazy.chunks).toBeDefined();
      expectSame(await lazy.compute(), apply(x, [name, 0, n]));
    });
    await fc.assert(property, { seed, numRuns: Math.ceil(runs / 50) });
  });

  it("of any chain of operations, with much memory or little", async () => {
    const step = fc.tuple(fc.constantFrom(...Object.keys(operations)), fc.nat(3), small);
    const steps = fc.array(step, { minLength: 2, maxLength: 4 });
    const property = fc.asyncProperty(
      chunkings,
      steps,
      fc.boolean(),
      async (chunks, all, tight) => {
        let eager = sample(sizes);
        let lazy = eager.chunk(chunks);
        for (const each of all) {
          if (eager.ndim === 0) break;
          try {
            eager = apply(eager, each);
          } catch (error) {
            // Such as a filter on a dimension that is too short.
            if (error instanceof DimwiseError) continue;
            throw error;
          }
          lazy = apply(lazy, each);
        }
        const memory = tight ? 8 * eager.size + 20_000 : undefined;
        const computed = await lazy.compute({ memory }).catch((error) => {
          if (tight && error.code === "MEMORY_EXCEEDED") return lazy.compute();
          throw error;
        });
        expectSame(computed, eager);
      },
    );
    await fc.assert(property, { seed, numRuns: runs });
  });
});
