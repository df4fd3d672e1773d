import { Zip, ZipPassThrough } from "fflate";
import { inTurn } from "../concurrently.js";
import { unstorable } from "../file-error.js";
import { joinBytes } from "../source/bytes.js";
import type { Target } from "../target.js";
import type { WritableStore } from "./store.js";

/** What a zip holds without the Zip64 extension, less room for its directory. */
const MAX_ENTRIES = 65_534;
const MAX_BYTES = 4e9;

/** A store that goes into one zip. Chunks are compressed already, so the entries are not. */
export function zipWriter(target: Target): WritableStore & { end(): Promise<void> } {
  const pending: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    pending.push(bytes);
  });
  const flush = (): Promise<void> => target.write(joinBytes(pending.splice(0)));
  const alone = inTurn();
  const keys = new Set<string>();
  let total = 0;
  return {
    put: (key, bytes) =>
      alone(async () => {
        if (keys.has(key)) return;
        if (
          keys.add(key).size > MAX_ENTRIES ||
          (total += bytes.length + 2 * key.length + 100) > MAX_BYTES
        ) {
          throw unstorable(
            `a zip that we write holds at most 4 GB in ${MAX_ENTRIES} files. Save to a folder ending in .zarr.`,
          );
        }
        const entry = new ZipPassThrough(key);
        // A fixed date, so that equal data gives equal bytes.
        entry.mtime = new Date(2000, 0, 1);
        zip.add(entry);
        entry.push(bytes as Uint8Array<ArrayBuffer>, true);
        await flush();
      }),
    end() {
      zip.end();
      return flush();
    },
  };
}
