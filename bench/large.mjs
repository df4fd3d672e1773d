// Data larger than memory: time and peak resident memory, each row in a process of its own.
// At --scale 1 the stores take 8 GB at most at any one time, in a temporary folder.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { values, positionals } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    compression: { type: "string", default: "none" },
  },
  allowPositionals: true,
});
const { compression } = values;
const scale = Number(values.scale);
const folder = mkdtempSync(join(tmpdir(), "dimwise-large-"));
const [input, output] = [join(folder, "in.zarr"), join(folder, "out.zarr")];

function run(command, script, name, settings) {
  const args = [
    ...script.map(here),
    name,
    JSON.stringify({ input, output, compression, ...settings }),
  ];
  const { status, stdout } = spawnSync(command, args, { stdio: ["ignore", "pipe", "inherit"] });
  if (status !== 0) throw new Error(`${name} failed`);
  return JSON.parse(stdout);
}

const dimwise = (name, settings) => run(process.execPath, ["large/subject.mjs"], name, settings);
const xarray = (name) => run("python3", ["../scripts/peers.py", "large/peer.py"], name, {});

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
  example() {
    for (const gigabytes of [0.8 * scale, 8 * scale]) {
      dimwise("makeField", { gigabytes, chunks: { time: 1461, lat: 30, lon: 45 } });
      const title = `lowpass and weighted mean, ${size(gigabytes)}`;
      const [threaded, alone] = [dimwise("example", { threaded: true }), dimwise("example")];
      const peer = xarray("example");
      for (const ours of [threaded, alone]) requireClose(ours.result, peer.result, 1e-6);
      const shares = `${ratio(threaded.seconds, peer.seconds)} of xarray's time, ${ratio(threaded.peak, peer.peak)} of its memory`;
      row(`${title}, threads`, threaded, shares);
      row(`${title}, in process`, alone, `threads are ${ratio(alone.seconds, threaded.seconds)}x`);
      row(`${title}, xarray with dask`, peer);
    }
  },
  maps() {
    for (const gigabytes of [0.8 * scale, 8 * scale]) {
      dimwise("makeField", { gigabytes, chunks: { time: 32, lat: -1, lon: -1 } });
      row(
        `the same on ${size(gigabytes)} stored as whole maps, threads`,
        dimwise("example", { threaded: true }),
      );
    }
  },
  channel() {
    for (const gigabytes of [0.4 * scale, 4 * scale]) {
      dimwise("makeChannel", { gigabytes });
      row(`zero-phase lowpass of one ${size(gigabytes)} channel, saved`, dimwise("channel"));
    }
  },
  threads() {
    const [alone, threaded] = [false, true].map((threaded) => dimwise("busy", { scale, threaded }));
    requireClose(threaded.result, alone.result, 0);
    row("median filter of data in memory, in process", alone);
    row(
      "median filter of data in memory, threads",
      threaded,
      `${ratio(alone.seconds, threaded.seconds)}x`,
    );
  },
  cluster() {
    const cost = dimwise("cluster", { tasks: Math.ceil(5000 * scale) });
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
    if (positionals.length === 0 || positionals.includes(name)) part();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
