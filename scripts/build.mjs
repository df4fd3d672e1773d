// Bundles the entries into dist/. Node takes several times longer to load a few hundred small modules
// than a few large ones. tsc adds the type declarations.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build } from "esbuild";
import { redirectToStandIns, writeStandIns } from "./stand-ins.mjs";

const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));
const published = [
  ...Object.values(exports).flatMap((entry) => [entry.node, entry.default]),
  ...Object.values(bin),
];
const sourceOf = (path) => path.replace(/^(\.\/)?dist\//, "").replace(/\.js$/, ".ts");

const options = {
  entryPoints: [...published.filter(Boolean).map(sourceOf), "src/parallel/thread.ts"],
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  platform: "neutral",
  packages: "external",
  outdir: "dist",
  outbase: ".",
  chunkNames: "chunks/[name]-[hash]",
  logLevel: "warning",
  write: false,
};

const { metafile } = await build({ ...options, metafile: true });

/** A module, and all that it imports before it runs. */
function closureOf(...roots) {
  const found = new Set(roots);
  for (const path of found) {
    for (const each of metafile.inputs[path].imports)
      if (each.kind === "import-statement" && !each.external) found.add(each.path);
  }
  return [...found];
}

/**
 * esbuild makes a chunk for each set of entries that share some modules, which would cut the core into
 * dozens. So every entry, lazy ones included, first imports all of it. The kernels' WebAssembly comes
 * before that, in one run, where gzip finds what the modules have in common.
 */
function wholeCore() {
  const core = ["src/index.ts", "src/kit.ts"];
  const wasm = closureOf("accessors/index.ts").filter((path) => path.endsWith(".wasm.ts"));
  const entries = Object.values(metafile.outputs).map(({ entryPoint }) => entryPoint);
  const imports = [...wasm, ...core].map((path) => `import ${JSON.stringify(resolve(path))};`);
  const paths = new Set(entries.filter(Boolean).map((path) => resolve(path)));
  return {
    name: "whole core",
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!paths.has(path)) return undefined;
        const source = readFileSync(path, "utf8");
        return {
          contents: source.replace(/^(#!.*\n)?/, (line) => line + imports.join("")),
          loader: "ts",
        };
      }),
  };
}

/** esbuild names a class that refers to itself `_Name`, which messages and consoles would then show. */
function withClassNames(code) {
  const names = [...code.matchAll(/^var (\w+) = class _\1 /gm)].map(([, name]) => name);
  return names.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, "g"), name), code);
}

const { outputFiles } = await build({ ...options, plugins: [wholeCore(), redirectToStandIns] });
rmSync("dist", { recursive: true, force: true });
for (const { path, text } of outputFiles) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, withClassNames(text), { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
await writeStandIns(outputFiles.map(({ text }) => text).join("\n"));
