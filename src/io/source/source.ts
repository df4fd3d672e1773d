import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { inflate } from "../deflate.js";
import { blaming, FileError } from "../file-error.js";
import { absolutePath, fileSystem, inNode } from "../node.js";
import { blobBytes, type Bytes, hasSignature, memoryBytes, viewBytes } from "./bytes.js";
import { DiskBytes, identityOf, statsOf } from "./disk.js";
import { httpBytes, type Reply, request, type RequestOptions, showUrl } from "./http.js";

/** A path, a URL, or a file's contents. In a browser, text is a URL relative to the page. */
export type SourceInput = string | URL | Blob | ArrayBufferLike | ArrayBufferView;

/** What a reader is asked to open. Nothing is fetched until it asks. */
export interface Source {
  /** What messages call it. */
  readonly name: string;
  readonly kind: "file" | "folder" | "url" | "memory";
  /** The absolute path or URL, if it has one. */
  readonly location: string | undefined;
  /** Text that differs once what lies at a path has been replaced. */
  readonly identity: string | undefined;
  /** Cancels the opening. A later read of a region brings a signal of its own. */
  readonly signal: AbortSignal | undefined;
  /** The contents, to be read by ranges. Those of a gzip file are unpacked. */
  open(): Promise<Bytes>;
  /** The whole contents, which may be shared: never write to them. */
  readAll(): Promise<Uint8Array>;
  /** Gets any URL with the user's timeout, retries and headers. The caller judges the status. */
  request(url: string, options?: RequestOptions): Promise<Reply>;
}

const GZIP = "\x1f\x8b\x08";

type Basics = Pick<Source, "name" | "kind" | "open"> &
  Partial<Pick<Source, "location" | "identity">>;

async function fromText(
  text: string,
  get: Source["request"],
  signal?: AbortSignal,
): Promise<Basics> {
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(text)?.[1].toLowerCase();
  if (!inNode() || scheme === "http" || scheme === "https" || /^(blob|data):/.test(text)) {
    const blame = { file: show(text), code: "INVALID_ARGUMENT" };
    const { href } = await blaming(blame, () => new URL(text, globalThis.location?.href));
    return {
      name: showUrl(href),
      kind: "url",
      location: href,
      open: () => httpBytes(href, get, signal),
    };
  }
  if (scheme && scheme !== "file") {
    const problem = `cannot read ${scheme}:// addresses. Give a path, or the object's https:// address.`;
    throw new FileError("INVALID_ARGUMENT", text, problem);
  }
  const [fs, location] = [await fileSystem(), await absolutePath(text)];
  const stats = await blaming({ file: text, code: "IO_FAILED" }, () => statsOf(location));
  if (!stats) {
    throw new FileError("FILE_NOT_FOUND", text, `there is nothing at ${location}. Check the path.`);
  }
  const kind = stats.isDirectory() ? "folder" : "file";
  const open = async (): Promise<Bytes> => {
    if (stats.isFile()) return new DiskBytes(text, location, stats);
    // A pipe has no size, and can be read only once.
    if (kind === "file") return memoryBytes(text, viewBytes(await fs.readFile(location)));
    const problem =
      "this is a folder, and not a Zarr store. Name a file in it, or use openMfdataset.";
    throw new FileError("UNKNOWN_FORMAT", text, problem);
  };
  return { name: text, kind, location, identity: identityOf(stats), open };
}

function fromContents(op: string, input: unknown): Basics {
  if (input instanceof Blob) {
    const name = "name" in input ? String(input.name) : "the Blob";
    return { name, kind: "memory", open: async () => blobBytes(name, input) };
  }
  const isBuffer = /ArrayBuffer]$/.test(Object.prototype.toString.call(input));
  const view = isBuffer ? new Uint8Array(input as ArrayBuffer) : input;
  if (!ArrayBuffer.isView(view)) {
    const message = `${op}: expected a path, a URL, bytes or a Blob, but got ${show(input)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const name = "the given bytes";
  return { name, kind: "memory", open: async () => memoryBytes(name, viewBytes(view)) };
}

/** The source for what a user gave, and a function that lets go of any file that it opened. */
export async function openSource(
  op: string,
  input: unknown,
  options: RequestOptions,
): Promise<Source & { close(): void }> {
  const { signal, ...network } = options;
  signal?.throwIfAborted();
  const get: Source["request"] = (url, more) =>
    request(url, {
      ...network,
      signal,
      ...more,
      headers: { ...network.headers, ...more?.headers },
    });
  const located = typeof input === "string" || input instanceof URL;
  const basics = located ? await fromText(String(input), get, signal) : fromContents(op, input);
  let opening: Promise<Bytes> | undefined;
  let onDisk: DiskBytes | undefined;
  const openPlain = async (): Promise<Bytes> => {
    const bytes = await basics.open();
    if (bytes instanceof DiskBytes) onDisk = bytes;
    if (!hasSignature(await bytes.read(0, Math.min(3, bytes.size), signal), GZIP)) return bytes;
    const packed = await bytes.read(0, bytes.size, signal);
    const blame = {
      file: basics.name,
      code: "CORRUPT_FILE",
      place: "in its gzip wrapping",
      signal,
    };
    return memoryBytes(basics.name, await blaming(blame, () => inflate("gzip", packed)));
  };
  const open = (): Promise<Bytes> => (opening ??= openPlain());
  return {
    location: undefined,
    identity: undefined,
    ...basics,
    signal,
    open,
    readAll: () => open().then((bytes) => bytes.read(0, bytes.size, signal)),
    request: get,
    close: () => onDisk?.close(),
  };
}
