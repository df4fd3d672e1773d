// Times each row in three processes that take turns: the peer, Node, and Node with huge pages.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" } },
  allowPositionals: true,
});

// The OpenBLAS settings hold a current NumPy to slow kernels.
const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, GLIBC_TUNABLES, ...plain } = process.env;
const THREAD_LIMITS = ["OMP", "OPENBLAS", "MKL", "NUMBA", "BLOSC"];
const oneThread = Object.fromEntries(THREAD_LIMITS.map((name) => [`${name}_NUM_THREADS`, "1"]));

function start(command, args, env) {
  const child = spawn(command, args, { env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const closed = once(child, "close");
  return {
    async ask(...request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${args.join(" ")} stopped`);
      return JSON.parse(value);
    },
    stop: () => (child.kill(), closed),
  };
}

async function measure(suite, name, row) {
  const folder = mkdtempSync(join(tmpdir(), "dimwise-bench-"));
  const args = [suite, name, folder];
  const node = (env) => start(process.execPath, ["--expose-gc", here("subject.mjs"), ...args], env);
  const peer = start("python3", [here("../scripts/peers.py"), here("peer.py"), ...args], {
    ...plain,
    ...oneThread,
  });
  const installed = node(plain);
  const huge = node({ ...plain, GLIBC_TUNABLES: "glibc.malloc.hugetlb=1" });
  try {
    const manifest = await peer.ask("prepare");
    const { peak, bytes } = await installed.ask("prepare", manifest);
    await huge.ask("prepare", manifest);
    const turns = {
      peer: () => (row.versus ? huge.ask("versus") : peer.ask("time")),
      huge: () => huge.ask("time"),
      installed: () => installed.ask("time"),
      limit: () => huge.ask("limit"),
      // A peer in JavaScript has the same pages as we do.
      ...(row.versus && { peerInstalled: () => installed.ask("versus") }),
    };
    const best = {};
    for (let round = 0; round < values.rounds; round++) {
      for (const [key, turn] of Object.entries(turns))
        best[key] = Math.min(best[key] ?? Infinity, await turn());
    }
    return { ...best, peak, bytes, faults: await installed.ask("faults") };
  } finally {
    await Promise.all([peer, installed, huge].map((each) => each.stop()));
    rmSync(folder, { recursive: true, force: true });
  }
}

const figure = (value) =>
  value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 10 ? 3 : 2);
const print = (cells) => console.log(`| ${cells.join(" | ")} |`);

function report(row, { peer, peerInstalled = peer, huge, installed, limit, peak, bytes, faults }) {
  // A row that makes its own data has no inputs to count.
  const large = bytes >= 2 ** 23 && !row.ownData;
  print([
    row.title,
    row.peer,
    figure(peer),
    figure(huge),
    `${figure(peer / huge)}x`,
    row.reach === undefined
      ? ""
      : `${+row.reach.toFixed(2)}x${peer / huge < row.reach ? ", missed" : ""}`,
    `${figure(peerInstalled / installed)}x`,
    large ? figure(limit) : "",
    large && peak !== null ? (peak / bytes).toFixed(2) : "",
    large ? (faults / 1e6).toFixed(0) : "",
  ]);
}

console.log(`${cpus()[0].model}, Node ${process.versions.node}, best of ${values.rounds}\n`);
print([
  "Work",
  "Peer",
  "Peer, ms",
  "dimwise, ms",
  "Ratio",
  "Goal",
  "As installed",
  "Limit, ms",
  "Memory",
  "Extra faults, MB",
]);
print(["---", "---", ...Array(8).fill("--:")]);
for (const file of readdirSync(here("suites")).filter((name) => name.endsWith(".mjs"))) {
  const suite = file.replace(".mjs", "");
  const { rows } = await import(`./suites/${file}`);
  for (const [name, row] of Object.entries(rows)) {
    if (positionals.length > 0 && !positionals.some((word) => `${suite}/${name}`.includes(word)))
      continue;
    try {
      report(row, await measure(suite, name, row));
    } catch (error) {
      console.error(`${suite}/${name} failed: ${error.message}`);
      process.exitCode = 1;
    }
  }
}
