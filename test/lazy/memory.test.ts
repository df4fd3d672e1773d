import { dataArray } from "dimwise";
import { describe, expect, it } from "vitest";
import { parseBytes, showBytes } from "../../src/lazy/bytes.js";
import { stored } from "./ledger.js";
import { expectSame, sample } from "./sample.js";

const x = sample({ time: 1000, x: 100 });
const refusalOf = (lazy, memory) =>
  lazy.compute({ memory }).then(
    () => expect.fail("expected a refusal"),
    (error) => (expect(error.code).toBe("MEMORY_EXCEEDED"), error.message),
  );

/** The chunks that a refusal proposes. */
const proposed = (message) => JSON.parse(/\{.*\}/.exec(message)[0].replace(/(\w+):/g, '"$1":'));

describe("a plan over its memory budget", () => {
  it("is refused before anything is read, naming the step", async () => {
    const { lazy, reads } = stored(x, { time: 500 });
    const message = await refusalOf(lazy.exp().sum(), "300 kB");
    expect(message).toMatch(/the step "exp" needs 1(\.\d+)? MB.*budget of 300 kB/);
    expect(reads).toEqual([]);
  });

  it.each([
    ["arithmetic", (v) => v.exp().add(v).sum("time")],
    ["a filter", (v) => v.dsp.lowpass(0.1).mean("x")],
    ["whole lanes", (v) => v.exp().median("time")],
  ])("gets chunks that do fit, for %s", async (_, work) => {
    const chunks = proposed(await refusalOf(work(x.chunk(-1)), "300 kB"));
    expectSame(await work(x.chunk(chunks)).compute({ memory: "300 kB" }), work(x));
  });

  it("says when no chunks would help", async () => {
    const message = await refusalOf(sample({ time: 50_000 }).chunk(5000).median(), "100 kB");
    expect(message).toMatch(/quantile.*Smaller chunks do not help/);
  });

  it("says to save a result that is itself too large", async () => {
    const huge = dataArray(1).expandDims({ a: 1e5, b: 1e5 }).chunk();
    expect(await refusalOf(huge, "500 MB")).toMatch(/the result takes 80 GB.*Save it/);
  });

  it("runs with the budget that its refusal named", async () => {
    const lazy = sample({ time: 50_000 }).chunk(5000).median();
    const [, needed] = /needs (.*?B)/.exec(await refusalOf(lazy, "100 kB"));
    await expect(lazy.compute({ memory: needed })).resolves.toBeDefined();
  });
});

describe("a budget far below the data", () => {
  it.each([
    [
      "a zero-phase filter and a weighted mean",
      (v) => v.dsp.lowpass(0.1).weighted(x.coords.x).mean("x"),
    ],
    ["anomalies", (v) => v.subtract(v.mean("time")).abs().max()],
    ["a spectrum", (v) => v.dsp.welch({ nperseg: 32 }).mean("x")],
    ["a strided selection", (v) => v.thin({ time: 100 }).median("time")],
  ])("serves for %s", async (_, work) => {
    const { lazy } = stored(x, { time: 100, x: 10 });
    expectSame(await work(lazy).compute({ memory: "150 kB" }), work(x));
  });
});

describe("an amount of memory", () => {
  it("is read in decimal or binary units", () => {
    expect(["500 MB", "1.5gb", "2 KiB", "10 B", 7].map(parseBytes)).toEqual([
      5e8, 1.5e9, 2048, 10, 7,
    ]);
  });

  it("is shown rounded up", () => {
    expect([12, 1000, 1_234_001, 5e8].map(showBytes)).toEqual([
      "12 B",
      "1 kB",
      "1.24 MB",
      "500 MB",
    ]);
  });
});
