// A Redis of our own on loopback, and workers as a user would start them.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(
  new URL("../../dist/src/parallel/worker-command.js", import.meta.url),
);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a process, and waits until it prints that it is ready. */
async function start(command, args, ready) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"] });
  const closed = new Promise((resolve) => child.on("close", resolve));
  let output = "";
  await new Promise((resolve, reject) => {
    const read = (text) => ready.test((output += text)) && resolve();
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("error", (error) => reject(new Error(`${command} is needed: ${error.message}`)));
    closed.then(() => reject(new Error(`${command} ended: ${output}`)));
  });
  return { child, pid: child.pid, stop: (signal = "SIGKILL") => (child.kill(signal), closed) };
}

export async function startRedis(port) {
  port ??= await freePort();
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--appendonly", "no"];
  const server = await start("redis-server", args, /Ready to accept connections/);
  return { ...server, port, url: `redis://127.0.0.1:${port}` };
}

export const startWorker = (url, ...args) =>
  start(process.execPath, [COMMAND, "--redis", url, ...args], /serving the queue/);

export const runWorkerCommand = (...args) =>
  spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8", timeout: 60_000 });
