// The Node side of one row. It answers each command on standard input with a line of JSON.
import { closeSync, fstatSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { warmUp } from "./warm-up.mjs";

const [suiteName, rowName, folder] = process.argv.slice(2);
const suite = await import(`./suites/${suiteName}.mjs`);
const row = suite.rows[rowName];
const state = {};

function load(file, dtype) {
  const name = dtype.replace(/^./, (first) => first.toUpperCase());
  const Typed = globalThis[`${/int64/.test(dtype) ? "Big" : ""}${name}Array`] ?? Uint8Array;
  const handle = openSync(join(folder, file));
  const bytes = new Uint8Array(fstatSync(handle).size);
  for (let done = 0; done < bytes.length;) {
    done += readSync(handle, bytes.subarray(done, done + 2 ** 30));
  }
  closeSync(handle);
  return new Typed(bytes.buffer);
}

const flat = (result) => result?.data ?? (typeof result === "number" ? [result] : result);

/** The bytes of a result's values, and of any labels that it does not share with the inputs. */
function bytesOf(result) {
  const labels = Object.values(result?.coords ?? {}).map(({ data }) => data);
  const fresh = labels.filter(({ buffer }) => !state.inputs.some((x) => x.buffer === buffer));
  return [flat(result), ...fresh].reduce((sum, data) => sum + (data?.byteLength ?? 0), 0);
}

/** V8 frees buffers on another thread, some time after a collection. */
async function collect() {
  globalThis.gc();
  await sleep(30);
}

/** Starts a new peak of resident memory, where Linux allows it, and returns a reader of its rise. */
function watchMemory() {
  if (process.platform !== "linux") return () => null;
  writeFileSync("/proc/self/clear_refs", "5");
  const peak = () => /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1] * 1024;
  const start = peak();
  return () => peak() - start;
}

async function timeBest(forms) {
  let best = Infinity;
  for (const form of [forms].flat()) {
    // A forced collection frees the last large result. It also throws away compiled code.
    if (!row.repeatFirst) await collect();
    const start = performance.now();
    await form();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

function compare(got, want) {
  if (got.length !== want.length) return Infinity;
  let [peak, worst] = [0, 0];
  for (let i = 0; i < want.length; i++) {
    if (Number.isNaN(want[i]) !== Number.isNaN(got[i])) return Infinity;
    peak = Math.max(peak, Math.abs(want[i]) || 0);
    worst = Math.max(worst, Math.abs(Number(got[i]) - want[i]) || 0);
  }
  return worst / (peak || 1);
}

const commands = {
  /** Runs the work once for its memory, and once more to check its result. */
  async prepare(manifest) {
    warmUp();
    await suite.warmUp?.();
    await collect();
    const rise = watchMemory();
    const inputs = {};
    for (const [name, { dtype, shape }] of Object.entries(manifest)) {
      inputs[name] = { data: load(`${name}.input`, dtype), shape };
    }
    state.inputs = Object.values(inputs).map(({ data }) => data);
    state.work = await row.prepare(inputs, folder);
    const result = await [state.work].flat()[0]();
    const peak = rise();
    for (let i = 0; i < (row.repeatFirst ?? 0); i++) await [state.work].flat()[0]();
    state.resultBytes = bytesOf(result);
    state.versus = await row.versus?.(inputs, folder);
    const bytes = state.inputs.reduce((sum, data) => sum + data.byteLength, state.resultBytes);
    if (row.tolerance === null) return { peak, bytes };
    const want = state.versus
      ? flat(await [state.versus].flat()[0]())
      : load("expected", "float64");
    const error = compare(flat(result), want);
    if (error <= (row.tolerance ?? 1e-9)) return { peak, bytes };
    throw new Error(`${rowName} differs from its peer by ${error} of the peak`);
  },
  time: () => timeBest(state.work),
  /** The bytes that the work faults in, beyond its result. */
  async faults() {
    await collect();
    const before = process.resourceUsage().minorPageFault;
    await [state.work].flat()[0]();
    const pages = process.resourceUsage().minorPageFault - before;
    return Math.max(0, 4096 * pages - state.resultBytes);
  },
  versus: () => timeBest(state.versus),
  /** Reads the inputs once, through a block that stays in cache, and writes a new result once. */
  limit: () =>
    timeBest(() => {
      const block = new Uint8Array(1 << 15);
      for (const { buffer } of state.inputs) {
        const bytes = new Uint8Array(buffer);
        for (let at = 0; at < bytes.length; at += block.length) {
          block.set(bytes.subarray(at, at + block.length));
        }
      }
      return new Uint8Array(state.resultBytes).fill(1);
    }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const [command, argument] = JSON.parse(line);
  console.log(JSON.stringify(await commands[command](argument)));
}
