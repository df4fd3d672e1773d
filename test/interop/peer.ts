import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { decode } from "../conformance/wire.js";

/** The folder of real files, if there is one. Tests that need it use `describe.runIf(samples)`. */
export const samples = process.env.DIMWISE_SAMPLES;

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

let peer;

function start() {
  const child = spawn("python3", [pathOf("../../scripts/peers.py"), pathOf("peer.py")], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  return { child, lines: createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
}

/**
 * Runs Python, which has `np`, `pd`, `xr` and the given variables, and returns what it left in
 * `result`, with xarray's objects as dimwise's. An exception there, as from an `assert`, is thrown.
 */
export async function python(code: string, variables = {}) {
  peer ??= start();
  const indent = /^\n?( *)/.exec(code)?.[1] ?? "";
  peer.child.stdin.write(
    `${JSON.stringify({ code: code.replaceAll(`\n${indent}`, "\n"), variables })}\n`,
  );
  const { value: line, done } = await peer.lines.next();
  if (done) throw new Error("Python has exited.");
  const { value, arrays, error } = JSON.parse(line);
  if (error) throw new Error(error);
  return decode(value, arrays);
}
