import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// Reading extra certificates can take longer than all the rest of Node's start, and would flatter us.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;

function running(folder, name, code, ...command) {
  writeFileSync(join(folder, name), code);
  return () => void execFileSync(process.execPath, [...command, name], { cwd: folder, env });
}

const FIRST_LOWPASS = `
import { dataArray } from "${pathToFileURL(here("../../dist/accessors/index.js"))}";
dataArray(new Float64Array(1000).fill(1), { dims: "time" }).dsp.lowpass(0.2);`;

export const rows = {
  first_lowpass: {
    title: '`import "dimwise"` and a first small lowpass',
    peer: "bare Node",
    reach: 1 / 3,
    tolerance: null,
    prepare: (_, folder) => running(folder, "first.mjs", FIRST_LOWPASS),
    versus: (_, folder) => running(folder, "bare.mjs", ""),
  },
};
