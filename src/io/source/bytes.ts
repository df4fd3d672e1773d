import { corrupt } from "../file-error.js";

/** The contents of one file, to be read in any order. */
export interface Bytes {
  readonly size: number;
  /**
   * Exactly these bytes, which may be shared: never write to them. A range that passes the end is
   * an error, raised before anything is allocated.
   */
  read(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array>;
  /** Fills an array of the caller's, which spares a copy where the bytes come from a disk. */
  readInto(target: Uint8Array, offset: number, signal?: AbortSignal): Promise<void>;
}

/** Refuses a range that a file of this size does not hold. */
export function requireRange(name: string, size: number, offset: number, length: number): void {
  if (offset >= 0 && length >= 0 && offset + length <= size) return;
  throw corrupt(name, `byte ${offset}`, `expected ${length} bytes, but the file ends at ${size}`);
}

/** `Bytes` from a function that reads a range within the file. */
export function bytesFrom(name: string, size: number, read: Bytes["read"]): Bytes {
  const checked: Bytes["read"] = async (offset, length, signal) => {
    signal?.throwIfAborted();
    requireRange(name, size, offset, length);
    return length === 0 ? new Uint8Array() : read(offset, length, signal);
  };
  return {
    size,
    read: checked,
    readInto: async (target, offset, signal) =>
      target.set(await checked(offset, target.length, signal)),
  };
}

export function memoryBytes(name: string, bytes: Uint8Array): Bytes {
  return bytesFrom(name, bytes.length, async (at, length) => bytes.subarray(at, at + length));
}

export function blobBytes(name: string, blob: Blob): Bytes {
  return bytesFrom(
    name,
    blob.size,
    async (at, length) => new Uint8Array(await blob.slice(at, at + length).arrayBuffer()),
  );
}

/** The memory behind a typed array, as a plain `Uint8Array` even if it was a Buffer. */
export const viewBytes = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export const viewFields = (view: ArrayBufferView): DataView =>
  new DataView(view.buffer, view.byteOffset, view.byteLength);

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Whether the bytes hold this signature, given as one character to a byte, at an offset. */
export function hasSignature(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((char, i) => bytes[offset + i] === char.charCodeAt(0));
}
