import { changed } from "../file-error.js";
import { loadInNode } from "../node.js";
import { DiskBytes, identityOf } from "../source/disk.js";
import type { Source } from "../source/source.js";
import { DiskTarget, type MemoryTarget, type Target } from "../target.js";
import type { Medium } from "./library.js";

/** HDF5 cannot wait for a read, so anything but a file on disk is fetched whole. */
export async function sourceMedium(
  source: Source,
): Promise<Medium & { check(): void; close(): void }> {
  const bytes = await source.open();
  if (!(bytes instanceof DiskBytes)) {
    const all = await source.readAll();
    const read: Medium["read"] = (target, at) => target.set(all.subarray(at, at + target.length));
    return { size: all.length, read, check() {}, close() {} };
  }
  const fs = await loadInNode("node:fs");
  const descriptor = fs.openSync(bytes.path, "r");
  return {
    size: bytes.size,
    read(target, position) {
      if (fs.readSync(descriptor, target, 0, target.length, position) < target.length)
        throw changed(source.name);
    },
    check() {
      if (identityOf(fs.fstatSync(descriptor)) !== source.identity) throw changed(source.name);
    },
    close: () => fs.closeSync(descriptor),
  };
}

export async function targetMedium(target: Target): Promise<Medium> {
  if (!(target instanceof DiskTarget)) return (target as MemoryTarget).contents;
  const [fs, descriptor] = [await loadInNode("node:fs"), await target.descriptor()];
  return {
    size: 0,
    read: (bytes, position) => void fs.readSync(descriptor, bytes, 0, bytes.length, position),
    write(bytes, position) {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
    },
    resize: (size) => fs.ftruncateSync(descriptor, size),
  };
}
