// Where a dataset's chunks lie, after the HDF5 File Format Specification, which h5wasm does not tell.
// Only the forms that netCDF writes are followed. For any other, or for damage, there is no answer.
import { hasSignature, viewFields } from "../source/bytes.js";
import type { Medium } from "./library.js";

/** The types of the messages in an object's header. */
const [LAYOUT, CONTINUATION] = [8, 16];
/** Far above the size of any real part of a header or an index, and the number of parts in a header. */
const [MAX_PART, MAX_PARTS] = [1 << 22, 1 << 10];

/** Finds the chunk that starts at an element, if it was written and went through every filter. */
export type ChunkIndex = (corner: readonly number[]) => [at: number, length: number] | undefined;

/** Some bytes of the file, which are zeros past its end. */
function fetch(medium: Medium, at: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(length, MAX_PART));
  if (at < medium.size) medium.read(bytes.subarray(0, medium.size - at), at);
  return bytes;
}

const numberIn = (bytes: Uint8Array, at: number, length: number): number =>
  bytes.subarray(at, at + length).reduceRight((value, byte) => 256 * value + byte, 0);

/** Whether addresses and lengths have 8 bytes, and count from the start of the file. */
function isUsual(medium: Medium): boolean {
  const top = fetch(medium, 0, 48);
  const [sizes, base] = top[8] < 2 ? [13, 24 + 4 * top[8]] : [9, 12];
  return (
    hasSignature(top, "\x89HDF") && numberIn(top, sizes, 2) === 0x808 && !numberIn(top, base, 8)
  );
}

/** The layout message in an object's header, of version 1 or 2. */
function layoutOf(medium: Medium, address: number): Uint8Array | undefined {
  const top = fetch(medium, address, 40);
  const [old, flags] = [!hasSignature(top, "OHDR"), top[5]];
  const sizeAt = 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0);
  const sizeWidth = 1 << (flags & 3);
  const parts = old
    ? [[address + 16, numberIn(top, 8, 4)]]
    : [[address + sizeAt + sizeWidth, numberIn(top, sizeAt, sizeWidth)]];
  const [typeWidth, prefix] = old ? [2, 8] : [1, flags & 4 ? 6 : 4];
  for (const [start, length] of parts) {
    const part = fetch(medium, start, Math.max(0, length));
    for (let at = 0; at + prefix <= part.length && parts.length < MAX_PARTS;) {
      const type = numberIn(part, at, typeWidth);
      const body = part.subarray(at + prefix, (at += prefix + numberIn(part, at + typeWidth, 2)));
      if (type === LAYOUT) return body;
      // In version 2, a further part lies between a signature and a checksum.
      const rim = old ? 0 : 4;
      if (type === CONTINUATION)
        parts.push([numberIn(body, 0, 8) + rim, numberIn(body, 8, 8) - 2 * rim]);
    }
  }
  return undefined;
}

/** A node of a B-tree of version 1. Its entries are in the order of their corners. */
interface Node {
  readonly level: number;
  readonly entries: { corner: number[]; at: number; length: number; skipped: number }[];
}

function readNode(medium: Medium, address: number, rank: number): Node {
  const top = fetch(medium, address, 24);
  const size = 8 * (rank + 3);
  const count = hasSignature(top, "TREE\x01") ? viewFields(top).getUint16(6, true) : 0;
  const body = fetch(medium, address + 24, count * size);
  const entries = Array.from({ length: count }, (_, k) => ({
    length: numberIn(body, k * size, 4),
    skipped: numberIn(body, k * size + 4, 4),
    corner: Array.from({ length: rank }, (_, axis) => numberIn(body, k * size + 8 + 8 * axis, 8)),
    at: numberIn(body, (k + 1) * size - 8, 8),
  }));
  return { level: top[5], entries };
}

function compare(a: readonly number[], b: readonly number[]): number {
  const axis = a.findIndex((at, k) => at !== b[k]);
  return axis < 0 ? 0 : a[axis] - b[axis];
}

/** The index of the dataset to which an object reference points. Its nodes are read as they are needed. */
export function chunkIndex(
  medium: Medium,
  reference: Uint8Array,
  rank: number,
): ChunkIndex | undefined {
  const layout = isUsual(medium) ? layoutOf(medium, numberIn(reference, 0, 8)) : undefined;
  // Version 3, in chunks, which have an axis more for the bytes of an element.
  if (!layout || layout.subarray(0, 3).join() !== `3,2,${rank + 1}`) return undefined;
  const nodes = new Map<number, Node>();
  return (corner) => {
    for (let [address, above] = [numberIn(layout, 3, 8), Infinity]; ;) {
      const node = nodes.get(address) ?? readNode(medium, address, rank);
      nodes.set(address, node);
      const entry = node.entries.findLast((each) => compare(each.corner, corner) <= 0);
      if (!entry || node.level >= above) return undefined;
      const { at, length, skipped } = entry;
      if (node.level === 0) {
        const found = compare(entry.corner, corner) === 0 && at + length <= medium.size;
        return found && skipped === 0 ? [at, length] : undefined;
      }
      [address, above] = [at, node.level];
    }
  };
}
