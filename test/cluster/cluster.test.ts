import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { Queue } from "bullmq";
import { dataArray, dataset, defineOperation } from "dimwise";
import { openDataset, save } from "dimwise/io";
import { cluster } from "dimwise/parallel";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { expectSame, sample } from "../lazy/sample.js";
import { atMost, smear } from "../lazy/third-party.mjs";
import { double } from "../parallel/probes.mjs";
import { runWorkerCommand, startRedis, startWorker } from "./rig.mjs";

const toolkits = ["../lazy/third-party.mjs", "../parallel/probes.mjs"].flatMap((path) => [
  "--toolkit",
  fileURLToPath(new URL(path, import.meta.url)),
]);
const home = fs.mkdtempSync(join(tmpdir(), "dimwise-cluster-"));
const root = join(home, "shared");
const store = join(root, "scratch");
let count = 0;
const fresh = (name) => join(root, `${count++}-${name}`);
const logged = (log) => (fs.existsSync(log) ? fs.readFileSync(log, "utf8").trim().split("\n") : []);
const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 10 });

const x = sample({ time: 1200, x: 40 });
const line = sample({ time: 200 });
const doubled = (params) => double(line.chunk({ time: 10 }), { dim: "time", params });

let redis;
let workers = [];
const addWorker = async () =>
  workers.push(await startWorker(redis.url, "--root", root, ...toolkits));
const on = (options = {}) => ({ executor: cluster({ redis: redis.url, store, ...options }) });

beforeAll(async () => {
  fs.mkdirSync(root);
  redis = await startRedis();
  await Promise.all([addWorker(), addWorker()]);
});

afterAll(async () => {
  await Promise.all([redis, ...workers].map((each) => each?.stop()));
  fs.rmSync(home, { recursive: true, force: true });
});

describe("a cluster", () => {
  it("filters, weights and averages a store as one process does", async () => {
    const path = fresh("in.zarr");
    await save(dataset({ v: x.chunk({ time: 200, x: 20 }) }), path);
    const w = sample({ x: 40 }, 5).abs();
    const mean = (v) => v.dsp.lowpass(0.05).weighted(w).mean("x");
    const stored = (await openDataset(path, { chunks: {} })).get("v");
    expectSame(await mean(stored).compute(on()), mean(x));
  });

  it.each([
    ["a Zarr store", store],
    ["Redis", undefined],
  ])("passes chunks through %s, and leaves none behind", async (_, store) => {
    const params = { decay: 0.5, direction: "both" };
    const work = (v) => smear(v.subtract(v.mean("time")), { dim: "time", params });
    expectSame(await work(x.chunk({ time: 300 })).compute(on({ store })), work(x));
    const queue = new Queue("dimwise", { connection: { host: "127.0.0.1", port: redis.port } });
    expect(await queue.getJobCounts("waiting", "active")).toMatchObject({ waiting: 0, active: 0 });
    await queue.close();
    if (store) expect(fs.readdirSync(store)).toEqual([]);
  });

  it("keeps text, 64-bit integers and special floats exact", async () => {
    const big = BigInt64Array.from({ length: 6000 }, (_, i) => 2n ** 62n + BigInt(i));
    const ds = dataset({
      text: ["a", ["é", null, "", "z"]],
      big: ["b", big],
      odd: ["a", [-0, NaN, Infinity, 1]],
    });
    const keep = dataArray([true, true, true, false], { dims: "a" });
    const work = (d) =>
      d.assign({
        text: d.get("text").where(keep),
        big: d.get("big").max(),
        odd: d.get("odd").multiply(1),
      });
    expect((await work(ds.chunk({ a: 2, b: 3000 })).compute(on())).toDict()).toEqual(
      work(ds).toDict(),
    );
  });

  it("shares the tasks among its workers, which write the result", async () => {
    const [log, path] = [fresh("log"), fresh("out.zarr")];
    await save(doubled({ log, ms: 50 }), path, on());
    expectSame((await openDataset(path)).get("v"), line.multiply(2));
    const pids = new Set(logged(log).map((entry) => Number(entry.split(" ")[0])));
    expect(pids).toEqual(new Set(workers.map((worker) => worker.pid)));
  });

  it("places a fault in the data by label", async () => {
    const v = dataArray([1, 2, 9, 3], { dims: "t", coords: { t: [10, 20, 30, 40] } });
    const checked = atMost(v.chunk({ t: 2 }), { dim: "t", params: { limit: 5 } });
    await expect(checked.compute(on())).rejects.toMatchObject({
      code: "TOO_LARGE",
      message: expect.stringContaining("t = 30 (position 2)"),
    });
  });
});

describe("a task that fails", () => {
  it.each(["throw", "exit"])("is tried again after a %s", async (trouble) => {
    const log = fresh("log");
    const result = await doubled({ log, at: 50, trouble, cue: fresh("cue") }).compute(on());
    expectSame(result, line.multiply(2));
    expect(logged(log).filter((entry) => entry.endsWith(" 50"))).toHaveLength(2);
  });

  it("goes to another worker when its own is killed, which changes nothing in the result", async () => {
    const [cue, path] = [fresh("cue"), fresh("out.zarr")];
    const saving = save(doubled({ at: 50, trouble: "hang", cue }), path, on());
    const pid = await until(() => fs.existsSync(cue) && Number(fs.readFileSync(cue, "utf8")));
    await workers.find((worker) => worker.pid === pid).stop();
    workers = workers.filter((worker) => worker.pid !== pid);
    await Promise.all([saving, addWorker()]);
    expect((await openDataset(path)).get("v").data).toEqual(line.multiply(2).data);
  });

  it("every time fails the save, which leaves no store and later resumes", async () => {
    const [log, cue, path] = [fresh("log"), fresh("cue"), fresh("out.zarr")];
    const params = { log, at: 150, trouble: "throw", cue, always: true };
    await expect(save(doubled(params), path, on())).rejects.toThrow(/the disk is on fire/);
    await expect(openDataset(path)).rejects.toMatchObject({ code: "FILE_NOT_FOUND" });
    fs.writeFileSync(cue, "");
    fs.rmSync(log);
    await save(doubled(params), path, on());
    expectSame((await openDataset(path)).get("v"), line.multiply(2));
    expect(logged(log).length).toBeLessThanOrEqual(5);
  });
});

describe("a worker", () => {
  it("reads and writes nothing outside its roots, even through a link", async () => {
    const outside = join(home, "shared-not");
    fs.mkdirSync(outside);
    await save(line, join(outside, "in.zarr"));
    fs.symlinkSync(outside, join(root, "link"));
    const refused = { code: "OUTSIDE_ROOTS" };
    for (const folder of [outside, join(root, "link")]) {
      const ds = await openDataset(join(folder, "in.zarr"), { chunks: "auto" });
      await expect(ds.sum().compute(on())).rejects.toMatchObject(refused);
      await expect(save(doubled({}), join(folder, "out.zarr"), on())).rejects.toMatchObject(
        refused,
      );
    }
    await expect(doubled({}).compute(on({ store: outside }))).rejects.toMatchObject(refused);
  });

  it("follows no link out of them from inside a store", async () => {
    const [path, secret] = [fresh("in.zarr"), join(home, "secret")];
    await save(line, path);
    fs.renameSync(join(path, "v/c/0"), secret);
    fs.symlinkSync(secret, join(path, "v/c/0"));
    const ds = await openDataset(path, { chunks: "auto" });
    await expect(ds.sum().compute(on())).rejects.toMatchObject({ code: "OUTSIDE_ROOTS" });
  });

  it("knows only the toolkits on its command line", async () => {
    const unknown = defineOperation({ name: "test.unknown", run() {} });
    await expect(unknown(line.chunk(), { dim: "time" }).compute(on())).rejects.toMatchObject({
      code: "UNKNOWN_OPERATION",
      message: expect.stringContaining("--toolkit"),
    });
  });

  it("refuses a job that is no task, and goes on serving", async () => {
    const queue = new Queue("dimwise", { connection: { host: "127.0.0.1", port: redis.port } });
    const { id } = await queue.add("task", { job: { protocol: 0, steps: "1 + 1" }, inputs: [] });
    const reply = await until(async () => (await queue.getJob(id)).returnvalue);
    await queue.close();
    expect(reply.fault).toMatchObject({
      code: "INVALID_TASK",
      message: expect.stringContaining("same release"),
    });
    expectSame(await doubled({}).compute(on()), line.multiply(2));
  });

  it("explains a wrong command line", () => {
    expect(runWorkerCommand("--help")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("--root"),
    });
    const complaints = [
      [[], "--redis needs"],
      [["--redis", redis.url, "--root", join(home, "absent")], "neither a folder"],
      [["--redis", redis.url, "--toolkit", "./absent.js"], "could not load the toolkit"],
    ] as const;
    for (const [args, text] of complaints) {
      expect(runWorkerCommand(...args)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(text),
      });
    }
  });

  it("finishes and leaves when it is asked to", async () => {
    const extra = await startWorker(redis.url, "--queue", "other", "--threads", "2", ...toolkits);
    workers.push(extra);
    expectSame(
      await doubled({}).compute(on({ queue: "other", store: undefined })),
      line.multiply(2),
    );
    expect(await extra.stop("SIGTERM")).toBe(0);
  });
});

describe("a client", () => {
  it("says when no worker serves its queue", async () => {
    const alone = doubled({}).compute(on({ queue: "deserted", timeout: "1 s" }));
    await expect(alone).rejects.toMatchObject({ code: "NO_WORKERS" });
  });

  it("withdraws its tasks when it is cancelled", async () => {
    const [log, stop] = [fresh("log"), new AbortController()];
    const computing = doubled({ log, ms: 300 }).compute({ ...on(), signal: stop.signal });
    await until(() => logged(log).length > 0);
    stop.abort();
    await expect(computing).rejects.toMatchObject({ name: "AbortError" });
    // Tasks are taken in order, so any that were left would be done before these.
    await doubled({}).compute(on());
    expect(logged(log).length).toBeLessThan(10);
  });

  it("gives up on a Redis that hangs", async () => {
    const log = fresh("log");
    const computing = doubled({ log, ms: 200 }).compute(on({ timeout: "1 s" }));
    await until(() => logged(log).length > 0);
    redis.child.kill("SIGSTOP");
    const error = await computing.catch((error) => error);
    redis.child.kill("SIGCONT");
    expect(error.code).toBe("CLUSTER_UNREACHABLE");
  });

  it("gives up on a Redis that is gone, and resumes the save when it is back", async () => {
    const [log, path] = [fresh("log"), fresh("out.zarr")];
    const result = doubled({ log, ms: 100 });
    const saving = save(result, path, on({ timeout: "1 s" }));
    await until(() => logged(log).length >= 8);
    await redis.stop();
    const lost = {
      code: "CLUSTER_UNREACHABLE",
      message: expect.stringContaining(`:${redis.port}`),
    };
    await expect(saving).rejects.toMatchObject(lost);
    await expect(openDataset(path)).rejects.toMatchObject({ code: "FILE_NOT_FOUND" });
    await expect(result.compute(on({ timeout: "1 s" }))).rejects.toMatchObject(lost);

    redis = await startRedis(redis.port);
    fs.rmSync(log);
    await save(result, path, on());
    expectSame((await openDataset(path)).get("v"), line.multiply(2));
    expect(logged(log).length).toBeLessThanOrEqual(14);
  });

  it("lets its process end once it has given up on Redis", async () => {
    const [log, program] = [fresh("log"), fileURLToPath(new URL("client.mjs", import.meta.url))];
    const running = promisify(execFile)(process.execPath, [program, redis.url, log]);
    await until(() => logged(log).length > 0);
    await redis.stop();
    const ended = await running.catch((error) => error);
    redis = await startRedis(redis.port);
    expect([ended.code, ended.stdout, ended.stderr]).toEqual([
      undefined,
      "CLUSTER_UNREACHABLE\n",
      "",
    ]);
  });

  it("queues again the tasks that a restart of Redis has lost", async () => {
    const log = fresh("log");
    const computing = doubled({ log, ms: 100 }).compute(on());
    await until(() => logged(log).length >= 4);
    await redis.stop();
    redis = await startRedis(redis.port);
    expectSame(await computing, line.multiply(2));
  });
});
