// Does one piece of work, and prints its time, its peak resident memory and its result as JSON.
import { rmSync } from "node:fs";
import { concat, dataArray, dataset } from "dimwise";
import { openDataset, save } from "dimwise/io";
import { cluster, threads } from "dimwise/parallel";

const [name, json] = process.argv.slice(2);
const { input, output, compression, threaded, ...settings } = JSON.parse(json);
const options = { memory: "500 MB", executor: threaded ? threads() : undefined };

function fill(length, item) {
  const values = new Float32Array(length);
  for (let i = 0; i < length; i++) values[i] = item(i);
  return values;
}

let seed = 1;
const noise = (length) => fill(length, () => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1);

function store(x) {
  for (const path of [input, output]) rmSync(path, { recursive: true, force: true });
  return save(dataset({ v: x }), input, { compression, executor: threads() });
}

/** Each prepares, and returns the work to time. */
const rows = {
  makeField({ gigabytes, chunks }) {
    const days = Math.round((gigabytes * 1e9) / (4 * 180 * 360));
    const time = Array.from({ length: days }, (_, i) => new Date(Date.UTC(1940, 0, 1 + i)));
    const coords = { lat: fill(180, (i) => i - 89.5), lon: fill(360, (i) => i) };
    const weather = noise(days).map((v, i) => v + 10 * Math.sin(i / 58.1));
    const season = dataArray(weather, { dims: "time", coords: { time } }).chunk({
      time: chunks.time,
    });
    const map = dataArray(noise(180 * 360), { dims: ["lat", "lon"], shape: [180, 360], coords });
    const place = map.chunk({ lat: chunks.lat, lon: chunks.lon });
    return () => store(season.multiply(place).add(season).add(288).astype("float32").chunk(chunks));
  },
  example: () => async () => {
    const ds = await openDataset(input, { chunks: "auto" });
    const w = ds
      .get("lat")
      .astype("float64")
      .multiply(Math.PI / 180)
      .cos();
    const mean = ds.dsp.lowpass("30 days").weighted(w).mean(["lat", "lon"]);
    return (await mean.compute(options)).get("v").data;
  },
  makeChannel({ gigabytes }) {
    const length = 2 ** 20;
    const block = dataArray(noise(length), { dims: "time" }).chunk(-1);
    const gains = noise(Math.ceil((gigabytes * 1e9) / 4 / length));
    return () =>
      store(
        concat(
          Array.from(gains, (gain) => block.multiply(gain)),
          "time",
        ),
      );
  },
  channel: () => async () => {
    const ds = await openDataset(input, { chunks: "auto" });
    await save(ds.dsp.lowpass(1000, { sampleRate: 48_000 }), output, { ...options, compression });
  },
  busy({ scale }) {
    const length = Math.ceil(1e6 * scale);
    const x = dataArray(noise(64 * length), { dims: ["channel", "time"], shape: [64, length] });
    const smooth = x.chunk({ channel: 1 }).dsp.medfilt(101).std("time");
    return async () => (await smooth.compute(options)).data;
  },
  async cluster({ tasks }) {
    const { startRedis, startWorker } = await import("../../test/cluster/rig.mjs");
    const { Redis } = await import("ioredis");
    const server = await startRedis();
    const workers = await Promise.all([1, 2].map(() => startWorker(server.url)));
    process.on("exit", () => [server, ...workers].forEach((each) => each.stop()));
    const redis = new Redis(server.url);
    const cpu = async () => {
      const used = [...(await redis.info("cpu")).matchAll(/^used_cpu_(?:sys|user):(.*)/gm)];
      const { user, system } = process.cpuUsage();
      return [(user + system) / 1e3, used.reduce((sum, [, seconds]) => sum + 1e3 * seconds, 0)];
    };
    const empty = (count, concurrency) => {
      const x = dataArray(noise(count), { dims: "i" }).chunk(1).add(1);
      return x.compute({ executor: cluster({ redis: server.url, concurrency }) });
    };
    await empty(500, 16);
    const started = performance.now();
    await empty(500, 1);
    const latency = ((performance.now() - started) / 500).toFixed(2);
    return async () => {
      const before = await cpu();
      await empty(tasks, 16);
      const [client, own] = (await cpu()).map((ms, k) => ((ms - before[k]) / tasks).toFixed(2));
      return { tasks, client, redis: own, latency };
    };
  },
};

const work = await rows[name](settings);
const started = performance.now();
const result = await work();
const seconds = (performance.now() - started) / 1000;
const peak = 1024 * process.resourceUsage().maxRSS;
const found = ArrayBuffer.isView(result) ? { result: [...result] } : result;
process.stdout.write(JSON.stringify({ seconds, peak, ...found }), () => process.exit());
