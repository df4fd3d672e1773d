// Finite State Entropy (RFC 8878, section 4.1): from a distribution to the states of its decoder.
import { highBit, malformed, numberAt } from "./bits.js";

/** How many of the `2 ** log` states each symbol has. -1 is one state, of a very rare symbol. */
export interface Distribution {
  readonly log: number;
  readonly shares: readonly number[];
}

/** Reads a distribution, and gives it with the byte after it. */
export function readDistribution(
  bytes: Uint8Array,
  at: number,
  maxLog: number,
  maxSymbols: number,
): [Distribution, end: number] {
  let bit = 8 * at;
  const take = (width: number): number => numberAt(bytes, (bit += width) - width, width);
  const log = take(4) + 5;
  if (log > maxLog) throw malformed();
  const shares: number[] = [];
  for (let left = 1 << log; left > 0;) {
    // A truncated binary code of the values up to `left + 1`: the small ones are a bit shorter.
    const width = highBit(left + 1);
    const long = left + 2 - (1 << width);
    const low = take(width);
    const share = (low >= (1 << width) - long && take(1) ? low + long : low) - 1;
    shares.push(share);
    left -= Math.abs(share);
    for (let zeros = share === 0 ? 3 : 0; zeros === 3 && shares.length <= maxSymbols;) {
      zeros = take(2);
      for (let k = 0; k < zeros; k++) shares.push(0);
    }
    if (shares.length > maxSymbols) throw malformed();
  }
  return [{ log, shares }, (bit + 7) >> 3];
}

/** What a symbol stands for: a base, plus a number of some width that follows in the stream. */
export interface Alphabet {
  readonly bases: Int32Array;
  readonly widths: Int32Array;
}

/** The size of a state in bytes. */
export const STATE = 16;

/** For each symbol, its share plus the number of its states that are written. */
const ranks = new Int32Array(64);

/**
 * Writes a decoder's states, from a word in the first 64 kB on. Each is four words: the base of its
 * value; the mask of the number to add to it; in halves, the address of the first of its next states and
 * the mask of the number that picks one; and in bytes, the widths of those two numbers and their sum.
 */
export function writeStates(
  words: Int32Array,
  first: number,
  { log, shares }: Distribution,
  { bases, widths }: Alphabet,
): void {
  const size = 1 << log;
  const step = (size >> 1) + (size >> 3) + 3;
  let last = size - 1;
  for (let symbol = 0; symbol < shares.length; symbol++) {
    ranks[symbol] = Math.abs(shares[symbol]);
    if (shares[symbol] < 0) words[first + 4 * last--] = symbol;
  }
  for (let symbol = 0, state = 0; symbol < shares.length; symbol++) {
    for (let left = shares[symbol]; left > 0; left--) {
      words[first + 4 * state] = symbol;
      do state = (state + step) & (size - 1);
      while (state > last);
    }
  }
  for (let at = first; at < first + 4 * size; at += 4) {
    const symbol = words[at];
    const rank = ranks[symbol]++;
    const width = widths[symbol];
    const nextWidth = log - highBit(rank);
    words[at] = bases[symbol];
    words[at + 1] = ~(-1 << width);
    words[at + 2] = (4 * first + STATE * ((rank << nextWidth) - size)) | (~(-1 << nextWidth) << 16);
    words[at + 3] = width | (nextWidth << 8) | ((width + nextWidth) << 16);
  }
}

/** A decoder that walks over written states, taking numbers downwards from a position in bits. */
export class StateReader {
  /** While no instance lives, a collection makes V8 drop the compiled code that uses them. */
  protected static readonly specimen = new StateReader(new Uint8Array(), 0);

  readonly #view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    public bit: number,
  ) {
    this.#view = new DataView(bytes.buffer);
  }

  #take(width: number): number {
    return numberAt(this.bytes, (this.bit -= width), width);
  }

  first(states: number, log: number): number {
    return states + STATE * this.#take(log);
  }

  value(state: number): number {
    return this.#view.getUint32(state, true) + this.#take(this.bytes[state + 12]);
  }

  next(state: number): number {
    return this.#view.getUint16(state + 8, true) + STATE * this.#take(this.bytes[state + 13]);
  }
}
