import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { codeBlocks, npm, project, run, tool, write } from "./project.js";

function filesOf(part) {
  const blocks = codeBlocks("docs/toolkit.md").filter(({ file }) => file?.startsWith(`${part}/`));
  return Object.fromEntries(blocks.map(({ file, code }) => [file.slice(part.length + 1), code]));
}

test("the guide's toolkit builds, packs, and serves a typed program", () => {
  const tarball = inject("tarball");
  const toolkit = project(tarball);
  write(toolkit, filesOf("toolkit"));
  npm(toolkit, "install", "--no-save", tarball);
  run(toolkit, tool("tsc"));
  npm(toolkit, "pack");

  const program = project(tarball, tarball, join(toolkit, "dimwise-tides-1.0.0.tgz"));
  write(program, filesOf("program"));
  run(program, tool("tsc"), "main.ts", "--strict", "--module", "nodenext");
  expect(run(program, "node", "main.js")).toBe("[ 1.5, 2 ]\n1.75\n");
});
