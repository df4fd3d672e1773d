import * as fs from "node:fs";
import { concat, dataArray, dataset, dataTree, slice } from "dimwise";
import { openDataset, openDataTree, save } from "dimwise/io";
import { describe, expect, it } from "vitest";
import { reopenSink, reopenSource } from "../../src/io/reopen.js";
import { collectWarnings } from "../failure.js";
import { scratch } from "../scratch.js";
import { rejection } from "./rejection.js";

const ramp = (n, first = 0) =>
  dataset({ v: ["t", Float64Array.from({ length: n }, (_, i) => first + i)] });
const valuesAt = async (path) => [...(await openDataset(path)).get("v").data];

/** Options that cancel a save once it has run some tasks. */
function cancelAfter(tasks) {
  const controller = new AbortController();
  return {
    signal: controller.signal,
    progress: ({ done }) => void (done >= tasks && controller.abort(new Error("stop"))),
  };
}

describe.each(["a.nc3", "a.nc", "a.zarr", "a.zip"])("saving %s", (name) => {
  const tooSmall = { encoding: { v: { dtype: "int8" } } } as const;

  it("puts chunks that share their rows in their places", async () => {
    const at = scratch();
    const grid = (sign) =>
      dataArray(
        Float64Array.from({ length: 9 * 20 * 30 }, (_, i) => sign * (i + 1)),
        { dims: ["t", "y", "x"], shape: [9, 20, 30] },
      );
    const ds = dataset({ up: grid(1), down: grid(-1) });
    await save(ds.chunk({ t: 4, y: 7, x: 11 }), at(name));
    expect((await openDataset(at(name))).equals(ds)).toBe(true);
  });

  it("leaves the old file whole when a value does not fit, in memory or lazily", async () => {
    const at = scratch();
    await save(ramp(2), at(name));
    expect((await rejection(save(ramp(200), at(name), tooSmall))).code).toBe("UNSTORABLE");
    expect(fs.readdirSync(at())).toEqual([name]);
    expect((await rejection(save(ramp(200).chunk(50), at(name), tooSmall))).code).toBe(
      "UNSTORABLE",
    );
    expect(await valuesAt(at(name))).toEqual([0, 1]);
  });

  it("leaves nothing that opens when it is cancelled", async () => {
    const at = scratch();
    await expect(save(ramp(200).chunk(10), at(name), cancelAfter(3))).rejects.toThrow("stop");
    expect(fs.existsSync(at(name))).toBe(false);
    for (const left of fs.readdirSync(at())) await rejection(openDataset(at(left)));
  });

  it("refuses a plan over its budget, and leaves nothing", async () => {
    const at = scratch();
    expect(
      (await rejection(save(ramp(1e5).chunk(-1).add(1), at(name), { memory: "100 kB" }))).code,
    ).toBe("MEMORY_EXCEEDED");
    expect(fs.readdirSync(at())).toEqual([]);
  });

  it("can replace the file that it is reading, which then gives its old values or an error", async () => {
    const at = scratch();
    await save(ramp(4), at(name));
    const lazy = await openDataset(at(name), { chunks: 2 });
    await save(lazy.multiply(10), at(name));
    expect([await valuesAt(at(name)), fs.readdirSync(at())]).toEqual([[0, 10, 20, 30], [name]]);
    if (name === "a.zarr") expect((await rejection(lazy.compute())).code).toBe("FILE_CHANGED");
    else expect((await lazy.compute()).identical(ramp(4))).toBe(true);
  });

  it("writes through a link", async () => {
    const at = scratch();
    await save(ramp(1), at(name));
    fs.symlinkSync(at(name), at(`link-${name}`));
    await save(ramp(2), at(`link-${name}`));
    expect(await valuesAt(at(name))).toEqual([0, 1]);
  });
});

describe("save", () => {
  it("keeps a file private", async () => {
    const path = scratch()("a.nc3");
    fs.writeFileSync(path, "", { mode: 0o600 });
    await save(ramp(1), path);
    expect(fs.statSync(path).mode & 0o777).toBe(0o600);
  });

  it("does not replace a folder that is not a store", async () => {
    const at = scratch();
    fs.writeFileSync(at("thesis.tex"), "");
    expect((await rejection(save(ramp(1), at(), { format: "zarr" }))).code).toBe("NAME_CONFLICT");
    expect((await rejection(save(ramp(1), at(), { format: "netcdf3" }))).code).toBe("IO_FAILED");
    expect(fs.readdirSync(at())).toEqual(["thesis.tex"]);
  });

  it("says what is wrong with a path or an option", async () => {
    const at = scratch();
    expect((await rejection(save(ramp(1), at("a.xyz")))).message).toMatch(
      /names no format.*"\.nc"/,
    );
    expect((await rejection(save(ramp(1), at("no", "a.nc")))).message).toMatch(
      /there is no folder/,
    );
    expect((await rejection(save(ramp(1), "https://example.invalid/a.nc"))).message).toMatch(
      /use encode/,
    );
    expect(
      (await rejection(save(ramp(1), at("a.zarr"), { append_dim: "t" } as any))).message,
    ).toMatch(/mean "appendDim"/);
    expect((await rejection(save(ramp(1), at("a.nc3"), { zarrFormat: 2 }))).message).toMatch(
      /netcdf3.*unknown option/,
    );
  });

  it("writes netCDF-3 to a .nc file if given its version", async () => {
    const at = scratch();
    await save(ramp(1), at("a.nc"), { version: 1 });
    expect([...fs.readFileSync(at("a.nc")).subarray(0, 4)]).toEqual([67, 68, 70, 1]);
    const both = save(ramp(1), at("a.nc"), { version: 1, compression: "zlib" });
    expect((await rejection(both)).code).toBe("INVALID_OPTION");
  });

  it.each(["a.nc3", "a.nc"])(
    "is noticed by a reader of %s if another program does it in place",
    async (name) => {
      const path = scratch()(name);
      await save(ramp(4), path);
      const lazy = await openDataset(path, { chunks: 2 });
      fs.appendFileSync(path, "more");
      expect((await rejection(lazy.compute())).code).toBe("FILE_CHANGED");
    },
  );
});

describe("saving a lazy object to Zarr again", () => {
  async function interrupted() {
    const at = scratch();
    await save(ramp(200), at("in.nc3"));
    const work = async (factor = 2) =>
      (await openDataset(at("in.nc3"), { chunks: 10 })).multiply(factor);
    await expect(save(await work(), at("out.zarr"), cancelAfter(8))).rejects.toThrow("stop");
    const staged = at(
      fs.readdirSync(at()).find((name) => name.endsWith(".partial")),
      "v",
      "c",
    );
    const written = fs
      .readdirSync(staged)
      .map((name) => [name, fs.statSync(`${staged}/${name}`).ino]);
    return { at, work, written };
  }

  it("keeps the chunks that were written", async () => {
    const { at, work, written } = await interrupted();
    expect(written.length).toBeGreaterThanOrEqual(8);
    let tasks;
    await save(await work(), at("out.zarr"), { progress: ({ total }) => (tasks = total) });
    expect(tasks).toBe(20 - written.length);
    expect(await valuesAt(at("out.zarr"))).toEqual([...ramp(200).get("v").multiply(2).data]);
    expect(fs.readdirSync(at())).toEqual(["in.nc3", "out.zarr"]);
  });

  it("refuses names that differ only in case, on a disk that ignores it", async () => {
    const at = scratch();
    const twins = dataset({ T: ["t", [1, 2, 3]], t: ["t", [4, 5, 6]] }).chunk(1);
    await save(twins, at("a.zarr"), cancelAfter(1)).catch(() => undefined);
    const [staged] = fs.readdirSync(at());
    // What such a disk would find under the other spelling.
    fs.mkdirSync(at(staged.replace("partial", "PARTIAL")), { recursive: true });
    expect((await rejection(save(twins, at("a.zarr")))).message).toMatch(
      /"t", "T" would share a folder/,
    );
  });

  it("starts afresh if the work or its input has changed", async () => {
    const [first, second] = [await interrupted(), await interrupted()];
    await save(await first.work(3), first.at("out.zarr"));
    expect((await valuesAt(first.at("out.zarr")))[1]).toBe(3);
    expect(fs.readdirSync(first.at())).toEqual(["in.nc3", "out.zarr"]);
    await save(ramp(200, 5), second.at("in.nc3"));
    await save(await second.work(), second.at("out.zarr"));
    expect((await valuesAt(second.at("out.zarr")))[1]).toBe(12);
  });
});

describe("appending to Zarr", () => {
  const days = (...list) =>
    dataArray(
      list.map((day) => new Date(day * 86_400_000)),
      { dims: "t" },
    );
  const piece = (...list) =>
    dataset(
      { v: [["t", "x"], list.map((day) => [day, -day]), { units: "K" }], h: ["x", [1, 2]] },
      { coords: { t: days(...list) } },
    );
  const options = { appendDim: "t" };

  it.each([
    { zarrFormat: 2, encoding: { v: { chunks: [2, 1] } } },
    { encoding: { v: { chunks: [1, 1], shards: [3, 2] } }, consolidated: false },
  ])("extends a store made with %j, whatever the chunks and the times", async (made) => {
    const path = scratch()("a.zarr");
    const pieces = [piece(0), piece(1.25, 2), piece(3, 4, 5, 6)];
    await save(pieces[0], path, made as any);
    await save(pieces[1].transpose(["x", "t"]), path, options);
    await save(pieces[1].isel({ t: slice(0, 0) }), path, options);
    await save(pieces[2].chunk({ t: 3 }), path, options);
    for (const consolidated of [true, false])
      expect((await openDataset(path, { consolidated })).identical(concat(pieces, "t"))).toBe(true);
  });

  it("extends a tree", async () => {
    const path = scratch()("a.zarr");
    const tree = (...list) =>
      dataTree({
        "/": piece(...list).dropVars(["v", "h"]),
        "/a": piece(...list),
        "/b": dataset({ k: 1 }),
      });
    await save(tree(0), path);
    await save(tree(1, 2), path, options);
    expect((await openDataTree(path)).identical(tree(0, 1, 2))).toBe(true);
  });

  it("leaves the store as it was if it fails part of the way, and can be run again", async () => {
    const path = scratch()("a.zarr");
    await save(ramp(5), path, { encoding: { v: { chunks: [2] } } });
    await expect(
      save(ramp(40, 100).chunk(2), path, { ...options, ...cancelAfter(4) }),
    ).rejects.toThrow("stop");
    expect(await valuesAt(path)).toEqual([0, 1, 2, 3, 4]);
    await save(ramp(2, 5), path, options);
    expect(await valuesAt(path)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  });

  it.each([
    [piece(1).dropVars("v"), /also has "v"/],
    [piece(1).assign({ w: ["t", [1]] }), /has no "w"/],
    [piece(1).assign({ h: ["x", [1, 3]] }), /"h" .* differs/],
    [
      piece(1)
        .dropVars("h")
        .isel({ x: [0] }),
      /"x" has length 1/,
    ],
    [piece(1).assignCoords({ t: [1] }), /"t" is float64, but in the store datetime/],
    [
      piece(1).assignCoords({ t: dataArray(["2000-01-01"], { dims: "t", calendar: "noleap" }) }),
      /noleap/,
    ],
    [piece(1).assign({ v: [["t", "x"], [[1, 2]], { units: "degC" }] }), /degC/],
    [piece(1).assign({ v: [["t", "x"], [["a", "b"]]] }), /"v" is string/],
    [piece(400), /cannot hold 400/],
  ])("refuses what does not fit the store: %#", async (ds, message) => {
    const path = scratch()("a.zarr");
    await save(piece(0), path, { encoding: { v: { dtype: "int16", scale_factor: 0.01 } } });
    const before = fs.readdirSync(path, { recursive: true });
    expect((await rejection(save(ds, path, options))).message).toMatch(message);
    expect(fs.readdirSync(path, { recursive: true })).toEqual(before);
  });

  it("extends flags that are kept as bytes", async () => {
    const path = scratch()("a.zarr");
    await save(dataset({ on: ["t", [true]] }), path, { encoding: { on: { dtype: "int8" } } });
    await save(dataset({ on: ["t", [false]] }), path, options);
    expect((await openDataset(path)).get("on").values).toEqual([true, false]);
  });

  it("refuses a store of another version, or one whose arrays are out of step", async () => {
    const at = scratch();
    await save(piece(0), at("a.zarr"), { consolidated: false });
    expect(
      (await rejection(save(piece(1), at("a.zarr"), { ...options, zarrFormat: 2 }))).message,
    ).toMatch(/version 3/);
    const earlier = fs.readFileSync(at("a.zarr/v/zarr.json"));
    await save(piece(1), at("a.zarr"), options);
    fs.writeFileSync(at("a.zarr/v/zarr.json"), earlier);
    expect((await rejection(save(piece(1), at("a.zarr"), options))).message).toMatch(
      /lengths \[2, 1\]/,
    );
  });

  it("warns of labels that are already there", async () => {
    const [path, warnings] = [scratch()("a.zarr"), collectWarnings()];
    await save(piece(0, 1), path);
    await save(piece(1, 2), path, options);
    expect(warnings).toMatchObject([{ code: "DUPLICATE_LABELS" }]);
  });
});

describe("a description from another process", () => {
  it("cannot lead out of its location, or to a file that has changed", async () => {
    const at = scratch();
    await save(ramp(1), at("a.zarr"));
    const document = fs.readFileSync(at("a.zarr/v/zarr.json"), "utf8");
    const sink = await reopenSink({
      format: "zarr",
      location: at("a.zarr"),
      prefix: "../b",
      zarrFormat: 3,
      document,
      durable: false,
      resume: false,
    });
    expect((await rejection(sink.write([0], ramp(1).get("v").variable.dense))).message).toMatch(
      /leads out/,
    );
    const stale = {
      format: "zarr",
      location: at("a.zarr"),
      identity: "other",
      group: "/",
      name: "v",
      options: {},
    };
    expect((await rejection(reopenSource(stale))).code).toBe("FILE_CHANGED");
  });
});
