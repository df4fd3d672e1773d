// The Huffman code of Zstandard's literals (RFC 8878, section 4.2): from its description to a table.
import { highBit, malformed, topOfStream } from "./bits.js";
import { readDistribution, StateReader, writeStates } from "./fse.js";

/** The length of the longest code, and so of an index into the table. */
export const CODE_BITS = 11;

const MAX_WEIGHTS = 255;
/** A weight stands for itself. */
const WEIGHTS = {
  bases: Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11),
  widths: new Int32Array(12),
};

/** The entries of the table that a symbol takes, when the longest code has `depth` bits. */
const entriesOf = (weight: number, depth: number): number =>
  ((1 << weight) >> 1) << (CODE_BITS - depth);

/** Weights that are themselves packed, by two states of one FSE decoder in turn. */
function unpackWeights(bytes: Uint8Array, start: number, end: number, scratch: number): number[] {
  const [distribution, first] = readDistribution(bytes, start, 6, CODE_BITS + 1);
  writeStates(new Int32Array(bytes.buffer), scratch / 4, distribution, WEIGHTS);
  const reader = new StateReader(bytes, topOfStream(bytes, first, end));
  let state = reader.first(scratch, distribution.log);
  let other = reader.first(scratch, distribution.log);
  if (reader.bit < 8 * first) throw malformed();
  const weights: number[] = [];
  while (reader.bit >= 8 * first && weights.length < MAX_WEIGHTS) {
    weights.push(reader.value(state));
    const next = reader.next(state);
    state = other;
    other = next;
  }
  weights.push(reader.value(state));
  return weights;
}

/**
 * Reads the description at a byte, and gives the byte after it. The table gets an entry for each
 * value of the next `CODE_BITS` bits: the code's length in its low byte and the symbol in its high one.
 * Before that, it serves as scratch.
 */
export function readHuffman(bytes: Uint8Array, at: number, table: number): number {
  const header = bytes[at++];
  const end = at + (header < 128 ? header : (header - 126) >> 1);
  const weights =
    header < 128
      ? unpackWeights(bytes, at, end, table)
      : Array.from(
          { length: header - 127 },
          (_, k) => (bytes[at + (k >> 1)] >> (k & 1 ? 0 : 4)) & 15,
        );

  // A symbol of weight w takes 2 ** (w - 1) of the longest codes, and the last symbol what is left.
  const taken = weights.reduce((sum, weight) => sum + entriesOf(weight, CODE_BITS), 0);
  const depth = highBit(taken) + 1;
  const left = (1 << depth) - taken;
  if (taken === 0 || depth > CODE_BITS || left & (left - 1) || weights.length > MAX_WEIGHTS)
    throw malformed();
  weights.push(highBit(left) + 1);

  // Codes are dealt out by weight, and then by symbol.
  const starts = new Array<number>(depth + 2).fill(0);
  for (const weight of weights) starts[weight + 1] += entriesOf(weight, depth);
  if (starts[2] === 0) throw malformed();
  for (let weight = 1; weight <= depth; weight++) starts[weight] += starts[weight - 1];
  const entries = new Uint16Array(bytes.buffer, table, 1 << CODE_BITS);
  for (let symbol = 0; symbol < weights.length; symbol++) {
    const weight = weights[symbol];
    const entry = (symbol << 8) | (depth + 1 - weight);
    const start = starts[weight];
    const stop = (starts[weight] += entriesOf(weight, depth));
    for (let k = start; k < stop; k++) entries[k] = entry;
  }
  return end;
}
