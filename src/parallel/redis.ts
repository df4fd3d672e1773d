import type { Redis } from "ioredis";
import * as z from "zod";
import { loadOptional } from "../errors/optional.js";

export const DEFAULT_QUEUE = "dimwise";

/** The address of a Redis, for which there is no default. */
export function isRedisUrl(text: unknown): text is string {
  if (typeof text !== "string" || !URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return /^rediss?:$/.test(protocol) && hostname !== "";
}

export const queueSchema = (): z.ZodType<string> =>
  z.string().regex(/^[\w.-]+$/, "expected letters, digits, dots and dashes");

/** Where a Redis is, without its password, for a message. */
export const showRedis = (url: string): string => new URL(url).host;

/** Loads BullMQ, and makes a client that keeps trying to connect until it is disconnected. */
export async function connect(
  url: string,
): Promise<{ bullmq: typeof import("bullmq"); redis: Redis }> {
  const [bullmq, ioredis] = await loadOptional("A cluster", "bullmq ioredis", () =>
    Promise.all([import("bullmq"), import("ioredis")]),
  );
  const redis = new ioredis.Redis(url, {
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
    disconnectTimeout: 100,
  });
  return { bullmq, redis };
}
