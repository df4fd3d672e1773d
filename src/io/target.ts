import type { FileHandle } from "node:fs/promises";
import type { DenseArray, NDArray } from "../array/dense.js";
import type { Shape } from "../array/shape.js";
import { toDense } from "../backend/dispatch.js";
import {
  type ChunkSink,
  computeAll,
  type ComputeOptions,
  type Description,
  isChunked,
  planWrites,
} from "../lazy/index.js";
import { slabShape } from "./grid.js";
import { fileSystem, ifAbsent, loadInNode } from "./node.js";
import { MAX_TRANSFER, SMALL_TRANSFER } from "./source/disk.js";
import { GrowingBytes } from "./source/growing-bytes.js";
import { promptly } from "./source/promptly.js";
import type { Region } from "./stored.js";

/** An array, and where its values go. */
export interface Outflow {
  readonly array: NDArray;
  /** The shape of a grid, each of whose cells must come as one region. By default they may be any. */
  readonly chunks?: Shape | undefined;
  /** Lets workers do the writing. */
  readonly description?: Description | undefined;
  /** The bytes that a write needs besides its block. */
  readonly scratch?: number | undefined;
  /** Whether an earlier run has written the chunk that starts here. */
  has?(start: readonly number[]): Promise<boolean>;
  /** Gets regions in any order, several at once. The block may be strided, and is reused after. */
  write(region: Region, block: DenseArray): Promise<void>;
}

export function toSink({ write, ...rest }: Omit<Outflow, "array">): ChunkSink {
  return { ...rest, write: (start, block) => write({ start, shape: block.shape }, block) };
}

/** Where a writer puts a file. Nothing shows at the path until the writer has finished. */
export abstract class Target {
  #end = 0;

  constructor(
    /** The path as the user gave it, or for `encode` a description. */
    readonly name: string,
    readonly options: ComputeOptions,
  ) {}

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  /** Writes bytes at a position, by default after all so far. They are free for reuse afterwards. */
  async write(bytes: Uint8Array, position = this.#end): Promise<void> {
    this.signal?.throwIfAborted();
    this.#end = Math.max(this.#end, position + bytes.length);
    await this.put(bytes, position);
  }

  /**
   * Passes on the values of some arrays block by block, computing lazy ones within the memory budget.
   * `begin` is called once the plan is known to fit.
   */
  async stream(outflows: readonly Outflow[], begin?: () => Promise<void>): Promise<void> {
    const writes = outflows.map(({ array, chunks, ...rest }) => ({
      array,
      sink: toSink({
        ...rest,
        chunks: chunks ?? (isChunked(array) ? undefined : slabShape(array)),
      }),
    }));
    const run = await planWrites("save", writes, this.options);
    await begin?.();
    await run();
  }

  /** The arrays in memory. */
  async compute(arrays: readonly NDArray[]): Promise<DenseArray[]> {
    const lazy = arrays.filter(isChunked);
    const values = lazy.length > 0 ? await computeAll("save", lazy, this.options) : [];
    return arrays.map((array) => (isChunked(array) ? values[lazy.indexOf(array)] : toDense(array)));
  }

  /** Fills an array with what has been written at a position. */
  abstract readBack(bytes: Uint8Array, position: number): Promise<void>;

  protected abstract put(bytes: Uint8Array, position: number): Promise<void>;
}

export class MemoryTarget extends Target {
  readonly contents = new GrowingBytes();

  protected async put(bytes: Uint8Array, position: number): Promise<void> {
    this.contents.write(bytes, position);
  }

  async readBack(bytes: Uint8Array, position: number): Promise<void> {
    this.contents.read(bytes, position);
  }
}

/** A hidden name beside a path, which is on the same disk, so that renaming is atomic. */
export async function besidePath(path: string, ending: string): Promise<string> {
  const { basename, dirname, join } = await loadInNode("node:path");
  return join(dirname(path), `.${basename(path).slice(0, 64)}.${ending}`);
}

/** A file that grows under a temporary name, and takes its own when it is whole. */
export class DiskTarget extends Target {
  #staged: Promise<{ path: string; handle: FileHandle }> | undefined;

  constructor(
    name: string,
    /** The absolute path, with links followed. */
    readonly path: string,
    options: ComputeOptions,
  ) {
    super(name, options);
  }

  #stage(): Promise<{ path: string; handle: FileHandle }> {
    return (this.#staged ??= (async () => {
      const path = await besidePath(this.path, `${crypto.randomUUID()}.partial`);
      const fs = await fileSystem();
      const earlier = await fs.stat(this.path).catch(ifAbsent);
      const handle = await fs.open(path, "wx+");
      // A file system without permissions refuses this, and has none to lose.
      if (earlier?.isFile()) await handle.chmod(earlier.mode | 0o600).catch(() => undefined);
      return { path, handle };
    })());
  }

  /** The temporary file's descriptor, for a library that writes synchronously. */
  async descriptor(): Promise<number> {
    return (await this.#stage()).handle.fd;
  }

  protected async put(bytes: Uint8Array, position: number): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      done += await this.#move("write", bytes.subarray(done), position + done);
    }
  }

  async readBack(bytes: Uint8Array, position: number): Promise<void> {
    for (let done = 0, moved = 1; done < bytes.length && moved > 0; done += moved) {
      moved = await this.#move("read", bytes.subarray(done), position + done);
    }
  }

  /** Makes one system call, and says how many of the bytes it moved. */
  async #move(way: "read" | "write", bytes: Uint8Array, position: number): Promise<number> {
    const [fs, { handle }] = [await loadInNode("node:fs"), await this.#stage()];
    const length = Math.min(MAX_TRANSFER, bytes.length);
    const onThread = async (): Promise<number> =>
      way === "read"
        ? (await handle.read(bytes, 0, length, position)).bytesRead
        : (await handle.write(bytes, 0, length, position)).bytesWritten;
    if (length > SMALL_TRANSFER) return onThread();
    const here = (): number =>
      way === "read"
        ? fs.readSync(handle.fd, bytes, 0, length, position)
        : fs.writeSync(handle.fd, bytes, 0, length, position);
    return promptly(here, onThread);
  }

  async commit(): Promise<void> {
    if (!this.#staged) return;
    const { path, handle } = await this.#staged;
    await handle.sync();
    await handle.close();
    this.signal?.throwIfAborted();
    await (await fileSystem()).rename(path, this.path);
  }

  async discard(): Promise<void> {
    const staged = await this.#staged?.catch(() => undefined);
    if (!staged) return;
    await staged.handle.close().catch(() => undefined);
    await (await fileSystem()).rm(staged.path, { force: true });
  }
}
