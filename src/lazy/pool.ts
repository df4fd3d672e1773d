// V8 frees a dead buffer late, and a fresh one costs a page fault for every 4 kB. Tasks therefore
// hand their buffers on, which keeps resident memory near what the plan counts.

/** Smaller buffers come from the allocator's own free lists. */
const SMALLEST = 32_768;

let spare: ArrayBuffer[] = [];
let room = 0;

/** The smallest spare buffer that will do, or else a new one. */
function take(length: number, most: number): Uint8Array<ArrayBuffer> {
  if (length < SMALLEST) return new Uint8Array(length);
  let best: ArrayBuffer | undefined;
  for (const buffer of spare) {
    const size = buffer.byteLength;
    if (size >= length && size <= (best?.byteLength ?? most)) best = buffer;
  }
  if (best) spare.splice(spare.indexOf(best), 1);
  return new Uint8Array(best ?? new ArrayBuffer(length), 0, length);
}

/** Bytes that hold stale values, perhaps the start of a larger buffer. */
export const borrow = (length: number): Uint8Array<ArrayBuffer> => take(length, 2 * length);

/** Likewise, but all of a buffer, for an array that outlives its task. */
export const borrowExactly = (length: number): Uint8Array<ArrayBuffer> => take(length, length);

/** Returns what `borrow` lent. Nothing may use it afterwards. */
export function giveBack({ buffer }: Uint8Array<ArrayBuffer>): void {
  if (buffer.byteLength < SMALLEST) return;
  spare.push(buffer);
  let kept = 0;
  spare = spare
    .reverse()
    .filter((each) => (kept += each.byteLength) <= room)
    .reverse();
}

/** Lets the pool keep this many more spare bytes, until the function that it returns is called. */
export function usePool(bytes: number): () => void {
  room += bytes;
  return () => {
    room -= bytes;
    if (room === 0) spare = [];
  };
}
