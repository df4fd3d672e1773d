import { existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { codeBlocks, project, run, tool, write } from "./project.js";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "examples/README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const programs = pages.flatMap((page) =>
  codeBlocks(page)
    .filter(({ language, file }) => language === "ts" && !file)
    .map(({ code, line }) => ({ name: `${page.replace(/\W/g, "-")}-${line}`, code })),
);

/** Writes the files that the README opens. */
const SAMPLES = `
  import { dataArray } from "dimwise"; import { save } from "dimwise/io";
  await save(dataArray([[280, 281]], { dims: ["lat", "lon"], coords: { lat: [45] }, name: "tas" }), "tas.nc");
  const pulses = Array.from({ length: 3600 }, (_, i) => (i % 360 === 180 ? 0.5 : 0));
  await save(dataArray(pulses, { dims: "time" }), "ecg.wav", { sampleRate: 360 });`;

let folder;
beforeAll(() => {
  const tarball = inject("tarball");
  const optional = Object.entries(manifest.peerDependencies).map(
    ([name, range]) => `${name}@${range}`,
  );
  folder = project(tarball, tarball, "@types/node@20", ...optional);
  write(
    folder,
    Object.fromEntries(programs.map(({ name, code }) => [`${name}.ts`, `${code}\nexport {};`])),
  );
  const flags = ["--strict", "--module", "nodenext", "--types", "node", "--skipLibCheck"];
  run(folder, tool("tsc"), ...programs.map(({ name }) => `${name}.ts`), ...flags);
});

test.each(programs)("$name compiles and runs", ({ name, code }) => {
  const cwd = mkdtempSync(join(folder, "run-"));
  if (name.startsWith("README")) run(cwd, "node", "--input-type=module", "-e", SAMPLES);
  const printed = run(cwd, "node", `../${name}.js`);
  // A comment of numbers after a call of console.log says what it prints.
  const promised = [...code.matchAll(/^console\.log\(.*\); \/\/ ([-\d.,[\] ]+)$/gm)].map(
    ([, text]) => text,
  );
  const squeezed = printed.replace(/\s/g, "");
  expect(promised.filter((text) => !squeezed.includes(text.replace(/\s/g, "")))).toEqual([]);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const links = [...readFileSync(page, "utf8").matchAll(/\]\((?!http|#)([^)#]+)/g)].map(
    ([, path]) => path,
  );
  expect(links.filter((path) => !existsSync(join(dirname(page), path)))).toEqual([]);
});
