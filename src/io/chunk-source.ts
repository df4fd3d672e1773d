import { copyInto } from "../array/copy.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import type { ChunkSource } from "../lazy/index.js";
import { blaming } from "./file-error.js";
import type { FormatOptions } from "./format.js";
import type { NetworkOptions } from "./source/http.js";
import type { Source } from "./source/source.js";
import type { StoredFile } from "./stored.js";

/** How a file was opened, so that a worker can do the same. */
export interface Opening {
  readonly format: string;
  readonly options: FormatOptions;
  readonly network: NetworkOptions;
}

export interface ChunkSources {
  sourceOf(group: string, name: string): ChunkSource;
  /** Whether any source was made. If so, the file is now closed when the last is collected. */
  keepOpen(): boolean;
}

const abandoned = new FinalizationRegistry<StoredFile>((file) => file.close?.());

/** Offers the variables of an open file to the chunked backend. */
export function chunkSources(
  source: Source,
  file: StoredFile,
  { format, options, network }: Opening,
): ChunkSources {
  const { name: fileName, location, identity } = source;
  const { timeout, retries, headers } = network;
  // Credentials stay in this process, which then does all the reading.
  const travels =
    location !== undefined && headers === undefined && !/^\w+:\/\/[^/]*@/.test(location);
  // A folder keeps its identity when the files in it change.
  const version = source.kind === "file" ? identity : undefined;
  const lease = { sources: 0 };
  return {
    sourceOf(group, name) {
      const v = file.groups.get(group)?.variables.get(name);
      if (!v)
        throw new DimwiseError(
          "FILE_CHANGED",
          `${fileName} has no variable ${show(name)} in ${show(group)}. Open it again.`,
        );
      const { dtype, shape, chunks, scratch } = v;
      const blame = { file: fileName, place: `variable ${show(name)}`, code: "CORRUPT_FILE" };
      const lent: ChunkSource & { lease: object } = {
        dtype,
        shape,
        chunks,
        scratch,
        lease,
        description: travels
          ? { format, location, identity, group, name, options, timeout, retries }
          : undefined,
        version: async () => (travels ? ((await v.version?.()) ?? version) : undefined),
        read: (start, into, signal?: AbortSignal) =>
          blaming({ ...blame, signal }, async () => {
            const values = await v.read({ start, shape: into.shape }, signal, into);
            if (values !== into) copyInto(into, values);
          }),
      };
      lease.sources++;
      return lent;
    },
    keepOpen() {
      if (lease.sources > 0) abandoned.register(lease, file);
      return lease.sources > 0;
    },
  };
}
