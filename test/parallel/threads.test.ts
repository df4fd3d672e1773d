import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { applyAlong, dataArray, dataset, defineOperation, setWarningHandler } from "dimwise";
import { openDataset, save } from "dimwise/io";
import { cluster, threads } from "dimwise/parallel";
import { afterAll, describe, expect, it } from "vitest";
import { Roots } from "../../src/parallel/roots.js";
import { failure } from "../failure.js";
import { expectSame, sample } from "../lazy/sample.js";
import { atMost, digits } from "../lazy/third-party.mjs";
import { double, grumble, whichThread } from "./probes.mjs";

const toolkits = ["../lazy/third-party.mjs", "./probes.mjs"].map(
  (path) => new URL(path, import.meta.url),
);
const executor = threads({ count: 1, toolkits });
const folder = mkdtempSync(join(tmpdir(), "dimwise-threads-"));
afterAll(() => rmSync(folder, { recursive: true }));

const x = sample({ time: 600, x: 60 });
const lazy = x.chunk({ time: 200, x: 30 });
const threadsOf = async (params) =>
  new Set((await whichThread(lazy, { dim: "time", params }).compute({ executor })).data);

describe("threads", () => {
  it("run tasks outside the main thread, unless their parameters are not JSON", async () => {
    const [here] = whichThread(x, { dim: "time" }).data;
    expect(await threadsOf({ plain: [1] })).not.toContain(here);
    expect(await threadsOf({ odd: NaN })).toEqual(new Set([here]));
  });

  it("give the bits that one process does", async () => {
    const smooth = lazy.dsp.lowpass(0.1);
    const ds = dataset({
      mean: smooth.weighted(x.coords.x).mean("x"),
      spectrum: smooth.dsp.welch({ nperseg: 64 }),
      third: digits(lazy, { dim: "time" }),
      closure: applyAlong(lazy, "x", (lane) => lane.reverse()).add(smooth),
      text: dataArray(["a", null, "c"], { dims: "y" }).chunk(2).fillna("b"),
    });
    expect((await ds.compute({ executor })).identical(await ds.compute())).toBe(true);
  });

  it.each(["zarr", "nc"])("read and write %s", async (ending) => {
    const [from, to] = ["from", "to"].map((name) => join(folder, `${name}.${ending}`));
    await save(lazy, from, { executor });
    await save((await openDataset(from, { chunks: { time: 200 } })).cumsum("time"), to, {
      executor,
    });
    expectSame((await openDataset(to)).get("v"), x.cumsum("time"));
  });

  it("pack and unpack stored values", async () => {
    const path = join(folder, "packed.zarr");
    const encoding = { v: { dtype: "int16", scale_factor: 0.001, _FillValue: -32768 } };
    await save(dataset({ v: lazy }), path, { executor, encoding } as any);
    const read = await (await openDataset(path, { chunks: {} })).get("v").compute({ executor });
    expect(read.subtract(x).abs().max().item()).toBeLessThanOrEqual(0.0005);
  });

  it("report a fault as one process does", async () => {
    const check = (v) => atMost(v, { dim: "time", params: { limit: 5 } });
    const spiked = x.assignIsel({ time: 333, x: 44 }, 9);
    const { code, message } = failure(() => check(spiked));
    await expect(check(spiked.chunk(40)).compute({ executor })).rejects.toMatchObject({
      code,
      message,
    });
    const params = { at: 0, trouble: "throw", cue: join(folder, "cue"), always: true };
    await expect(double(lazy, { dim: "time", params }).compute({ executor })).rejects.toMatchObject(
      {
        code: "TASK_FAILED",
        message: expect.stringContaining("the disk is on fire"),
      },
    );
  });

  it("pass their warnings to the program's handler", async () => {
    const heard: unknown[] = [];
    const earlier = setWarningHandler((warning) => heard.push(warning));
    await grumble(x.chunk({ time: 300 }), { dim: "time" })
      .compute({ executor })
      .finally(() => setWarningHandler(earlier));
    expect(heard).toEqual([0, 300].map((start) => ({ code: "GRUMBLE", message: `at ${start}` })));
  });

  it("hand large states to and fro", async () => {
    const wide = sample({ time: 200, x: 1400 });
    const work = (v) => v.dsp.lowpass(0.05).cumsum("time");
    expectSame(await work(wide.chunk({ time: 40, x: 700 })).compute({ executor }), work(wide));
  });

  it("say how to load an operation that they lack", async () => {
    const unknown = defineOperation({ name: "test.unknown", run() {} });
    await expect(unknown(lazy, { dim: "time" }).compute({ executor })).rejects.toThrow(/toolkits/);
  });
});

describe("cluster", () => {
  it("has no default address, and does not repeat a bad one", () => {
    for (const options of [
      undefined,
      {},
      { redis: "redis://" },
      { redis: "http://:secret@host" },
    ]) {
      const { code, message } = failure(() => cluster(options));
      expect([code, message.includes("secret")]).toEqual(["INVALID_OPTION", false]);
    }
  });
});

describe("a worker's roots", () => {
  it("hold what is under them, and nothing that only starts alike or steps out", async () => {
    const roots = await Roots.of([folder, "https://data.example/open"]);
    const holds = (location) =>
      roots.require(location).then(
        () => true,
        () => false,
      );
    const inside = [folder, join(folder, "new", "a.zarr"), "https://data.example/open/a.zarr?v=1"];
    const outside = [
      ...[`${folder}-not/a`, `${folder}/../a`, "a.zarr", `file://${folder}`],
      ...["opened", "open/../shut", "open/..%2fshut"].map((path) => `https://data.example/${path}`),
      "http://data.example/open/a",
    ];
    expect(await Promise.all(inside.map(holds))).not.toContain(false);
    expect(await Promise.all(outside.map(holds))).not.toContain(true);
  });
});
