import { dataArray, defineOperation } from "dimwise";
import { describe, expect, it } from "vitest";
import { fingerprint } from "../../src/lazy/index.js";
import { stored } from "./ledger.js";
import { sample } from "./sample.js";

const lazy = (seed = 1) => sample({ a: 4, b: 4 }, seed).chunk(2);
const printOf = (x) => fingerprint([x.variable.array]);
const keys = (...values) => dataArray(values, { dims: "a", name: "key" });

describe("the fingerprint by which a save resumes", () => {
  it("is the same for the same work, and differs for any other", async () => {
    const works = [
      () => lazy(),
      () => lazy(2),
      () => lazy().add(1),
      () => lazy().add(2),
      () => lazy().subtract(1),
      () => lazy().transpose(),
      () => lazy().sum("a"),
      () => lazy().sum("b"),
      () => lazy().cumsum("a"),
      () => lazy().cumsum("b"),
      () => lazy().isel({ a: [0, 1, 3] }),
      () => lazy().isel({ a: [0, 2, 3] }),
      () =>
        lazy()
          .groupby(keys(0, 0, 1, 1))
          .sum(),
      () =>
        lazy()
          .groupby(keys(0, 1, 1, 1))
          .sum(),
    ];
    const prints = () => Promise.all(works.map((work) => printOf(work())));
    const first = await prints();
    expect(await prints()).toEqual(first);
    expect(new Set(first.filter(Boolean)).size).toBe(works.length);
  });

  it("changes when a kernel is rewritten under its old name", async () => {
    const printWith = (run) =>
      printOf(defineOperation({ name: "test.mended", run })(lazy(), { dim: "a" }));
    const before = await printWith((_, output) => output.set(0, 0, 1));
    expect(await printWith((_, output) => output.set(0, 0, 2))).not.toBe(before);
  });

  it("is absent for a closure, and for a source whose version is unknown", async () => {
    expect(await printOf(lazy().mapValues(Math.abs))).toBeUndefined();
    expect(await printOf(stored(sample({ a: 4 }), {}).lazy)).toBeUndefined();
  });
});
