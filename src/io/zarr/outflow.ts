import type { NDArray } from "../../array/dense.js";
import { bytesOf } from "../../array/dtype.js";
import { sizeOf } from "../../array/shape.js";
import { parseJson } from "../../containers/dict/json.js";
import { is } from "../../errors/is.js";
import { validate } from "../../errors/options.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Description } from "../../lazy/storage.js";
import type { Outflow } from "../target.js";
import { ZarrArray } from "./array.js";
import { FolderStore } from "./folder-store.js";
import { formatJson } from "./json.js";
import { parseArray, type ZarrFormat } from "./metadata.js";
import type { WritableStore } from "./store.js";

/** An array of a store that is to be written. */
export interface Destination {
  readonly prefix: string;
  readonly zarrFormat: ZarrFormat;
  readonly document: Attrs;
  /** Where the values start in the stored array: a corner of its grid. By default the first. */
  readonly origin?: readonly number[] | undefined;
}

/** Where an array's chunks go. With `resume`, those that are already there are kept. */
export function chunkWriter(
  store: WritableStore,
  destination: Destination,
  resume = false,
): Omit<Outflow, "array"> {
  const { prefix, zarrFormat, document, origin } = destination;
  const array = new ZarrArray(
    prefix,
    parseArray({ isArray: true, document, attrs: {} }, zarrFormat),
  );
  const { files, type, codecs } = array.spec;
  const keyAt = (start: readonly number[]): string =>
    array.keyAt(start.map((at, axis) => at + (origin?.[axis] ?? 0)));
  const writer: Omit<Outflow, "array"> = {
    chunks: files,
    scratch: (2 * codecs.length + 1) * sizeOf(files) * bytesOf(type.dtype),
    write: async ({ start }, block) => store.put(keyAt(start), await array.encodeFile(block)),
  };
  if (!(store instanceof FolderStore)) return writer;
  const details = {
    prefix,
    zarrFormat,
    document: formatJson(document),
    origin,
    durable: store.durable,
    resume,
  };
  const description = { format: "zarr", location: store.root, ...details };
  return { ...writer, description, ...(resume && { has: (start) => store.has(keyAt(start)) }) };
}

export const outflowTo = (array: NDArray, ...to: Parameters<typeof chunkWriter>): Outflow => ({
  array,
  ...chunkWriter(...to),
});

/** The writer that a description stands for, in another process. */
export function reopenChunkWriter(description: Description): Omit<Outflow, "array"> {
  const schema = is.object({
    location: is.string(),
    prefix: is.string(),
    zarrFormat: is.oneOf([2, 3]),
    document: is.string(),
    origin: is.array(is.int().min(0)).optional(),
    durable: is.boolean(),
    resume: is.boolean(),
  });
  const { location, durable, resume, document, ...rest } = validate(
    "reopenSink",
    schema,
    description,
  );
  const destination = { ...rest, document: parseJson("reopenSink", document) as Attrs };
  return chunkWriter(new FolderStore(location, location, durable), destination, resume);
}
