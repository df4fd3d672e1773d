import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { dataArray, dataset, DenseArray, slice } from "dimwise";
import { encode, openDataset, openMfdataset, registerFormat, save } from "dimwise/io";
import * as z from "zod";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratch } from "../scratch.js";
import { serveFolder } from "./file-server.js";
import { rejection } from "./rejection.js";

const small = dataset({ v: ["x", [1, 2]], "w #1": ["x", [3, 4]] }, { coords: { x: [10, 20] } });

describe("a source", () => {
  it.each(["netcdf3", "netcdf4", "zarr"])(
    "of %s is known by its content, whatever it is given as",
    async (format) => {
      const [at, bytes] = [scratch(), await encode(small, format)];
      writeFileSync(at("misnamed.csv"), bytes);
      const shifted = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
      const [ranged, whole] = [await serveFolder(at()), await serveFolder(at(), { ranges: false })];
      const sources = [
        at("misnamed.csv"),
        pathToFileURL(at("misnamed.csv")),
        bytes.buffer,
        shifted,
        new Blob([bytes]),
        gzipSync(bytes),
      ];
      for (const source of [
        ...sources,
        ranged.url("misnamed.csv"),
        new URL(whole.url("misnamed.csv")),
      ]) {
        expect((await openDataset(source)).identical(small)).toBe(true);
      }
      expect(shifted.equals(bytes)).toBe(true);
    },
  );

  it("is never changed by decoding", async () => {
    const x = dataArray([1, NaN], {
      dims: "x",
      name: "v",
      encoding: { _FillValue: -9, compression: "none" },
    });
    const bytes = await encode(x, "zarr");
    const copy = bytes.slice();
    expect((await openDataset(bytes)).get("v").values).toEqual([1, NaN]);
    expect(bytes).toEqual(copy);
  });

  it("that is not data gets an error that says what it is", async () => {
    const at = scratch();
    const text = (content) => new TextEncoder().encode(content);
    expect((await rejection(openDataset(at("none.nc")))).code).toBe("FILE_NOT_FOUND");
    expect((await rejection(openDataset(at()))).message).toMatch(/this is a folder/);
    expect((await rejection(openDataset(text("")))).message).toMatch(/empty/);
    expect((await rejection(openDataset(text("<!DOCTYPE html><p>Log in")))).message).toMatch(
      /web page/,
    );
    expect(
      (await rejection(openDataset(text("a,b\n1,2\n"), { format: "netcdf" }))).message,
    ).toMatch(/not netCDF/);
    expect((await rejection(openDataset("s3://bucket/a.zarr"))).message).toMatch(/https/);
    expect((await rejection(openDataset(42 as any))).code).toBe("INVALID_ARGUMENT");
  });
});

describe("options", () => {
  it("that are unknown, or belong to another format, are errors", async () => {
    const bytes = await encode(small, "netcdf3");
    expect((await rejection(openDataset(bytes, { decode_cf: false } as any))).message).toMatch(
      /mean "decodeCf"/,
    );
    expect((await rejection(openDataset(bytes, { consolidated: true }))).message).toMatch(
      /netcdf3.*unknown option/,
    );
    expect((await rejection(openDataset(bytes, { format: "zar" }))).message).toMatch(/mean "zarr"/);
    expect((await rejection(openDataset(bytes, { chunks: { y: 1 } }))).code).toBe(
      "UNKNOWN_DIMENSION",
    );
  });

  it("drop variables, and leave labels in memory when the data is lazy", async () => {
    const ds = await openDataset(await encode(small, "netcdf3"), {
      dropVariables: "w #1",
      chunks: "auto",
    });
    expect([Object.keys(ds.dataVars), ds.get("x").values]).toEqual([["v"], [10, 20]]);
    expect(() => ds.get("v").values).toThrow(/compute/);
  });
});

describe("a third party's format", () => {
  const format = {
    name: "bytes",
    extensions: [".bytes"],
    detect: (head) => head[0] === 0xb1,
    reader: async () => ({
      options: () => ({ scale: z.number().default(1) }),
      async read(source, { scale }) {
        const file = await source.open();
        const read = async ({ start, shape }) =>
          new DenseArray("uint8", shape, (await file.read(1 + start[0], shape[0])).slice());
        const v = {
          dims: ["x"],
          dtype: "uint8",
          shape: [file.size - 1],
          attrs: { scale_factor: scale },
          read,
        };
        return { groups: new Map([["/", { variables: new Map([["v", v]]) }]]) };
      },
    }),
    writer: { write: (x, target) => target.write(Uint8Array.of(0xb1, ...x.data)) },
  } as any;

  it("gets options, decoding, chunks and safe saving", async () => {
    onTestFinished(registerFormat(format));
    const path = scratch()("a.bytes");
    await save(dataArray([1, 2, 3], { dims: "x" }).chunk(2), path);
    const lazy = await openDataset(path, { scale: 0.5, chunks: 2 } as any);
    expect((await lazy.get("v").compute()).values).toEqual([0.5, 1, 1.5]);
  });

  it("replaces another only when it says so, and until it is removed", async () => {
    expect(() => registerFormat({ ...format, name: "zarr" })).toThrow(/taken/);
    const x = dataArray([7], { dims: "x" });
    const unregister = registerFormat({ ...format, name: "zarr" }, { override: true });
    const replaced = await encode(x, "zarr").finally(unregister);
    expect([replaced[0], (await encode(x, "zarr"))[0]]).toEqual([0xb1, "P".charCodeAt(0)]);
  });
});

describe("over HTTP", () => {
  const wide = dataset({
    v: dataArray(
      Float64Array.from({ length: 1e5 }, (_, i) => i),
      { dims: ["t", "x"], shape: [100, 1000] },
    ),
  });
  const served = async (ds, name, options = {}, serving = {}) => {
    const at = scratch();
    await save(ds, at(name), options);
    const server = await serveFolder(at(), serving);
    return { server, url: server.url(name), at };
  };

  it.each([
    ["a.nc3", {}],
    ["a.zarr", { compression: "none", encoding: { v: { chunks: [5, 1000] } } }],
    ["a.zip", { compression: "none", encoding: { v: { chunks: [5, 1000] } } }],
    [
      "a.zarr",
      { compression: "none", encoding: { v: { chunks: [5, 1000], shards: [100, 1000] } } },
    ],
  ])("a selection from %s %j fetches only what it needs", async (name, options) => {
    const { server, url } = await served(wide, name, options);
    const lazy = await openDataset(url, { chunks: "auto" });
    server.sent = 0;
    const box = { t: slice(50, 53) };
    expect((await lazy.isel(box).compute()).identical(wide.isel(box))).toBe(true);
    expect(server.sent).toBeLessThan(800_000 / 7);
  });

  it.each([2, 3])(
    "a store of version %i opens by its summary, by a listing or by name",
    async (zarrFormat) => {
      const summed = await served(small, "store", { format: "zarr", zarrFormat });
      expect((await openDataset(`${summed.url}?token=1`)).identical(small)).toBe(true);
      expect(summed.server.requests.every((url) => url.endsWith("?token=1"))).toBe(true);
      const listed = await served(
        small,
        "a.zarr",
        { zarrFormat, consolidated: false },
        { listing: true },
      );
      expect((await openDataset(listed.url)).identical(small)).toBe(true);
      const bare = await served(small, "a.zarr", { zarrFormat, consolidated: false });
      expect((await rejection(openDataset(bare.url))).message).toMatch(/arrays: /);
      expect((await openDataset(bare.url, { arrays: ["v"] })).identical(small.select("v"))).toBe(
        true,
      );
    },
  );

  it("only status 404 means that a chunk was never written", async () => {
    const { server, url } = await served(small, "a.zarr");
    const answering = (respond) => {
      server.intercept = (request, response) =>
        request.url.endsWith("/v/c/0") && (respond(response), true);
      return openDataset(url, { retries: 0 });
    };
    expect((await answering((response) => response.writeHead(404).end())).get("v").values).toEqual([
      NaN,
      NaN,
    ]);
    const faults = [403, 500, 204].map((status) => (response) => response.writeHead(status).end());
    const cut = (response) =>
      response.writeHead(200, { "Content-Length": 99 }).write("x", () => response.destroy());
    for (const fault of [...faults, cut])
      expect((await rejection(answering(fault))).code).toBe("NETWORK_FAILED");
  });

  it("a passing failure is retried, a bounded number of times, with the user's headers", async () => {
    const { server, url } = await served(small, "a.nc3");
    let failures = 1;
    server.intercept = ({ headers }, response) =>
      (headers.authorization !== "me" || failures-- > 0) && response.writeHead(503).end();
    expect((await openDataset(url, { headers: { Authorization: "me" } })).identical(small)).toBe(
      true,
    );
    server.requests.length = 0;
    const error = await rejection(openDataset(`${url}?secret`, { format: "netcdf3", retries: 1 }));
    expect([error.code, error.file, server.requests.length]).toEqual(["NETWORK_FAILED", url, 2]);
  });

  it("a login in the URL is sent as a header, and never shown", async () => {
    const { server, url } = await served(small, "a.nc3");
    server.intercept = ({ headers }, response) =>
      headers.authorization !== `Basic ${btoa("me:p@ss")}` && response.writeHead(401).end();
    expect((await openDataset(url.replace("//", "//me:p%40ss@"))).identical(small)).toBe(true);
    expect((await rejection(openDataset(url.replace("//", "//me:wrong@")))).message).toMatch(
      `${url}: the server answered with status 401`,
    );
  });

  it("a silent server meets the timeout, or the signal", async () => {
    const { server, url } = await served(small, "a.nc3");
    server.intercept = () => true;
    expect((await rejection(openDataset(url, { timeout: 20, retries: 0 }))).message).toMatch(
      /no answer for 20 ms/,
    );
    const [controller, reason] = [new AbortController(), new Error("stop")];
    server.intercept = () => (controller.abort(reason), true);
    await expect(openDataset(url, { signal: controller.signal })).rejects.toBe(reason);
  });

  it("a file that is replaced between reads is an error", async () => {
    const { url, at } = await served(wide, "a.nc3");
    const lazy = await openDataset(url, { chunks: "auto" });
    await save(wide.add(1), at("a.nc3"));
    expect((await rejection(lazy.compute())).code).toBe("FILE_CHANGED");
  });
});

describe("openMfdataset", () => {
  const whole = dataset(
    {
      v: [
        ["t", "y"],
        [
          [1, 2],
          [3, 4],
          [5, 6],
          [7, 8],
        ],
        { units: "K" },
      ],
      w: ["t", [1, 2, 3, 400]],
      h: ["y", [8, 9]],
    },
    { coords: { t: [0, 1, 2, 3], y: [20, 10] } },
  );
  const [early, late] = [slice(0, 2), slice(2, 4)].map((t) => whole.isel({ t }));
  const saved = async (pieces) => {
    const at = scratch();
    for (const [k, piece] of pieces.entries()) await save(piece, at(`part${k}.nc3`));
    return at("part*.nc?");
  };

  it.each([{}, { chunks: 1 }])(
    "arranges files by their labels and their variables, with %j",
    async (options) => {
      const pattern = await saved([late.dropVars("w"), whole.select("w"), early.dropVars("w")]);
      expect((await (await openMfdataset(pattern, options)).compute()).identical(whole)).toBe(true);
    },
  );

  it("tiles two dimensions, one of them falling", async () => {
    const v = dataset(
      {
        v: [
          ["t", "y"],
          [
            [1, 2, 3],
            [4, 5, 6],
          ],
        ],
      },
      { coords: { t: [0, 1], y: [30, 20, 10] } },
    );
    const tiles = [[1], [0]].flatMap((t) => [[2], [0, 1]].map((y) => v.isel({ t, y })));
    expect((await openMfdataset(await saved(tiles))).identical(v)).toBe(true);
    expect((await rejection(openMfdataset(await saved(tiles.slice(1))))).code).toBe("MISALIGNED");
  });

  it.each([
    [whole.isel({ t: slice(1, 4) }), /part0.nc3 and .*part1.nc3 overlap along "t", from 1 to 1/],
    [early, /part0.nc3 and .*part1.nc3 overlap/],
    [late.assign({ h: ["y", [8, 0]] }), /part0.nc3 and .*part1.nc3 do not fit.*"h"/],
    [
      late.assign({ v: late.get("v").assignAttrs({ units: "degC" }) }),
      /part1.nc3 do not fit.*degC/,
    ],
  ])("names an overlap or a conflict: %#", async (second, message) => {
    expect((await rejection(openMfdataset(await saved([early, second])))).message).toMatch(message);
  });

  it("joins along a new dimension in natural order, after preprocessing", async () => {
    const pattern = await saved(Array.from({ length: 11 }, (_, k) => dataset({ v: k, junk: 0 })));
    const ds = await openMfdataset(pattern, {
      concatDim: "run",
      preprocess: (each) => each.dropVars("junk"),
    });
    expect(ds.identical(dataset({ v: ["run", [...Array(11).keys()]] }))).toBe(true);
  });

  it("drops a packing that suits only some of the files", async () => {
    const packed = early.assign({ w: early.get("w").assignEncoding({ dtype: "int8" }) });
    const ds = await openMfdataset([
      await encode(packed, "netcdf3"),
      await encode(late, "netcdf3"),
    ]);
    expect((await openDataset(await encode(ds, "netcdf3"))).get("w").values).toEqual([
      1, 2, 3, 400,
    ]);
  });

  it("says when nothing matches", async () => {
    expect((await rejection(openMfdataset(scratch()("*.nc")))).code).toBe("FILE_NOT_FOUND");
  });
});

it.each([
  ["GRIB", /this is GRIB.*netCDF/],
  ["PAR1", /this is Parquet.*Feather/],
  ["BZh9", /bzip2.*Unpack/],
])("a file that starts with %s is named, with a way out", async (signature, message) => {
  const bytes = Buffer.concat([Buffer.from(signature), Buffer.alloc(99)]);
  expect(await rejection(openDataset(bytes))).toMatchObject({
    code: "UNKNOWN_FORMAT",
    message: expect.stringMatching(message),
  });
});
