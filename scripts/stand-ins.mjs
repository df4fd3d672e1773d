// The dependencies that "dimwise" itself imports. Through package.json's "imports", bundlers get the
// packages, and Node gets stand-ins that start sooner.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const ALIASES = {
  "zod/v4/core": "#zod-core",
  zod: "#zod",
  "ml-matrix": "#ml-matrix",
  "fft.js": "#fft",
};

/** An esbuild plugin that imports those packages by their aliases. */
export const redirectToStandIns = {
  name: "stand-ins",
  setup({ onResolve }) {
    onResolve({ filter: /^[a-z]/ }, ({ path }) =>
      Object.hasOwn(ALIASES, path) ? { path: ALIASES[path], external: true } : undefined,
    );
  },
};

/** The names that some code takes from a package, as `import { a }` or through `import * as z`. */
async function namesFrom(code, name) {
  const names = new Set();
  const imports = new RegExp(`import (?:\\* as (\\w+)|{([^}]*)}) from "${ALIASES[name]}"`, "g");
  for (const [, namespace, list] of code.matchAll(imports)) {
    const found = namespace
      ? code.matchAll(new RegExp(`\\b${namespace}\\.([\\w$]+)`, "g"))
      : list.matchAll(/(?:^|,)\s*([\w$]+)/g);
    for (const [, each] of found) names.add(each);
  }
  const exported = await import(name);
  return [...names].filter((each) => each in exported);
}

/**
 * zod is a hundred modules, most of them translations. Its types know one another by name rather than
 * by identity, so a copy of the parts in use works with a program's own.
 */
function copyOfZod(names, from, format, outfile) {
  return build({
    stdin: { contents: `export { ${names} } from "${from}";`, resolveDir: "." },
    bundle: true,
    minify: true,
    target: "es2022",
    format,
    outfile,
    banner: { js: `/*! Parts of zod.\n\n${readFileSync("node_modules/zod/LICENSE", "utf8")}*/` },
  });
}

const LATE = `// Each export requires its package when it is first called, constructed or looked into.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

function late(load) {
  let value;
  return new Proxy(function () {}, {
    apply: (_, self, args) => (value ??= load()).apply(self, args),
    construct: (_, args) => new (value ??= load())(...args),
    get: (_, key) => (value ??= load())[key],
  });
}

export default late(() => require("fft.js"));
`;

/** Writes the stand-ins for what the built code imports. Every program needs zod's core, and few the rest. */
export async function writeStandIns(code) {
  const [core, classic, matrix] = await Promise.all(
    ["zod/v4/core", "zod", "ml-matrix"].map((name) => namesFrom(code, name)),
  );
  await copyOfZod(core, "zod/v4/core", "esm", "dist/node/zod-core.js");
  await copyOfZod(classic, "zod", "cjs", "dist/node/zod.cjs");
  const lines = Object.entries({ "./zod.cjs": classic, "ml-matrix": matrix }).flatMap(
    ([from, names]) =>
      names.map(
        (name) =>
          `const _${name} = late(() => require("${from}").${name});\nexport { _${name} as ${name} };\n`,
      ),
  );
  writeFileSync("dist/node/late.js", LATE + lines.join(""));
}
