import type { NDArray } from "../../array/dense.js";
import { DimwiseError } from "../../errors/error.js";
import { is } from "../../errors/is.js";
import { show } from "../../errors/show.js";
import type { Container } from "../../labels/container.js";
import { baseName } from "../../labels/path.js";
import { fingerprint, isChunked } from "../../lazy/index.js";
import { encodeText } from "../binary.js";
import { compressionShape, type EncodingOptions, encodingShape } from "../cf/encoding.js";
import { prepare } from "../cf/prepare.js";
import { concurrently } from "../concurrently.js";
import { unstorable } from "../file-error.js";
import type { Writer } from "../format.js";
import { joinBytes } from "../source/bytes.js";
import { DiskTarget, type Outflow, type Target } from "../target.js";
import { append, ZARR } from "./append.js";
import { arrayNode, groupNode, metadataFiles } from "./documents.js";
import type { Node, ZarrFormat } from "./metadata.js";
import { outflowTo } from "./outflow.js";
import { Staging } from "./staging.js";
import { isPlainName, joinKey, type WritableStore } from "./store.js";

export interface ZarrWriteOptions extends EncodingOptions {
  /** For Zarr: the version of the format. Default 3. */
  readonly zarrFormat?: ZarrFormat;
  /** For Zarr: the dimension along which to extend the store that is there. */
  readonly appendDim?: string;
  /** For Zarr: whether to gather all metadata in one file as well. Default `true`. */
  readonly consolidated?: boolean;
}

function requireName(name: string): void {
  if (
    isPlainName(name) &&
    !/^(zarr\.json|\.z(array|group|attrs|metadata))$|\p{Surrogate}/u.test(name)
  )
    return;
  throw unstorable(`Zarr makes a folder of each name, and ${show(name)} cannot be one. Rename it.`);
}

/** A name for the work of filling a store, if it is worth resuming and can be told from other work. */
async function nameWork(
  arrays: readonly NDArray[],
  metadata: readonly Uint8Array[],
): Promise<string | undefined> {
  const computation = arrays.some(isChunked) ? await fingerprint(arrays) : undefined;
  if (computation === undefined) return undefined;
  const digest = await crypto.subtle.digest(
    "SHA-256",
    joinBytes([encodeText(computation), ...metadata]).slice(),
  );
  return Array.from(new Uint8Array(digest, 0, 16), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
}

async function write(x: Container, target: Target, options: ZarrWriteOptions): Promise<void> {
  const { appendDim, zarrFormat = 3, consolidated = true } = options;
  const folder = target instanceof DiskTarget && !/\.zip$/i.test(target.name) ? target : undefined;
  if (appendDim !== undefined) {
    if (folder) return append(x, folder, appendDim, options);
    throw new DimwiseError(
      "INVALID_OPTION",
      "appendDim extends a store that is a folder, but this is a zip. Save to a path ending in .zarr.",
    );
  }

  const nodes = new Map<string, Node>();
  const arrays = new Map<string, NDArray>();
  for (const [path, { variables, attrs }] of await prepare(x, target, options, ZARR)) {
    if (path !== "/") requireName(baseName(path));
    nodes.set(path.slice(1), groupNode(attrs, zarrFormat));
    for (const [name, variable] of variables) {
      requireName(name);
      nodes.set(joinKey(path.slice(1), name), arrayNode(name, variable, zarrFormat));
      arrays.set(joinKey(path.slice(1), name), variable.array);
    }
  }
  const metadata = metadataFiles({ nodes, zarrFormat, consolidated });
  const outflows = (store: WritableStore, resume?: boolean): Outflow[] =>
    [...arrays].map(([prefix, array]) =>
      outflowTo(
        array,
        store,
        { prefix, zarrFormat, document: (nodes.get(prefix) as Node).document },
        resume,
      ),
    );
  // Without its root's metadata a store does not open, so that comes last.
  const finish = (store: WritableStore): Promise<void> =>
    concurrently(metadata, (file) => store.put(...file), target.signal, 1);

  if (!folder) {
    const zip = (await import("./zip-writer.js")).zipWriter(target);
    await target.stream(outflows(zip));
    await finish(zip);
    return zip.end();
  }
  const staging = await Staging.beside(
    folder,
    await nameWork(
      [...arrays.values()],
      metadata.map(([, bytes]) => bytes),
    ),
  );
  try {
    await target.stream(outflows(staging.store, staging.resumes), () =>
      staging.begin(nodes.keys()),
    );
    await finish(staging.store);
    await staging.commit();
  } catch (error) {
    await staging.discard();
    throw error;
  }
}

export const writer: Writer<ZarrWriteOptions> = {
  options: () => ({
    ...encodingShape(),
    ...compressionShape(),
    zarrFormat: is.oneOf([2, 3]).optional(),
    appendDim: is.string().optional(),
    consolidated: is.boolean().optional(),
  }),
  streams: true,
  write,
};
