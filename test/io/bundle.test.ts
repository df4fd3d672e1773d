import { fileURLToPath } from "node:url";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const PROGRAM = `
  import { dataset } from "dimwise/core";
  import { encode, openDataset, save } from "dimwise/io";
  globalThis.finished = (async () => {
    const ds = dataset({ v: ["x", [1.5, NaN]], n: ["x", Int16Array.of(1, -2)], f: ["x", Float32Array.of(3, 4)] });
    const results = [await save(ds, "a.nc3").catch((error) => error.message)];
    for (const [format, options] of [["netcdf3"], ["zarr", { compression: "gzip" }], ["netcdf"]]) {
      results.push((await openDataset(new Blob([await encode(ds, format, options)]))).identical(ds));
    }
    return [...results, await encode(ds, "netcdf4").catch((error) => error.message)];
  })();`;

describe("dimwise/io in a browser", () => {
  it("bundles without h5wasm installed, and works with the web's globals alone", async () => {
    const absent = {
      name: "h5wasm is not installed",
      setup: (bundler) => bundler.onResolve({ filter: /^h5wasm$/ }, () => ({ external: true })),
    };
    const { outputFiles, warnings } = await build({
      stdin: { contents: PROGRAM, resolveDir: ROOT },
      absWorkingDir: ROOT,
      alias: { "dimwise/core": "./src/index.ts", "dimwise/io": "./src/io/index.ts" },
      plugins: [absent],
      supported: { "import-meta": false },
      bundle: true,
      write: false,
      logLevel: "silent",
    });
    expect(warnings.filter(({ location }) => !location?.file.includes("node_modules"))).toEqual([]);
    const web = {
      Blob,
      URL,
      TextEncoder,
      TextDecoder,
      CompressionStream,
      DecompressionStream,
      AbortController,
      crypto,
      atob,
      btoa,
      performance,
      setTimeout,
      clearTimeout,
      MessageChannel,
    };
    const page = createContext(web);
    runInContext(outputFiles[0].text, page);
    expect([...(await page.finished)]).toEqual([
      expect.stringMatching(/A path needs Node/),
      true,
      true,
      true,
      expect.stringMatching(/npm install h5wasm/),
    ]);
  });
});
