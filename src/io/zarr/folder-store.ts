import { permitted } from "../confinement.js";
import { changed, corrupt } from "../file-error.js";
import { fileSystem, ifAbsent, loadInNode } from "../node.js";
import type { Bytes } from "../source/bytes.js";
import { DiskBytes, identityOf, statsOf } from "../source/disk.js";
import { partsOf, type Store, type WritableStore } from "./store.js";

/** A store that is a folder on disk. */
export class FolderStore implements Store, WritableStore {
  constructor(
    readonly name: string,
    readonly root: string,
    /** Whether a write waits for the disk, as it must where a power cut could cost earlier data. */
    readonly durable = false,
  ) {}

  async #pathOf(key: string): Promise<string> {
    return permitted([this.root, ...partsOf(key)].join("/"));
  }

  async use<T>(key: string, work: (bytes: Bytes) => Promise<T>): Promise<T | undefined> {
    const path = await this.#pathOf(key);
    const stats = await statsOf(path);
    if (!stats) return undefined;
    if (!stats.isFile())
      throw corrupt(this.name, `at ${key}`, "expected a file, but found something else");
    const bytes = new DiskBytes(`${this.name}/${key}`, path, stats);
    try {
      return await work(bytes);
    } finally {
      bytes.close();
    }
  }

  async list(prefix: string): Promise<string[]> {
    const entries = await (
      await fileSystem()
    ).readdir(await this.#pathOf(prefix), { withFileTypes: true });
    return entries
      .filter((entry) => !entry.isFile())
      .map(({ name }) => name)
      .sort();
  }

  async watch(prefix: string): Promise<() => Promise<void>> {
    const identify = async (): Promise<string | undefined> => {
      const stats = await statsOf(await this.#pathOf(prefix));
      return stats && identityOf(stats);
    };
    const first = await identify();
    return async () => {
      if (!first)
        throw corrupt(this.name, `at ${prefix}`, "the array is listed, but its folder is missing");
      if ((await identify()) !== first) throw changed(this.name);
    };
  }

  async version(prefix: string): Promise<string> {
    const [fs, folder] = [await loadInNode("node:fs"), await this.#pathOf(prefix)];
    const names = (await fs.promises.readdir(folder, { recursive: true })).sort();
    return names.map((name) => `${name}:${identityOf(fs.statSync(`${folder}/${name}`))}`).join();
  }

  async has(key: string): Promise<boolean> {
    return (await this.use(key, async ({ size }) => size > 0)) ?? false;
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    const [fs, path] = [await fileSystem(), await this.#pathOf(key)];
    const temporary = `${path}.${crypto.randomUUID()}.partial`;
    const handle = await fs.open(temporary, "wx").catch(async (error: unknown) => {
      ifAbsent(error);
      // Level by level and never the root, so that a store that was removed does not come back in part.
      const parts = partsOf(key);
      for (let depth = 1; depth < parts.length; depth++) {
        await fs
          .mkdir(await this.#pathOf(parts.slice(0, depth).join("/")))
          .catch((failure: { code?: string }) => {
            if (failure.code !== "EEXIST") throw failure;
          });
      }
      return fs.open(temporary, "wx");
    });
    try {
      for (let done = 0; done < bytes.length;)
        done += (await handle.write(bytes, done)).bytesWritten;
      if (this.durable) await handle.sync();
      await handle.close();
      await fs.rename(temporary, path);
    } catch (error) {
      await handle.close();
      await fs.rm(temporary, { force: true });
      throw error;
    }
  }
}
