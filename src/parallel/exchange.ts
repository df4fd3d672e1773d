// How the arrays that go with a job get between a client and its workers.
import { mkdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Redis } from "ioredis";
import * as z from "zod";
import { DenseArray, type NDArray } from "../array/dense.js";
import { storedAs } from "../array/dtype.js";
import { DimwiseError } from "../errors/error.js";
import { validate } from "../errors/options.js";
import { show } from "../errors/show.js";
import { permitted } from "../io/confinement.js";
import { ifAbsent } from "../io/node.js";
import { FolderStore } from "../io/zarr/folder-store.js";
import { bytesIn } from "../lazy/chunked-array.js";
import { arrayShape, type Packed } from "./job.js";

/** An array of up to this many bytes goes in the job itself. */
const INLINE_BYTES = 16_384;

/** What a client that has died leaves in Redis goes after a day. */
const EXPIRY_SECONDS = 86_400;

/** An array in a job: its text, its bytes as base64, or the name that they are kept under. */
export type Parcel = NDArray &
  ({ readonly text: (string | null)[] } | { readonly base64: string } | { readonly name: string });

/** Where the larger arrays of one computation are kept. */
export interface Exchange {
  put(name: string, array: NDArray, bytes: Buffer): Promise<void>;
  get(name: string): Promise<Buffer | null | undefined>;
  remove(name: string): Promise<void>;
  create(): Promise<void>;
  destroy(): Promise<void>;
}

/** The metadata of a flat Zarr array in one chunk, whose file is then just its bytes. */
function flatArray({ dtype, shape }: NDArray, bytes: number): object {
  const stored = storedAs(dtype);
  const length = bytes / bytesIn({ dtype: stored, shape: [] });
  return {
    zarr_format: 3,
    node_type: "array",
    shape: [length],
    data_type: stored,
    chunk_grid: { name: "regular", configuration: { chunk_shape: [length] } },
    chunk_key_encoding: { name: "default", configuration: { separator: "." } },
    fill_value: 0,
    codecs: [{ name: "bytes", configuration: { endian: "little" } }],
    attributes: { dtype, shape },
  };
}

/** A Zarr store in a folder that every machine has at the same path. */
export function zarrExchange(folder: string): Exchange {
  const store = new FolderStore(folder, folder);
  const describe = (key: string, node: object): Promise<void> =>
    store.put(key, Buffer.from(JSON.stringify(node)));
  return {
    async put(name, array, bytes) {
      await describe(`${name}/zarr.json`, flatArray(array, bytes.length));
      await store.put(`${name}/c.0`, bytes);
    },
    get: async (name) => readFile(await permitted(join(folder, name, "c.0"))).catch(ifAbsent),
    remove: (name) => rm(join(folder, name), { recursive: true, force: true, maxRetries: 3 }),
    async create() {
      await mkdir(folder, { recursive: true });
      await describe("zarr.json", { zarr_format: 3, node_type: "group" });
    },
    destroy: () => rm(folder, { recursive: true, force: true, maxRetries: 3 }),
  };
}

/** Redis itself, for machines that share no folder. */
export function redisExchange(redis: Redis, run: string): Exchange {
  const key = `dimwise:arrays:${run}`;
  return {
    async put(name, _, bytes) {
      await Promise.all([redis.hset(key, name, bytes), redis.expire(key, EXPIRY_SECONDS)]);
    },
    get: (name) => redis.hgetBuffer(key, name),
    remove: async (name) => void (await redis.hdel(key, name)),
    create: () => Promise.resolve(),
    destroy: async () => void (await redis.del(key)),
  };
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

export async function send(exchange: Exchange, name: string, array: Packed): Promise<Parcel> {
  const { dtype, shape, storage } = array;
  if (Array.isArray(storage)) return { dtype, shape, text: storage };
  const bytes = bytesOf(storage);
  if (bytes.length <= INLINE_BYTES) return { dtype, shape, base64: bytes.toString("base64") };
  await exchange.put(name, array, bytes);
  return { dtype, shape, name };
}

let schema: z.ZodType<Parcel[]> | undefined;

/** Checks parcels that have come from another process. */
export function parseParcels(data: unknown): Parcel[] {
  schema ??= z.array(
    z.union([
      z.object({
        ...arrayShape(),
        dtype: z.literal("string"),
        text: z.array(z.string().nullable()),
      }),
      z.object({ ...arrayShape(), base64: z.string() }),
      z.object({ ...arrayShape(), name: z.string().regex(/^[\w-]+$/) }),
    ]),
  );
  return validate("The arrays of a task cannot be read", schema, data, "INVALID_TASK");
}

export async function receive(exchange: Exchange, parcel: Parcel): Promise<DenseArray> {
  const { dtype, shape } = parcel;
  if ("text" in parcel) return new DenseArray(dtype, shape, parcel.text);
  const bytes =
    "name" in parcel ? await exchange.get(parcel.name) : Buffer.from(parcel.base64, "base64");
  if (dtype === "string" || bytes?.length !== bytesIn(parcel)) {
    throw new DimwiseError(
      "IO_FAILED",
      `An array of shape ${show(shape)} was lost between a worker and its client. Check that every ` +
        `machine has the store at the same path, and that Redis has kept its data.`,
    );
  }
  const array = new DenseArray(dtype, shape);
  bytes.copy(bytesOf(array.storage as ArrayBufferView));
  return array;
}
