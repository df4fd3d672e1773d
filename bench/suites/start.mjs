import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// Reading extra certificates can take longer than all the rest of Node's start, and would flatter us.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;

function running(folder, name, code, ...command) {
  writeFileSync(join(folder, name), code);
  return () => void execFileSync(process.execPath, [...command, name], { cwd: folder, env });
}

const FIRST_LOWPASS = `
import { dataArray } from "dimwise";
dataArray(new Float64Array(1000).fill(1), { dims: "time" }).dsp.lowpass(0.2);`;

export const rows = {
  first_lowpass: {
    title: '`import "dimwise"` and a first small lowpass',
    peer: "bare Node",
    reach: 1 / 3,
    tolerance: null,
    prepare(_, folder) {
      // Finding the package by its name is part of a program's start.
      const home = mkdtempSync(join(folder, "project-"));
      mkdirSync(join(home, "node_modules"));
      symlinkSync(here("../.."), join(home, "node_modules/dimwise"), "junction");
      return running(home, "first.mjs", FIRST_LOWPASS);
    },
    versus: (_, folder) => running(folder, "bare.mjs", ""),
  },
};
