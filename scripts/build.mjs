// Bundles the entries into dist/. Node takes several times longer to load a few hundred small modules
// than a few large ones. tsc adds the type declarations.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));
const published = [
  ...Object.values(exports).flatMap((entry) => [entry.node, entry.default]),
  ...Object.values(bin),
];
const sourceOf = (path) => path.replace(/^(\.\/)?dist\//, "").replace(/\.js$/, ".ts");
const entryPoints = [...published.filter(Boolean).map(sourceOf), "src/parallel/thread.ts"].filter(
  existsSync,
);

/**
 * The two dependencies that every program loads. package.json's "imports" gives bundlers the packages
 * themselves, and Node the quicker stand-ins below.
 */
const STARTUP = { zod: "#zod", "zod/v4/core": "#zod-core", "ml-matrix": "#ml-matrix" };

const redirect = {
  name: "startup",
  setup({ onResolve }) {
    onResolve({ filter: /^(zod|ml-matrix)/ }, ({ path }) => ({
      path: STARTUP[path],
      external: true,
    }));
  },
};

const shared = {
  bundle: true,
  format: "esm",
  target: "es2022",
  platform: "neutral",
  logLevel: "warning",
};

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  ...shared,
  entryPoints,
  outdir: "dist",
  outbase: ".",
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  packages: "external",
  plugins: [redirect],
  metafile: true,
});

const code = Object.keys(metafile.outputs)
  .map((path) => readFileSync(path, "utf8"))
  .join("\n");

/** The names that the bundle takes from a package, as `import { a }` or through `import * as z`. */
function namesFrom(specifier) {
  const names = new Set();
  for (const [, namespace, list] of code.matchAll(
    new RegExp(`import (?:\\* as (\\w+)|{([^}]*)}) from "${specifier}"`, "g"),
  )) {
    const found = namespace
      ? code.matchAll(new RegExp(`\\b${namespace}\\.([\\w$]+)`, "g"))
      : list.matchAll(/(?:^|,)\s*([\w$]+)/g);
    for (const [, name] of found) names.add(name);
  }
  return [...names];
}

// zod is a hundred modules, most of them translations. Its types know one another by name rather than
// by identity, so this copy of the parts in use works with a program's own.
const zod = await import("zod");
const used = namesFrom("#zod").filter((name) => name in zod);
await build({
  ...shared,
  stdin: {
    contents: `export { ${used} } from "zod"; export { ${namesFrom("#zod-core").filter((name) => !used.includes(name))} } from "zod/v4/core";`,
    resolveDir: ".",
  },
  outfile: "dist/node/zod.js",
  minify: true,
  banner: { js: `/*! Parts of zod.\n\n${readFileSync("node_modules/zod/LICENSE", "utf8")}*/` },
});

// ml-matrix is CommonJS. Importing it has Node scan it for exports first, which requiring it does not.
writeFileSync(
  "dist/node/ml-matrix.js",
  `import { createRequire } from "node:module";\n` +
    `export const { ${namesFrom("#ml-matrix")} } = createRequire(import.meta.url)("ml-matrix");\n`,
);
