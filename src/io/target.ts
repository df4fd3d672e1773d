import type { FileHandle } from "node:fs/promises";
import type { DenseArray, NDArray } from "../array/dense.js";
import type { Shape } from "../array/shape.js";
import { toDense } from "../backend/dispatch.js";
import { fileSystem, ifAbsent, loadInNode } from "./node.js";
import { MAX_TRANSFER } from "./source/disk.js";
import { type Region, wholeOf } from "./stored.js";

/** An array, and where its values go. */
export interface Outflow {
  readonly array: NDArray;
  /** A grid with whose lines the regions must align. By default they may be any. */
  readonly chunks?: Shape | undefined;
  /** Gets each region once, in any order. The block may be a strided view. */
  write(region: Region, block: DenseArray): Promise<void>;
}

/** Where a writer puts a file. Nothing shows at the path until the writer has finished. */
export abstract class Target {
  #end = 0;

  constructor(
    /** The path as the user gave it, or for `encode` a description. */
    readonly name: string,
    readonly signal: AbortSignal | undefined,
  ) {}

  /** Writes bytes at a position, by default after all so far. They are free for reuse afterwards. */
  async write(bytes: Uint8Array, position = this.#end): Promise<void> {
    this.signal?.throwIfAborted();
    this.#end = Math.max(this.#end, position + bytes.length);
    await this.put(bytes, position);
  }

  /** Passes on the values of some arrays: those in memory whole, lazy ones block by block. */
  async stream(outflows: readonly Outflow[]): Promise<void> {
    for (const { array, write } of outflows) {
      if (!array.shape.includes(0)) await write(wholeOf(array.shape), toDense(array));
    }
  }

  protected abstract put(bytes: Uint8Array, position: number): Promise<void>;
}

export class MemoryTarget extends Target {
  #buffer = new Uint8Array();
  #length = 0;

  protected async put(bytes: Uint8Array, position: number): Promise<void> {
    this.#length = Math.max(this.#length, position + bytes.length);
    if (this.#length > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(this.#length, 2 * this.#buffer.length));
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, position);
  }

  /** What was written, in a buffer of exactly its size. */
  get bytes(): Uint8Array<ArrayBuffer> {
    return this.#buffer.length === this.#length
      ? this.#buffer
      : this.#buffer.slice(0, this.#length);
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
    signal: AbortSignal | undefined,
  ) {
    super(name, signal);
  }

  #stage(): Promise<{ path: string; handle: FileHandle }> {
    return (this.#staged ??= (async () => {
      const path = await besidePath(this.path, `${crypto.randomUUID()}.partial`);
      const fs = await fileSystem();
      const earlier = await fs.stat(this.path).catch(ifAbsent);
      const handle = await fs.open(path, "wx");
      // A file system without permissions refuses this, and has none to lose.
      if (earlier?.isFile()) await handle.chmod(earlier.mode | 0o600).catch(() => undefined);
      return { path, handle };
    })());
  }

  /** The temporary path, for a library that does its own writing. */
  async temporaryPath(): Promise<string> {
    return (await this.#stage()).path;
  }

  protected async put(bytes: Uint8Array, position: number): Promise<void> {
    const { handle } = await this.#stage();
    for (let done = 0; done < bytes.length;) {
      const length = Math.min(MAX_TRANSFER, bytes.length - done);
      done += (await handle.write(bytes, done, length, position + done)).bytesWritten;
    }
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
