import { applyAlong, dataset, DenseArray, slice } from "dimwise";
import { describe, expect, it } from "vitest";
import { Checkpoints } from "../../src/lazy/checkpoints.js";
import { stored } from "./ledger.js";
import { expectSame, sample } from "./sample.js";

const x = sample({ time: 400, x: 6 });
const CHUNKS = 20;
const days = Array.from({ length: 400 }, (_, i) => new Date(i * 864e5));

/** The chunks that some work reads, once its result is seen to be the eager one. */
async function readsOf(work, options?) {
  const { lazy, reads } = stored(x, { time: 40, x: 3 });
  const [actual, expected] = [await work(lazy).compute(options), work(x)];
  expect(actual.allClose(expected, { rtol: 1e-9, atol: 1e-9 })).toBe(true);
  return reads;
}

describe("a selection reads only its chunks", () => {
  it.each([
    ["a point", (v) => v.isel({ time: 45, x: 4 }), ["40,3"]],
    [
      "a slice after arithmetic",
      (v) =>
        v
          .multiply(v)
          .transpose()
          .sel({ time: slice(70, 85), x: 0 }),
      ["40,0", "80,0"],
    ],
    ["a long step", (v) => v.isel({ time: slice(10, 400, 190), x: 0 }), ["0,0", "200,0", "360,0"]],
    ["a list", (v) => v.isel({ time: [399, 0, 398], x: 5 }), ["0,3", "360,3"]],
    ["a part of a reduction", (v) => v.mean("x").isel({ time: 100 }), ["80,0", "80,3"]],
    [
      "a rolling window",
      (v) => v.rolling({ time: 5 }).mean().isel({ time: 81, x: 0 }),
      ["40,0", "80,0"],
    ],
    [
      "some periods of a resampling",
      (v) =>
        v
          .assignCoords({ time: days })
          .resample({ time: "10D" })
          .mean()
          .isel({ time: slice(7, 9), x: 0 }),
      ["40,0", "80,0"],
    ],
    [
      "the start of a running sum",
      (v) => v.cumsum("time").isel({ time: 50, x: 0 }),
      ["0,0", "40,0"],
    ],
  ])("for %s", async (_, work, expected) => {
    expect((await readsOf(work)).sort()).toEqual(expected);
  });
});

describe("each chunk is read", () => {
  const season = x.coords.time.mod(12).rename("season");

  it.each([
    ["once for a chain of verbs", 1, (v) => v.sin().add(v).weighted(v.abs()).mean("time")],
    ["once for variables that share work", 1, (v) => dataset({ a: v.add(1), b: v.cos(), c: v })],
    [
      "once for several reductions",
      1,
      (v) => dataset({ a: v.mean("time"), b: v.std("time"), c: v.max("time") }),
    ],
    ["once for many groups", 1, (v) => v.groupby(season).mean()],
    ["once for a filter of one pass", 1, (v) => v.dsp.lowpass(0.1, { zeroPhase: false })],
    ["twice for a zero-phase filter", 2, (v) => v.dsp.lowpass(0.1).mean("x")],
    ["twice for the mean over time of one", 2, (v) => v.dsp.lowpass(0.1).mean("time")],
    ["twice for anomalies", 2, (v) => v.subtract(v.mean("time")).divide(v.std("time"))],
    [
      "no more than thrice for a function of each group",
      3,
      (v) => v.groupby(season).apply((g) => g.subtract(g.mean("time"))),
    ],
  ])("%s", async (_, times, work) => {
    expect((await readsOf(work)).length).toBeLessThanOrEqual(times * CHUNKS);
  });

  it("once where each step uses the last one twice", async () => {
    const doubling = (v) => Array.from({ length: 60 }).reduce((y: any) => y.add(y).divide(2), v);
    expect(await readsOf(doubling)).toHaveLength(CHUNKS);
  });

  it("a few times where each step uses the last one and its mean", async () => {
    const centring = (v) =>
      Array.from({ length: 12 }).reduce((y: any) => y.subtract(y.mean("time")).sin(), v);
    expect((await readsOf(centring)).length).toBeLessThanOrEqual(13 * CHUNKS);
  });
});

describe("a zero-phase filter over a few large chunks", () => {
  const large = sample({ time: 900, x: 400 });
  const smooth = (v) => v.dsp.lowpass(0.1);

  async function countReads(work, time, memory?) {
    const { lazy, reads } = stored(large, { time, x: 200 });
    expectSame(await work(lazy).compute({ memory }), work(large));
    return reads.length;
  }

  it("reads each once, on whole lanes", async () => {
    expect(await countReads((v) => smooth(v).mean("x"), 300)).toBe(6);
  });

  it("reads all but the last twice if whole lanes do not fit", async () => {
    expect(await countReads((v) => smooth(v).mean("x"), 300, "5 MB")).toBe(2 * (2 + 3));
  });
});

describe("work that several tasks need", () => {
  it("is done once if its result fits in memory", async () => {
    let lanes = 0;
    const sorted = applyAlong(x.chunk({ x: 2 }), "time", (lane) => (lanes++, lane.sort()));
    await dataset({ fine: sorted.chunk({ time: 10 }), total: sorted.sum() }).compute();
    expect(lanes).toBe(6);
  });

  it("is repeated less, in larger chunks, if only those fit", async () => {
    const large = sample({ time: 1024, x: 512 });
    const { lazy, reads } = stored(large, { time: 32 });
    const median = lazy.median("time");
    expect(median.chunks.x).toHaveLength(32);
    expectSame(await median.compute({ memory: "4 MB" }), large.median("time"));
    expect(reads.length).toBeLessThanOrEqual(8 * 32);
  });
});

describe("a sweep with room for few states", () => {
  // With s states and r sweeps of each piece, C(s + r, r) pieces can be reversed (Griewank, 1992).
  it.each([
    [100, 100, 1],
    [8, 44, 2],
    [8, 1000, 5],
    [40, 800, 2],
  ])("of %i goes back over %i pieces in %i passes", async (room, pieces, passes) => {
    let [steps, most] = [0, 0];
    const advance = async (seen, state?) => {
      steps++;
      expect(state?.at(0) ?? 0).toBe(seen);
      return DenseArray.of("float64", [seen + 1]);
    };
    const states = new Checkpoints(room, advance, (held) => (most = Math.max(most, held)));
    for (let seen = pieces; seen > 0; seen--) expect((await states.get(seen)).at(0)).toBe(seen);
    expect(most).toBeLessThanOrEqual(room);
    expect(steps).toBeLessThanOrEqual(passes * pieces);
  });

  it("takes columns one by one where the result is small", async () => {
    const wide = sample({ time: 400, x: 1000 });
    const work = (v) => v.dsp.lowpass(0.05).mean("x");
    const { lazy, reads } = stored(wide, { time: 100, x: 100 });
    expectSame(await work(lazy).compute(), work(wide));
    expect(reads.indexOf("0,900")).toBeGreaterThan(reads.lastIndexOf("0,0"));
  });

  it("gives the same result", async () => {
    const long = sample({ time: 2000, x: 40 });
    const work = (v) => v.dsp.lowpass(0.01).mean("x");
    const { lazy, reads } = stored(long, { time: 20 });
    expectSame(await work(lazy).compute({ memory: "200 kB" }), work(long));
    expect(reads.length).toBeGreaterThan(200);
    expect(reads.length).toBeLessThan(500);
  });
});
