import { inNode, loadInNode } from "./node.js";
import { joinBytes, viewBytes } from "./source/bytes.js";

/** The wrappings of a DEFLATE stream, by the names of the Compression Streams standard. */
export type Wrapping = "gzip" | "deflate" | "deflate-raw";

/** The most that any compressed piece may unpack to. */
export const MAX_UNPACKED = 2 ** 31 - 1;

async function throughStream(
  bytes: Uint8Array,
  stream: GenericTransformStream,
  limit: number,
): Promise<Uint8Array> {
  const reader = new Blob([bytes.slice()]).stream().pipeThrough<Uint8Array>(stream).getReader();
  const parts: Uint8Array[] = [];
  for (let next = await reader.read(), total = 0; next.value; next = await reader.read()) {
    if ((total += next.value.length) > limit) {
      await reader.cancel();
      throw new Error(`it unpacks to more than ${limit} bytes`);
    }
    parts.push(next.value);
  }
  return joinBytes(parts);
}

export type Done = (error: Error | null, result: Uint8Array) => void;

export const whenDone = (start: (done: Done) => void): Promise<Uint8Array> =>
  new Promise((resolve, reject) =>
    start((error, result) => (error ? reject(error) : resolve(viewBytes(result)))),
  );

/** Unpacks with the platform's own zlib, which checks the checksum and in Node runs on other threads. */
export async function inflate(
  wrapping: Wrapping,
  bytes: Uint8Array,
  limit = MAX_UNPACKED,
): Promise<Uint8Array> {
  if (!inNode()) return throughStream(bytes, new DecompressionStream(wrapping), limit);
  const zlib = await loadInNode("node:zlib");
  const unpack = { gzip: zlib.gunzip, deflate: zlib.inflate, "deflate-raw": zlib.inflateRaw }[
    wrapping
  ];
  // One piece of about the right size spares joining many small ones.
  const chunkSize = Math.min(limit, 8 * bytes.length) + 64;
  return whenDone((done) =>
    unpack(bytes, { maxOutputLength: Math.max(1, limit), chunkSize }, done),
  );
}

/** Packs likewise. Only Node has levels. */
export async function deflate(
  wrapping: "gzip" | "deflate",
  bytes: Uint8Array,
  level: number,
): Promise<Uint8Array> {
  if (!inNode()) return throughStream(bytes, new CompressionStream(wrapping), Infinity);
  const zlib = await loadInNode("node:zlib");
  return whenDone((done) => zlib[wrapping](bytes, { level, chunkSize: 1 << 18 }, done));
}
