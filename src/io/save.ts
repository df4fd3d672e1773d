import type { $ZodShape } from "zod/v4/core";
import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { show } from "../errors/show.js";
import { type Container, nodesOf } from "../labels/container.js";
import { type ComputeOptions, writeOptions } from "../lazy/index.js";
import { compute } from "../verbs/chunk.js";
import { blaming, FileError } from "./file-error.js";
import type { Format } from "./format.js";
import { absolutePath, fileSystem, ifAbsent, loadInNode } from "./node.js";
import { readCommon, readOwn } from "./options.js";
import { formatNamed, formatOfPath, writerOf } from "./registry.js";
import { DiskTarget, MemoryTarget, type Target } from "./target.js";

/** The options of `encode`. A format adds its own by augmenting this interface. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only an interface can be augmented
export interface EncodeOptions extends ComputeOptions {}

export interface SaveOptions extends EncodeOptions {
  /** The format's name. By default the extension decides. */
  readonly format?: string;
}

async function write(
  op: string,
  x: Container,
  format: Format,
  target: Target,
  [shape, options]: [$ZodShape, unknown],
): Promise<void> {
  nodesOf(op, x);
  const writer = await writerOf(format);
  const own = readOwn(`${op} (${format.name})`, shape, writer.options?.(), options);
  const { name, signal } = target;
  await blaming({ file: name, code: "IO_FAILED", signal }, async () => {
    signal?.throwIfAborted();
    await writer.write(writer.streams ? x : await compute(x, target.options), target, own);
    if (target instanceof DiskTarget) await target.commit();
  });
}

/** The absolute path with links followed, so that saving to a link changes what it points to. */
async function resolveDestination(given: string): Promise<string> {
  const [fs, { dirname }] = [await fileSystem(), await loadInNode("node:path")];
  const path = await absolutePath(given);
  if (!(await fs.stat(dirname(path)).catch(ifAbsent))?.isDirectory()) {
    throw new FileError(
      "FILE_NOT_FOUND",
      given,
      `there is no folder ${dirname(path)}. Create it first.`,
    );
  }
  const earlier = await fs.stat(path).catch(ifAbsent);
  if (earlier && !earlier.isFile() && !earlier.isDirectory()) {
    throw new FileError(
      "IO_FAILED",
      given,
      "this is a device or a pipe. Write to it the bytes from encode.",
    );
  }
  return earlier ? fs.realpath(path) : path;
}

/**
 * Writes a DataArray, Dataset or DataTree to a path, in the format that its extension names. What
 * was there stays whole until the new file is.
 *
 * @example
 * await save(ds, "out.nc");
 */
export async function save(x: Container, path: string | URL, options?: SaveOptions): Promise<void> {
  const op = "save";
  const name = path instanceof URL ? path.href : path;
  if (typeof name !== "string" || name === "" || /^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(name)) {
    const message = `${op}: expected a path, but got ${show(name)}. For bytes to send, use encode.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const shape = { format: is.string().optional(), ...writeOptions() };
  const { format, ...computing } = readCommon(op, shape, options);
  const chosen = format === undefined ? formatOfPath(name) : formatNamed(op, format, "writer");
  const resolved = await blaming({ file: name, code: "IO_FAILED" }, () => resolveDestination(name));
  const target = new DiskTarget(name, resolved, computing);
  try {
    await write(op, x, chosen, target, [shape, options]);
  } catch (error) {
    await target.discard();
    throw error;
  }
}

/**
 * The bytes of the file that `save` would write. A Zarr store comes as a zip.
 *
 * @example
 * const blob = new Blob([await encode(ds, "netcdf3")]);
 */
export async function encode(
  x: Container,
  format: string,
  options?: EncodeOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const op = "encode";
  const shape = writeOptions();
  const target = new MemoryTarget(`${op} (${format})`, readCommon(op, shape, options));
  await write(op, x, formatNamed(op, format, "writer"), target, [shape, options]);
  return target.contents.finish();
}
