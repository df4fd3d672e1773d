import { showNames } from "../../errors/show.js";
import { FileError, unstorable } from "../file-error.js";
import { fileSystem, ifAbsent, loadInNode } from "../node.js";
import { besidePath, type DiskTarget } from "../target.js";
import { FolderStore } from "./folder-store.js";
import { marksStore } from "./probe.js";

/**
 * A store that is built beside its path, and takes the path when it is whole. It is named after
 * the work that fills it, if that can be told, and then outlives a failure so that a rerun resumes.
 */
export class Staging {
  private constructor(
    readonly target: DiskTarget,
    readonly store: FolderStore,
    readonly resumes: boolean,
  ) {}

  static async beside(target: DiskTarget, work: string | undefined): Promise<Staging> {
    const fs = await fileSystem();
    const earlier = await fs.stat(target.path).catch(ifAbsent);
    const names = earlier?.isDirectory() ? await fs.readdir(target.path) : undefined;
    if (earlier && !(names && (names.length === 0 || marksStore(names)))) {
      const problem =
        "something other than a Zarr store is there, and saving would delete it. Remove it, or choose another path.";
      throw new FileError("NAME_CONFLICT", target.name, problem);
    }
    const root = await besidePath(target.path, `${work ?? crypto.randomUUID()}.partial`);
    return new Staging(
      target,
      new FolderStore(target.name, root, earlier !== undefined),
      work !== undefined,
    );
  }

  /** Makes the folder, which is to hold those of the given keys. */
  async begin(keys: Iterable<string>): Promise<void> {
    const [fs, { root }] = [await fileSystem(), this.store];
    await fs.mkdir(root, { recursive: true });
    const ignoresCase = await fs.stat(root.replace(/partial$/, "PARTIAL")).catch(ifAbsent);
    const seen = new Map<string, string>();
    for (const key of ignoresCase ? keys : []) {
      const twin = seen.get(key.normalize().toLowerCase());
      if (twin !== undefined) {
        throw unstorable(
          `this disk ignores case, so ${showNames([twin, key])} would share a folder. Rename one, or save a .zip.`,
        );
      }
      seen.set(key.normalize().toLowerCase(), key);
    }
  }

  async commit(): Promise<void> {
    const [fs, { basename, dirname, join }] = [await fileSystem(), await loadInNode("node:path")];
    const { path, signal } = this.target;
    const { root } = this.store;
    if (this.resumes) {
      // What a killed run was in the middle of writing.
      const halves = (await fs.readdir(root, { recursive: true })).filter((name) =>
        /\.[\da-f-]{36}\.partial$/.test(name),
      );
      for (const name of halves) await fs.rm(join(root, name), { force: true });
    }
    signal?.throwIfAborted();
    // No system call swaps two folders, so the old store steps aside, whole, for a moment.
    const aside = await besidePath(path, `${crypto.randomUUID()}.old`);
    const replaces = await fs.rename(path, aside).then(() => true, ifAbsent);
    try {
      await fs.rename(root, path);
    } catch (error) {
      if (replaces) await fs.rename(aside, path);
      throw error;
    }
    const stem = basename(await besidePath(path, ""));
    const abandoned = (await fs.readdir(dirname(path)))
      .filter(
        (name) => name.startsWith(stem) && /^[\da-f]{32}\.partial$/.test(name.slice(stem.length)),
      )
      .map((name) => join(dirname(path), name));
    for (const old of [aside, ...abandoned]) await fs.rm(old, { recursive: true, force: true });
  }

  async discard(): Promise<void> {
    if (!this.resumes)
      await (await fileSystem()).rm(this.store.root, { recursive: true, force: true });
  }
}
