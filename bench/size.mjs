// The size of a browser bundle that makes the three main calls, and where it comes from.
import { brotliCompressSync, gzipSync } from "node:zlib";
import { build } from "esbuild";

const MAIN_CALLS = `
import { dataArray, dataset, lowpass } from "dimwise";
const ds = dataset({ v: [["time", "x"], rows] });
console.log(ds.dsp.lowpass(0.2), ds.pipe(lowpass, 0.2), ds.weighted(dataArray([1], { dims: "x" })).sum("x"));`;

const OTHERS = {
  "with a schema": `${MAIN_CALLS} import { datasetSchema } from "dimwise"; datasetSchema({}).parse(ds);`,
  "with openDataset": `${MAIN_CALLS} import { openDataset } from "dimwise/io"; openDataset(file);`,
  '"dimwise/core" alone': `import { dataArray } from "dimwise/core"; console.log(dataArray(1));`,
};

/** The files that load before the first call. What `compute` or a format loads later is left out. */
async function bundle(contents, external = []) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    outdir: "out",
    write: false,
    metafile: true,
    tsconfigRaw: {},
    external,
  });
  const loaded = new Set(["out/stdin.js"]);
  for (const path of loaded) {
    for (const each of metafile.outputs[path]?.imports ?? [])
      if (each.kind === "import-statement") loaded.add(each.path);
  }
  const files = outputFiles.filter(({ path }) => [...loaded].some((name) => path.endsWith(name)));
  return files.map(({ text }) => text);
}

const sizeOf = (files, compress = gzipSync) =>
  files.reduce((bytes, text) => bytes + compress(text).length, 0);
const report = (what, bytes) => console.log(`${what}: ${Math.round(bytes / 1000)} kB`);

const files = await bundle(MAIN_CALLS);
const whole = sizeOf(files);
report("The three main calls, gzipped", whole);
for (const [name, alias] of [
  ["ml-matrix", "#ml-matrix"],
  ["zod", "#zod*"],
  ["fft.js", "#fft"],
]) {
  report(`  of which ${name}`, whole - sizeOf(await bundle(MAIN_CALLS, [alias])));
}
const withoutWasm = files.map((text) => text.replace(/"0061736d\w+"/g, ""));
report("  of which WebAssembly", whole - sizeOf(withoutWasm));
report("The same with Brotli", sizeOf(files, brotliCompressSync));
for (const [what, program] of Object.entries(OTHERS))
  report(`Gzipped, ${what}`, sizeOf(await bundle(program)));
