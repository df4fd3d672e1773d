import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, inject, test } from "vitest";
import { npm, project, run, tool, write } from "./project.js";

const tarball = inject("tarball");

const MAIN_JOB = `
import { dataArray, dataset, lowpass } from "dimwise";
const ds = dataset({ v: [["time", "x"], Array.from({ length: 20 }, () => [1, 2, 4])] });
const w = dataArray([1, 2, 1], { dims: "x" });
const same: boolean = ds.dsp.lowpass(0.2).identical(ds.pipe(lowpass, 0.2));
console.log(same, ds.weighted(w).sum("x").get("v").isel({ time: 0 }).item());
// @ts-expect-error misspelt
export const mistake = () => ds.mean("tiem");
`;

let folder;
const node = (code, ...flags) => run(folder, "node", ...flags, "--input-type=module", "-e", code);

beforeAll(() => void (folder = project(tarball, tarball)));

test("publint and attw find nothing wrong", () => {
  expect(run(".", tool("publint"), "--strict", tarball)).toContain("All good");
  expect(run(".", tool("attw"), tarball, "--profile", "esm-only", "--format", "ascii")).not.toMatch(
    /^(node16 \(from ESM\)|bundler): (?!.*🟢)/m,
  );
});

test.each(["tarball", "git URL"])(
  "the main job compiles and runs after installing from a %s",
  (source) => {
    const installed = source === "tarball" ? folder : project(tarball, `git+${pathToFileURL(".")}`);
    write(installed, { "main.ts": MAIN_JOB });
    run(installed, tool("tsc"), "main.ts", "--strict", "--module", "nodenext");
    expect(run(installed, "node", "main.js")).toBe("true 9\n");
  },
);

test.each(["5.9", "6.0", "7"])("the types check under TypeScript %s", (version) => {
  const tsc = join(project(tarball, `typescript@${version}`), "node_modules/.bin/tsc");
  const entries = ["core", "kit", "io", "plot", "parallel"].map(
    (entry) => `export * as ${entry} from "dimwise/${entry}";`,
  );
  const typeTests = readdirSync("test/types").filter(
    (name) => !readFileSync(`test/types/${name}`, "utf8").includes('from "../'),
  );
  for (const name of typeTests) cpSync(`test/types/${name}`, join(folder, "types", name));
  write(folder, { "all.ts": [MAIN_JOB, ...entries].join("\n") });
  const files = ["all.ts", ...typeTests.map((name) => `types/${name}`)];
  for (const [module, resolution] of [
    ["nodenext", "nodenext"],
    ["esnext", "bundler"],
  ]) {
    const flags = [
      "--noEmit",
      "--strict",
      "--target",
      "es2022",
      "--module",
      module,
      "--moduleResolution",
      resolution,
    ];
    expect(run(folder, tsc, ...files, ...flags)).toBe("");
  }
});

test("the types check without the DOM's, and without Node's, and where exports are not read", () => {
  const entries = ["core", "kit", "io", "plot"].map(
    (entry) => `export * as ${entry} from "dimwise/${entry}";`,
  );
  const svg = "export const text: string = w.plot().outerHTML;";
  write(folder, { "bare.ts": [MAIN_JOB, ...entries, svg].join("\n") });
  for (const flags of [
    `--module nodenext --lib es2022 --types node --typeRoots ${resolve("node_modules/@types")}`,
    "--module nodenext --lib es2022,dom",
    "--module commonjs --moduleResolution node10 --ignoreDeprecations 6.0",
  ]) {
    expect(run(folder, tool("tsc"), "bare.ts", "--noEmit", "--strict", ...flags.split(" "))).toBe(
      "",
    );
  }
});

test("the classes keep their names", () => {
  const code = `import * as all from "dimwise"; import * as kit from "dimwise/kit";
    const classes = Object.entries({ ...all, ...kit }).filter(([name]) => /^[A-Z]/.test(name));
    console.log(classes.length > 5, classes.filter(([name, each]) => each.name !== name).join());`;
  expect(node(code)).toBe("true \n");
});

test("augmentations through either entry hold side by side", () => {
  const augmenting = (entry, name) => `
    import { dataset } from "dimwise";
    declare module "${entry}" { interface Dataset { readonly ${name}: number } }
    dataset({}).${name} satisfies number;`;
  write(folder, {
    "first.ts": augmenting("dimwise", "first"),
    "second.ts": augmenting("dimwise/core", "second"),
  });
  expect(
    run(folder, tool("tsc"), "first.ts", "second.ts", "--noEmit", "--module", "nodenext"),
  ).toBe("");
});

test("require works, and gives the same copy as import", () => {
  const code =
    'const a = require("dimwise"); import("dimwise/core").then((b) => console.log(a.Dataset === b.Dataset))';
  expect(run(folder, "node", "-e", code)).toBe("true\n");
});

test("it works with the program's own zod and ml-matrix", () => {
  const code = `
    import * as z from "zod"; import { Matrix } from "ml-matrix"; import { arraySchema, dataArray } from "dimwise";
    const schema = arraySchema({ attrs: z.object({ units: z.string() }) });
    const x = dataArray([1], { dims: "x" });
    const { error } = z.object({ x: schema }).safeParse({ x });
    console.log(schema instanceof z.ZodType, error.issues[0].path.join("."), x.toMatrix() instanceof Matrix);`;
  expect(node(code)).toBe("true x.attrs.units true\n");
});

test("a plain install has no heavy library, and importing loads no format", () => {
  const installed = readdirSync(join(folder, "node_modules"));
  for (const heavy of ["h5wasm", "bullmq", "ioredis", "@observablehq", "@resvg"])
    expect(installed).not.toContain(heavy);
  write(folder, {
    "hooks.mjs":
      'import { writeSync } from "node:fs"; export const load = (url, context, next) => (writeSync(1, url + "\\n"), next(url, context));',
    "trace.mjs":
      'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
  });
  const loaded = node(
    'import "dimwise"; import "dimwise/io"; import "dimwise/plot";',
    "--import",
    "./trace.mjs",
  );
  const packages = new Set([...loaded.matchAll(/node_modules\/([^/]+)/g)].map(([, name]) => name));
  // flechette is small, and serves functions that are synchronous.
  expect([...packages].filter((name) => name !== "@uwdata")).toEqual(["dimwise"]);
});

test("what is optional and missing says what to install", () => {
  const code = `
    import { dataset } from "dimwise"; import { encode } from "dimwise/io";
    await encode(dataset({ v: 1 }), "netcdf4").catch((error) => console.log(error.code, error.message));`;
  expect(node(code)).toMatch(/MISSING_DEPENDENCY.*npm install h5wasm/);
});

test("two copies say what is wrong", () => {
  const both = project(tarball, tarball);
  npm(both, "install", `other@file:${tarball}`);
  const code = `
    import * as a from "dimwise"; import * as b from "other";
    const [x, y] = [a, b].map(({ dataArray }) => dataArray([1], { dims: "x" }));
    for (const mix of [() => x.add(y), () => a.mean(y), () => a.dataset({ y }), () => x.weighted(y)]) {
      try { mix(); } catch (error) { console.log(error.message); }
    }`;
  const printed = run(both, "node", "--input-type=module", "-e", code);
  expect(printed).toContain("Two copies of dimwise are loaded");
  expect(printed.match(/another copy of dimwise \(run "npm dedupe"/g)).toHaveLength(4);
});
