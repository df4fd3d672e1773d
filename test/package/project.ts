import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** What a command prints. If it fails, the error holds that. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
  });
  if (status !== 0)
    throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`, { cause: error });
  return stdout + stderr;
}

export const npm = (cwd, ...args) =>
  run(cwd, "npm", ...args, "--prefer-offline", "--no-audit", "--no-fund");

/** One of the checkout's own tools. */
export const tool = (name) => resolve("node_modules/.bin", name);

export function write(folder, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** A new project beside the tarball, outside the checkout, with some packages installed. */
export function project(tarball, ...packages) {
  const folder = mkdtempSync(join(dirname(tarball), "project-"));
  write(folder, { "package.json": '{ "type": "module" }' });
  if (packages.length > 0) npm(folder, "install", ...packages);
  return folder;
}

/** The fenced code of a Markdown page. `file` is set for a block that is part of a project. */
export function codeBlocks(page) {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^```(\w+)(?: file=(\S+))?\n([^]*?)^```$/gm)].map((match) => ({
    language: match[1],
    file: match[2],
    code: match[3],
    line: text.slice(0, match.index).split("\n").length,
  }));
}
