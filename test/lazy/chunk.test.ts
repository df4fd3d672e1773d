import {
  applyAlong,
  chunk,
  compute,
  concat,
  dataArray,
  dataset,
  dataTree,
  defineOperation,
  slice,
} from "dimwise";
import { describe, expect, it, vi } from "vitest";
import { failure } from "../failure.js";
import { expectSame, sample } from "./sample.js";
import { atMost } from "./third-party.mjs";

const x = sample({ time: 10, x: 4 });

describe("chunk", () => {
  it("cuts by a length, by a list, whole or alike, and keeps the chunks of other dimensions", () => {
    expect(x.chunks).toBeUndefined();
    expect(x.chunk({ time: 4 }).chunks).toEqual({ time: [4, 4, 2], x: [4] });
    expect(x.chunk({ time: [1, 9], x: 100 }).chunks).toEqual({ time: [1, 9], x: [4] });
    expect(chunk(x, 3).chunk({ time: -1 }).chunks).toEqual({ time: [10], x: [3, 1] });
  });

  it('takes whole rows up to about two million values with "auto"', () => {
    const wide = dataArray(0).expandDims({ time: 5000, x: 1024 });
    expect(wide.chunk().chunks).toEqual({ time: [2048, 2048, 904], x: [1024] });
    expect(wide.chunk({ time: "auto", x: 512 }).chunks.time).toEqual([4096, 904]);
  });

  it("refuses what is no chunking", () => {
    expect(failure(() => x.chunk({ tiem: 2 })).message).toContain('"time"');
    for (const size of [0, -2, 1.5, NaN, "big", null, [5, 0, 5]]) {
      expect(failure(() => x.chunk({ time: size })).code).toBe("INVALID_ARGUMENT");
    }
    expect(failure(() => x.chunk({ time: [4, 4] })).message).toContain("add up to 8");
    const huge = dataArray(0).expandDims({ a: 1e4, b: 1e4 });
    expect(failure(() => huge.chunk(1)).code).toBe("LIMIT_EXCEEDED");
  });

  it("leaves labels in memory, and refuses to give values", () => {
    const lazy = x.chunk(2);
    expect(lazy.coords.x.values).toEqual([0, 1, 2, 3]);
    const reads = [
      () => lazy.values,
      () => lazy.data,
      () => lazy.sum().item(),
      () => lazy.toDict(),
      () => lazy.dropna("x"),
    ];
    for (const read of reads) {
      expect(failure(read)).toMatchObject({
        code: "NOT_COMPUTED",
        message: expect.stringContaining("compute"),
      });
    }
  });

  it("computes nothing until it is asked, not even to print", () => {
    const fn = vi.fn((lane) => lane);
    expect(String(applyAlong(x.chunk({ x: 2 }), "time", fn))).toContain("2 chunks of [10, 2]");
    expect(fn).not.toHaveBeenCalled();
  });

  it("refuses a plan that is too deep, and computes one just within the limit", async () => {
    let deep = x.chunk({ time: 5 });
    for (let i = 0; i < 1000; i++) deep = deep.cumsum("x");
    expect(failure(() => deep.add(1)).code).toBe("LIMIT_EXCEEDED");
    expect((await deep.compute()).isel({ x: 0 }).data).toEqual(x.isel({ x: 0 }).data);
  });

  it.each([
    ["selections", (v) => v.isel({ t: [3, 0, 1, 2] })],
    ["carried states", (v) => v.ffill("t")],
  ])("computes a chain of a thousand %s", async (_, step) => {
    const chain = (v) => Array.from({ length: 999 }).reduce(step, v) as any;
    const short = dataArray([1, NaN, NaN, 4], { dims: "t" });
    expect((await chain(short.chunk(2)).compute()).data).toEqual(chain(short).data);
  });
});

describe("compute", () => {
  it("serves Datasets and trees, with every dtype and with lazy coordinates", async () => {
    const ds = dataset(
      {
        v: x,
        text: ["x", ["a", null, "c", ""]],
        big: ["x", BigInt64Array.of(2n ** 62n, 1n, -1n, 0n)],
        flag: ["x", [true, false, true, true]],
        when: ["x", [0, 1, 2, 3].map((day) => new Date(day * 864e5))],
        spectrum: x.dsp.fft({ dim: "time" }),
        one: 5,
      },
      { coords: { height: x.add(1) }, attrs: { title: "all" } },
    );
    const pick = (d) => d.isel({ x: [3, 0, 1] });
    const lazy = pick(ds.chunk(3));
    expect(lazy.coords.height.chunks).toBeDefined();
    expect((await compute(lazy)).identical(pick(ds))).toBe(true);
    const tree = dataTree({ "/a": ds, "/b/c": dataset({ u: ["y", [1, 2]] }) });
    expect((await tree.chunk({ x: 1 }).compute()).identical(tree)).toBe(true);
    expect(await ds.compute()).toBe(ds);
  });

  it("takes empty and 0-d arrays", async () => {
    const none = (v) => v.isel({ time: slice(0, 0) });
    const works = [
      none,
      (v) => none(v).sum("time"),
      (v) => none(v).mean("x"),
      (v) => none(v).cumsum("time"),
      (v) => none(v).stack({ both: ["time", "x"] }),
      (v) => concat([none(v), v, none(v)], "time"),
      (v) => v.isel({ time: [] }),
      (v) => v.isel({ time: 1, x: 1 }).add(1).expandDims({ y: 3 }),
    ];
    for (const work of works) expectSame(await work(x.chunk(3)).compute(), work(x));
    expect((await none(x).chunk().sum().compute()).item()).toBe(0);
    expect((await dataArray(2).chunk().add(1).compute()).item()).toBe(3);
  });

  it("never changes its input, nor an earlier result, although it reuses buffers", async () => {
    const large = sample({ time: 64, x: 1024 });
    const before = large.data.slice();
    const work = (v) => v.subtract(v.mean("time")).cumsum("time");
    const first = await work(large.chunk({ time: 8 })).compute();
    const [second] = await Promise.all(
      [1, 2].map(() => work(large.chunk({ time: 8 }).cos()).compute()),
    );
    expectSame(first, work(large));
    expectSame(second, work(large.cos()));
    expect(large.data).toEqual(before);
  });

  it("places a fault by label, as the eager verb does", async () => {
    const v = dataArray([1, 2, 9, 3], { dims: "t", coords: { t: [10, 20, 30, 40] }, name: "v" });
    const check = (v) => atMost(v, { dim: "t", params: { limit: 5 } });
    const { code, message } = failure(() => check(v));
    await expect(check(v.chunk(1)).sum().compute()).rejects.toMatchObject({ code, message });
  });

  it("refuses a kernel whose overlap cannot give its results", async () => {
    const pairs = defineOperation({
      name: "test.pairs",
      shape: ([n]) => [n - 1],
      overlap: () => ({ before: 0, after: 0 }),
      run() {},
    });
    await expect(pairs(x.chunk(3), { dim: "time" }).compute()).rejects.toThrow(/its overlap/);
  });

  it("refuses bad options", async () => {
    const bad = [
      { memory: "lots" },
      { memory: "500" },
      { memory: -1 },
      { executor: () => {} },
      { progress: 1 },
      { signal: {} },
      { memroy: 1 },
    ];
    for (const options of bad) {
      await expect(x.chunk().compute(options)).rejects.toMatchObject({ code: "INVALID_OPTION" });
    }
  });
});

describe("long work", () => {
  it("reports rising progress up to the total", async () => {
    const seen = [];
    await x
      .chunk({ time: 2 })
      .add(1)
      .compute({ progress: (p) => seen.push(p) });
    expect(seen).toEqual([0, 1, 2, 3, 4, 5].map((done) => ({ done, total: 5 })));
  });

  it.each([
    [true, /^(\rcompute \[[#-]{30}\] \d+% of 2 tasks, [\d.]+ s){3}\n$/],
    [false, /^(compute \[[#-]{30}\] \d+% of 2 tasks, [\d.]+ s\n){3}$/],
  ])("draws a bar, in place if on a terminal: %s", async (isTTY, pattern) => {
    let text = "";
    const stderr = vi
      .spyOn(process, "stderr", "get")
      .mockReturnValue({ isTTY, write: (part) => (text += part) } as any);
    const log = vi.spyOn(console, "error").mockImplementation((line) => (text += `${line}\n`));
    await x
      .chunk({ time: 5 })
      .add(1)
      .compute({ progress: true })
      .finally(() => [stderr, log].forEach((spy) => spy.mockRestore()));
    expect(text).toMatch(pattern);
  });

  it("stops at a signal, even one from a timer, and rejects with its reason", async () => {
    const reason = new Error("enough");
    await expect(x.chunk().compute({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    const stop = new AbortController();
    let calls = 0;
    const slow = applyAlong(sample({ time: 2, x: 200 }).chunk({ x: 1 }), "time", (lane) => {
      if (calls++ === 0) setTimeout(() => stop.abort(reason));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      return lane;
    });
    await expect(slow.compute({ signal: stop.signal })).rejects.toBe(reason);
    expect(calls).toBeLessThan(20);
  });

  it("stops at the first failure", async () => {
    const fn = vi.fn(() => {
      throw new RangeError("no");
    });
    await expect(
      applyAlong(sample({ time: 2, x: 50 }).chunk({ x: 1 }), "time", fn).compute(),
    ).rejects.toThrow(RangeError);
    expect(fn.mock.calls.length).toBeLessThan(5);
  });
});
