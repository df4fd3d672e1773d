// For workers: storage from the descriptions in their tasks, which are checked like any outside input.
import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { validate } from "../errors/options.js";
import { show } from "../errors/show.js";
import { isContainer } from "../labels/container.js";
import type { ChunkSink, ChunkSource, Description } from "../lazy/index.js";
import { chunkSources } from "./chunk-source.js";
import { blaming, changed } from "./file-error.js";
import "./formats.js";
import { readOwn } from "./options.js";
import { formatNamed, readerOf } from "./registry.js";
import { networkShape } from "./source/http.js";
import { openSource } from "./source/source.js";
import "./tables.js";
import { toSink } from "./target.js";

export async function reopenSource(description: Description): Promise<ChunkSource> {
  const op = "reopenSource";
  const { headers, ...patience } = networkShape();
  const schema = is.object({
    format: is.string(),
    location: is.string(),
    identity: is.string().optional(),
    group: is.string(),
    name: is.string(),
    options: is.unknown(),
    ...patience,
  });
  const { format, location, identity, group, name, options, ...network } = validate(
    op,
    schema,
    description,
  );
  const reader = await readerOf(formatNamed(op, format, "reader"));
  const own = readOwn(op, {}, reader.options?.(), options);
  const source = await openSource(op, location, network);
  if (source.identity !== identity) throw changed(location);
  return blaming({ file: source.name, code: "CORRUPT_FILE" }, async () => {
    const found = await reader.read(source, own);
    if (isContainer(found))
      throw new DimwiseError("INVALID_ARGUMENT", `${show(format)} is not read in chunks.`);
    const lender = chunkSources(source, found, { format, options: own, network });
    const reopened = lender.sourceOf(group, name);
    lender.keepOpen();
    return reopened;
  });
}

/** Only Zarr, with its file to a chunk, can be written by several processes. */
export async function reopenSink(description: Description): Promise<ChunkSink> {
  validate("reopenSink", is.object({ format: is.oneOf(["zarr"]) }), description);
  return toSink((await import("./zarr/outflow.js")).reopenChunkWriter(description));
}
