import type { Stats } from "node:fs";
import { changed } from "../file-error.js";
import { ifAbsent, loadInNode } from "../node.js";
import { type Bytes, requireRange } from "./bytes.js";
import { promptly } from "./promptly.js";

/** How many files stay open. The least recently read is closed, and reopened if it is needed. */
const MAX_OPEN = 128;
/** The most that one system call is asked to move. */
export const MAX_TRANSFER = 1 << 30;

/** Copying more than this to or from the system's cache takes longer than waking a thread. */
export const SMALL_TRANSFER = 1 << 18;

type Fs = typeof import("node:fs");
type Callback<T> = (error: Error | null, result: T) => void;

const promised = <T>(start: (done: Callback<T>) => void): Promise<T> =>
  new Promise((resolve, reject) =>
    start((error, result) => (error ? reject(error) : resolve(result))),
  );

/** What lies at a path, if anything does. */
export async function statsOf(path: string): Promise<Stats | undefined> {
  const fs = await loadInNode("node:fs");
  return promptly(
    () => fs.statSync(path),
    () => fs.promises.stat(path),
  ).catch(ifAbsent);
}

function readSome(
  fs: Fs,
  descriptor: number,
  target: Uint8Array,
  position: number,
): Promise<number> {
  const length = Math.min(MAX_TRANSFER, target.length);
  const onThread = (): Promise<number> =>
    promised((done) => fs.read(descriptor, target, 0, length, position, done));
  if (length > SMALL_TRANSFER) return onThread();
  return promptly(() => fs.readSync(descriptor, target, 0, length, position), onThread);
}

/** Text that differs once a file has been replaced or written to, or a folder replaced. */
export function identityOf(stats: Stats): string {
  const { ino, size, mtimeMs, birthtimeMs } = stats;
  return stats.isDirectory() ? `${ino}:${birthtimeMs}` : `${ino}:${size}:${mtimeMs}`;
}

interface Opened {
  readonly fs: Fs;
  readonly descriptor: Promise<number>;
  readers: number;
}

/** By path and identity. An open descriptor keeps the old contents when a file is saved over. */
const opened = new Map<string, Opened>();

function close(key: string): void {
  const entry = opened.get(key);
  if (!entry || entry.readers > 0) return;
  opened.delete(key);
  entry.descriptor.then(entry.fs.closeSync).catch(() => undefined);
}

async function withDescriptor(
  fs: Fs,
  path: string,
  key: string,
  use: (descriptor: number) => Promise<void>,
): Promise<void> {
  const entry = opened.get(key) ?? {
    fs,
    descriptor: promptly(
      () => fs.openSync(path, "r"),
      () => promised<number>((done) => fs.open(path, done)),
    ),
    readers: 0,
  };
  opened.delete(key);
  opened.set(key, entry);
  entry.readers++;
  let usable = false;
  try {
    await use(await entry.descriptor);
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
    const fs = await loadInNode("node:fs");
    await withDescriptor(fs, this.path, this.#key, async (descriptor) => {
      let done = 0;
      while (done < target.length) {
        const bytesRead = await readSome(fs, descriptor, target.subarray(done), offset + done);
        if (bytesRead === 0) throw changed(this.name);
        done += bytesRead;
      }
      if (identityOf(fs.fstatSync(descriptor)) !== this.#identity) throw changed(this.name);
    });
  }

  /** Gives the descriptor back now rather than when this object is collected. */
  close(): void {
    if (abandoned.unregister(this)) release(this.#key);
  }
}
