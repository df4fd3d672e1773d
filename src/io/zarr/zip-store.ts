// Reads entries where they lie, after PKWARE's APPNOTE, so that a zip need not fit in memory.
import { show } from "../../errors/show.js";
import { decodeText } from "../binary.js";
import { inflate, MAX_UNPACKED } from "../deflate.js";
import { corrupt, FileError } from "../file-error.js";
import { type Bytes, bytesFrom, hasSignature, memoryBytes, viewFields } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import { crc32 } from "./checksum.js";
import type { Store } from "./store.js";

interface Entry {
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const [STORED, DEFLATED] = [0, 8];
const END_RECORD = 22;
/** A field with this value has its true one in a Zip64 record. */
const OVERFLOWED = 0xffffffff;

const wide = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

async function readDirectory(source: Source, bytes: Bytes): Promise<Uint8Array> {
  const length = Math.min(bytes.size, END_RECORD + 0xffff + 20);
  const tail = await bytes.read(bytes.size - length, length, source.signal);
  let at = length - END_RECORD;
  while (at >= 0 && !(tail[at] === 0x50 && hasSignature(tail, "PK\x05\x06", at))) at--;
  if (at < 0) throw corrupt(source.name, "at its end", "the zip has no directory");
  const view = viewFields(tail);
  if (!hasSignature(tail, "PK\x06\x07", at - 20)) {
    return bytes.read(view.getUint32(at + 16, true), view.getUint32(at + 12, true), source.signal);
  }
  const end = viewFields(await bytes.read(wide(view, at - 12), 56, source.signal));
  return bytes.read(wide(end, 48), wide(end, 40), source.signal);
}

function parseDirectory(file: string, directory: Uint8Array): Map<string, Entry> {
  const view = viewFields(directory);
  const short = (at: number): number => view.getUint16(at, true);
  const entries = new Map<string, Entry>();
  for (let at = 0; at < directory.length;) {
    const broken = (): Error =>
      corrupt(file, `entry ${entries.size + 1} of the zip's directory`, "it is malformed");
    if (at + 46 > directory.length || !hasSignature(directory, "PK\x01\x02", at)) throw broken();
    const extras = at + 46 + short(at + 28);
    const comment = extras + short(at + 30);
    if (comment > directory.length) throw broken();
    let extra = extras;
    while (extra + 4 <= comment && short(extra) !== 1) extra += 4 + short(extra + 2);
    extra -= 4;
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      const value = view.getUint32(at + field, true);
      if (value !== OVERFLOWED) return value;
      if ((extra += 8) + 8 > comment) throw broken();
      return wide(view, extra);
    });
    const entry = {
      flags: short(at + 8),
      method: short(at + 10),
      checksum: view.getUint32(at + 16, true),
    };
    const name = decodeText(directory.subarray(at + 46, extras)).replace(/^\.\//, "");
    entries.set(name, { ...entry, size, packedSize, offset });
    at = comment + short(at + 32);
  }
  return entries;
}

/** The shallowest folder that holds metadata: people zip a store with or without its own folder. */
function findRoot(file: string, names: Iterable<string>): string {
  const roots = [...names].flatMap(
    (name) => /^(.*\/|)(?:zarr\.json|\.z(?:group|array|metadata))$/.exec(name)?.[1] ?? [],
  );
  if (roots.length > 0)
    return roots.reduce((a, b) => (b.split("/").length < a.split("/").length ? b : a));
  const problem =
    "this zip holds no Zarr store. Unpack it and open a file from it, or if it is a spreadsheet, export it as CSV.";
  throw new FileError("UNKNOWN_FORMAT", file, problem);
}

export async function zipStore(source: Source): Promise<Store> {
  const { name } = source;
  const bytes = await source.open();
  const entries = parseDirectory(name, await readDirectory(source, bytes));
  const root = findRoot(name, entries.keys());
  return {
    name,
    async use(key, work, signal, inParts) {
      const entry = entries.get(root + key);
      if (!entry) return undefined;
      const { flags, method, size, packedSize, offset } = entry;
      const place = `entry ${show(key)}`;
      if (flags & 1 || (method !== STORED && method !== DEFLATED)) {
        const problem =
          "it is encrypted, or packed with something other than DEFLATE. Unpack the zip first.";
        throw new FileError("UNSUPPORTED_FILE", name, problem, { place });
      }
      const header = await bytes.read(offset, 30, signal);
      if (!hasSignature(header, "PK\x03\x04"))
        throw corrupt(name, place, "it is not where the directory says");
      const start =
        offset +
        30 +
        viewFields(header).getUint16(26, true) +
        viewFields(header).getUint16(28, true);
      if (inParts && method === STORED) {
        return work(bytesFrom(name, size, (at, length) => bytes.read(start + at, length, signal)));
      }
      const packed = await bytes.read(start, packedSize, signal);
      const contents =
        method === STORED
          ? packed
          : await inflate("deflate-raw", packed, Math.min(size, MAX_UNPACKED));
      if (crc32(contents) !== entry.checksum) throw corrupt(name, place, "its checksum is wrong");
      return work(memoryBytes(name, contents));
    },
    async list(prefix) {
      const folder = root + prefix + (prefix && "/");
      const within = [...entries.keys()].filter((key) => key.startsWith(folder));
      return [
        ...new Set(within.flatMap((key) => /^([^/]+)\//.exec(key.slice(folder.length))?.[1] ?? [])),
      ];
    },
  };
}
