#!/usr/bin/env node
import { parseArgs } from "node:util";
import * as z from "zod";
import { DimwiseError } from "../errors/error.js";
import { validate } from "../errors/options.js";
import { messageOf } from "../io/file-error.js";
import { DEFAULT_QUEUE, isRedisUrl, queueSchema } from "./redis.js";
import { startWorker, type WorkerSettings } from "./worker.js";

const USAGE = `Usage: dimwise-worker --redis URL [options]

Runs the tasks that cluster() from "dimwise/parallel" queues.

  --redis URL       The Redis that holds the queue: redis://host:port or rediss://...
  --root FOLDER     A folder or URL under which tasks may read and write. Repeat it for several.
                    Without one, tasks touch no storage.
  --toolkit MODULE  A module that defines operations, by path or package name. Repeat it for several.
  --threads N       How many tasks to run at once. Default 1.
  --queue NAME      The queue to serve. Default ${DEFAULT_QUEUE}.
  --help            Print this.`;

/** The settings on the command line, or nothing if it asks for help. */
function readCommandLine(): WorkerSettings | undefined {
  const { values } = parseArgs({
    options: {
      redis: { type: "string" },
      root: { type: "string", multiple: true, default: [] },
      toolkit: { type: "string", multiple: true, default: [] },
      threads: { type: "string", default: "1" },
      queue: { type: "string", default: DEFAULT_QUEUE },
      help: { type: "boolean", short: "h" },
    },
  });
  const { redis, root: roots, toolkit: toolkits } = values;
  if (values.help) return undefined;
  if (!isRedisUrl(redis)) {
    const message = "--redis needs the address of a Redis, such as redis://host:6379";
    throw new DimwiseError("INVALID_OPTION", message);
  }
  const threads = validate("--threads", z.int().min(1).max(1024), Number(values.threads));
  return {
    redis,
    roots,
    toolkits,
    threads,
    queue: validate("--queue", queueSchema(), values.queue),
  };
}

const log = (line: string): void => console.error(`dimwise-worker: ${line}`);

try {
  const settings = readCommandLine();
  if (!settings) console.log(USAGE);
  else {
    const stop = await startWorker(settings, log);
    // A second signal finds no handler, and so ends the process at once.
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.once(signal, () => void stop().finally(() => process.exit()));
    }
  }
} catch (error) {
  log(`${messageOf(error)}. See dimwise-worker --help.`);
  process.exit(1);
}
