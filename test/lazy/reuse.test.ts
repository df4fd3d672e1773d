import { DenseArray } from "dimwise";
import { describe, expect, it } from "vitest";
import { Cache } from "../../src/lazy/cache.js";
import { Checkpoints } from "../../src/lazy/checkpoints.js";
import { release, retain } from "../../src/lazy/loans.js";
import { borrowExactly, usePool } from "../../src/lazy/pool.js";
import { expectSame, sample } from "./sample.js";

const LENGTH = 5000;
const large = () => new DenseArray("float64", [LENGTH]);

/** Runs a test with a function that empties the pool, and says which of some arrays were in it. */
async function withPool(test) {
  const leave = usePool(1e7);
  const pooled = (arrays) => {
    const buffers = arrays.map(() => borrowExactly(8 * LENGTH).buffer);
    return arrays.map(({ storage }) => buffers.includes(storage.buffer));
  };
  await test(pooled).finally(leave);
}

describe("a buffer goes back to the pool", () => {
  it("when the last of its holders lets go", () =>
    withPool(async (pooled) => {
      const a = retain(large());
      release(a);
      expect(pooled([a])).toEqual([false]);
      release(a);
      expect(pooled([a])).toEqual([true]);
    }));

  it("when a sweep drops its state, unless a task is waiting with it", () =>
    withPool(async (pooled) => {
      const states = Array.from({ length: 5 }, large);
      const sweep = new Checkpoints(8, expect.unreachable, () => {});
      sweep.offer(1, states[0]);
      const lent = await sweep.get(1);
      for (const seen of [2, 3, 4, 5]) sweep.offer(seen, states[seen - 1]);
      expect(pooled(states)).toEqual([false, true, false, false, false]);
      sweep.clear();
      expect(pooled(states)).toEqual([false, false, true, true, true]);
      release(lent);
      expect(pooled(states)).toEqual([true, false, false, false, false]);
    }));
});

describe("a cache", () => {
  it("drops an entry after the last use that was foreseen, and keeps one that is used more", () => {
    const cache = new Cache(100, new Map([["a", 2]]));
    let made = 0;
    const use = () => [cache.get("a", "step", 10, () => ++made), cache.done("a")];
    expect([use(), use(), use(), use()]).toEqual([
      [1, false],
      [1, true],
      [2, false],
      [2, false],
    ]);
  });
});

describe("states that are large enough to share buffers", () => {
  const x = sample({ time: 200, x: 1400 });
  const smooth = (v) => v.dsp.lowpass(0.05);

  it.each([
    ["a filter", smooth],
    ["its mean over time", (v) => smooth(v).mean("time")],
    ["its anomalies", (v) => smooth(v).subtract(smooth(v).mean("time"))],
    ["a window over two filters", (v) => smooth(smooth(v)).rolling({ time: 5 }).mean()],
    ["a running sum and its spread", (v) => v.cumsum("time").std("time")],
  ])("give the eager result of %s", async (_, work) => {
    const [lazy, expected] = [work(x.chunk({ time: 16, x: 700 })), work(x)];
    for (const memory of [undefined, 8 * expected.size + 5e6]) {
      expectSame(await lazy.compute({ memory }), expected);
    }
  });
});
