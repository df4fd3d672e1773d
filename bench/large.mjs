// Data larger than memory: time and peak resident memory, each row in a process of its own.
// At --scale 1 the stores take 8 GB at most at any one time, in a temporary folder.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { values, positionals } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    rounds: { type: "string", default: "3" },
    compression: { type: "string", default: "none" },
  },
  allowPositionals: true,
});
const { compression } = values;
const [scale, rounds] = [Number(values.scale), Number(values.rounds)];
const folder = mkdtempSync(join(tmpdir(), "dimwise-large-"));
const [input, output] = [join(folder, "in.zarr"), join(folder, "out.zarr")];

async function run(command, script, name, settings) {
  const args = [
    ...script.map(here),
    name,
    JSON.stringify({ input, output, compression, ...settings }),
  ];
  const { stdout } = await promisify(execFile)(command, args, { maxBuffer: Infinity });
  return JSON.parse(stdout);
}

const dimwise = (name, settings) => run(process.execPath, ["large/subject.mjs"], name, settings);
const xarray = (name) => run("python3", ["../scripts/peers.py", "large/peer.py"], name, {});

/** Has some kinds of work take turns, and gives the best time and the highest peak of each. */
async function inTurns(...kinds) {
  const runs = kinds.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [k, work] of kinds.entries()) runs[k].push(await work());
  }
  return runs.map((all) => ({
    ...all.reduce((best, each) => (each.seconds < best.seconds ? each : best)),
    peak: Math.max(...all.map(({ peak }) => peak)),
  }));
}

function row(title, { seconds, peak }, note = "") {
  console.log(`| ${title} | ${seconds.toFixed(2)} | ${(peak / 1e6).toFixed(0)} | ${note} |`);
}

const ratio = (a, b) => (a / b).toFixed(2);
const size = (gigabytes) => `${+gigabytes.toPrecision(3)} GB`;

function requireClose(ours, theirs, tolerance) {
  const worst = ours.reduce((most, v, i) => Math.max(most, Math.abs(v - theirs[i])), 0);
  const peak = theirs.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
  if (ours.length !== theirs.length || !(worst <= tolerance * peak)) {
    throw new Error(`The results differ by ${worst / peak} of the peak`);
  }
}

const parts = {
  async example() {
    for (const gigabytes of [0.8 * scale, 8 * scale]) {
      await dimwise("makeField", { gigabytes, chunks: { time: 1461, lat: 30, lon: 45 } });
      const title = `lowpass and weighted mean, ${size(gigabytes)}`;
      const [threaded, alone, peer] = await inTurns(
        () => dimwise("example", { threaded: true }),
        () => dimwise("example"),
        () => xarray("example"),
      );
      for (const ours of [threaded, alone]) requireClose(ours.result, peer.result, 1e-6);
      const shares = `${ratio(threaded.seconds, peer.seconds)} of xarray's time, ${ratio(threaded.peak, peer.peak)} of its memory`;
      row(`${title}, threads`, threaded, shares);
      row(`${title}, in process`, alone, `threads are ${ratio(alone.seconds, threaded.seconds)}x`);
      row(`${title}, xarray with dask`, peer);
    }
  },
  async maps() {
    for (const gigabytes of [0.8 * scale, 8 * scale]) {
      await dimwise("makeField", { gigabytes, chunks: { time: 32, lat: -1, lon: -1 } });
      const [best] = await inTurns(() => dimwise("example", { threaded: true }));
      row(`the same on ${size(gigabytes)} stored as whole maps, threads`, best);
    }
  },
  async channel() {
    for (const gigabytes of [0.4 * scale, 4 * scale]) {
      await dimwise("makeChannel", { gigabytes });
      const [best] = await inTurns(() => {
        rmSync(output, { recursive: true, force: true });
        return dimwise("channel");
      });
      row(`zero-phase lowpass of one ${size(gigabytes)} channel, saved`, best);
    }
  },
  async threads() {
    const busy = (threaded) => dimwise("busy", { scale, threaded });
    // Cores that share their hardware gain less than twofold, whatever runs on them.
    const twice = async () => {
      const [a, b] = await Promise.all([busy(false), busy(false)]);
      return { seconds: (a.seconds + b.seconds) / 2, peak: Math.max(a.peak, b.peak) };
    };
    const [alone, threaded, pair] = await inTurns(
      () => busy(false),
      () => busy(true),
      twice,
    );
    requireClose(threaded.result, alone.result, 0);
    const title = "median filter of data in memory";
    row(`${title}, in process`, alone);
    row(`${title}, threads`, threaded, `${ratio(alone.seconds, threaded.seconds)}x`);
    const limit = `two processes gain ${ratio(2 * alone.seconds, pair.seconds)}x`;
    row(`${title}, in each of two processes at once`, pair, limit);
  },
  async cluster() {
    const [cost] = await inTurns(() => dimwise("cluster", { tasks: Math.ceil(5000 * scale) }));
    const each = `${cost.client} ms of the client's CPU and ${cost.redis} ms of Redis's for each task`;
    row(
      `${cost.tasks} empty tasks on two workers`,
      cost,
      `${each}; ${cost.latency} ms for one alone`,
    );
  },
};

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}, compression: ${compression}\n`,
);
console.log("| Work | Seconds | Peak resident, MB | |\n| --- | --: | --: | --- |");
try {
  for (const [name, part] of Object.entries(parts)) {
    if (positionals.length === 0 || positionals.includes(name)) await part();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
