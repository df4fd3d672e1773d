import type { Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { changed } from "../file-error.js";
import { fileSystem, loadInNode } from "../node.js";
import { type Bytes, requireRange } from "./bytes.js";

/** How many files stay open. The least recently read is closed, and reopened if it is needed. */
const MAX_OPEN = 128;
/** The most that one system call is asked to move. */
export const MAX_TRANSFER = 1 << 30;

/** Text that differs once a file has been replaced or written to, or a folder replaced. */
export function identityOf(stats: Stats): string {
  const { ino, size, mtimeMs, birthtimeMs } = stats;
  return stats.isDirectory() ? `${ino}:${birthtimeMs}` : `${ino}:${size}:${mtimeMs}`;
}

interface Opened {
  readonly handle: Promise<FileHandle>;
  readers: number;
}

/** By path and identity. An open handle keeps the old contents when a file is saved over. */
const opened = new Map<string, Opened>();

function close(key: string): void {
  const entry = opened.get(key);
  if (!entry || entry.readers > 0) return;
  opened.delete(key);
  entry.handle.then((handle) => handle.close()).catch(() => undefined);
}

async function withHandle(
  path: string,
  key: string,
  use: (handle: FileHandle) => Promise<void>,
): Promise<void> {
  const entry = opened.get(key) ?? { handle: fileSystem().then((fs) => fs.open(path)), readers: 0 };
  opened.delete(key);
  opened.set(key, entry);
  entry.readers++;
  let usable = false;
  try {
    await use(await entry.handle);
    usable = true;
  } finally {
    entry.readers--;
    if (!usable) close(key);
    for (const old of opened.keys()) if (opened.size > MAX_OPEN) close(old);
  }
}

/** How many `DiskBytes` of each key are in use. */
const users = new Map<string, number>();

function release(key: string): void {
  const left = (users.get(key) ?? 1) - 1;
  if (left > 0) return void users.set(key, left);
  users.delete(key);
  close(key);
}

const abandoned = new FinalizationRegistry(release);

/** A file on disk. It gives the bytes that it had when opened, or an error, but never newer ones. */
export class DiskBytes implements Bytes {
  readonly size: number;
  readonly #identity: string;
  readonly #key: string;

  constructor(
    readonly name: string,
    readonly path: string,
    stats: Stats,
  ) {
    this.size = stats.size;
    this.#identity = identityOf(stats);
    this.#key = `${this.#identity}:${path}`;
    users.set(this.#key, (users.get(this.#key) ?? 0) + 1);
    abandoned.register(this, this.#key, this);
  }

  async read(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    requireRange(this.name, this.size, offset, length);
    const bytes = new Uint8Array(length);
    await this.readInto(bytes, offset, signal);
    return bytes;
  }

  async readInto(target: Uint8Array, offset: number, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    requireRange(this.name, this.size, offset, target.length);
    await withHandle(this.path, this.#key, async (handle) => {
      let done = 0;
      while (done < target.length) {
        const length = Math.min(MAX_TRANSFER, target.length - done);
        const { bytesRead } = await handle.read(target, done, length, offset + done);
        if (bytesRead === 0) throw changed(this.name);
        done += bytesRead;
      }
      const { fstatSync } = await loadInNode("node:fs");
      if (identityOf(fstatSync(handle.fd)) !== this.#identity) throw changed(this.name);
    });
  }

  /** Gives the handle back now rather than when this object is collected. */
  close(): void {
    if (abandoned.unregister(this)) release(this.#key);
  }
}
