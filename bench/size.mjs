// The size of a browser bundle that makes the three main calls, and where it comes from.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const PROGRAM = `
import { dataArray, dataset, lowpass } from "dimwise";
const ds = dataset({ v: [["time", "x"], rows] });
console.log(ds.dsp.lowpass(0.2), ds.pipe(lowpass, 0.2), ds.weighted(dataArray([1], { dims: "x" })).sum("x"));`;

/** Gzipped kilobytes that load before the first call. What `compute` loads later is left out. */
async function measure(without) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: PROGRAM, resolveDir: "." },
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    outdir: "out",
    write: false,
    metafile: true,
    tsconfigRaw: {},
    plugins: [
      {
        name: "leave out",
        setup: ({ onResolve }) =>
          onResolve({ filter: /^#/ }, ({ path }) =>
            path.startsWith(`#${without}`) ? { external: true } : undefined,
          ),
      },
    ],
  });
  const loaded = new Set(["out/stdin.js"]);
  for (const path of loaded) {
    for (const each of metafile.outputs[path]?.imports ?? [])
      if (each.kind === "import-statement") loaded.add(each.path);
  }
  const files = outputFiles.filter(({ path }) => [...loaded].some((name) => path.endsWith(name)));
  return Math.round(
    files.reduce((bytes, { contents }) => bytes + gzipSync(contents).length, 0) / 1000,
  );
}

const whole = await measure();
console.log(`All: ${whole} kB gzipped`);
for (const name of ["zod", "ml-matrix"])
  console.log(`${name}: ${whole - (await measure(name))} kB`);
