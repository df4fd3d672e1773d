// A zero-phase filter that keeps every qth result, and so never holds them all.
import { Lanes } from "dimwise/kit";
import { memoryOf, padLength, type Section } from "../design/sections.js";
import { liesAcross } from "./cascade.js";
import { thereAndBack, tileWidth } from "./iir.js";
import { defineSignalOperation } from "./signal-operation.js";
import { someLanes, someSamples } from "./views.js";

/** About how many samples are filtered at a time. */
const PIECE = 2 ** 17;

export interface DecimationParams {
  readonly sections: readonly Section[];
  readonly q: number;
}

/** The samples on each side of a piece that have a bearing on its results. */
export const marginOf = ({ sections }: DecimationParams): number =>
  Math.max(memoryOf(sections), padLength(sections) + 1);

/** Room for a block's samples, in the order that its memory has them. */
function scratchLike(block: Lanes, storage: Float64Array): Lanes {
  const { count, length } = block;
  const [laneStride, step] = liesAcross(block) ? [1, count] : [length, 1];
  return new Lanes({ storage, dtype: "float64" }, 0, count, laneStride, length, step);
}

/** Fills a block with every qth sample of another, from its first on. */
function copyThinned(to: Lanes, from: Lanes, q: number): void {
  const { offset, count, laneStride, step } = from;
  const kept = new Lanes(from, offset, count, laneStride, to.length, q * step);
  const [source, target] = liesAcross(from) ? [kept.transposed(), to.transposed()] : [kept, to];
  const values = new Float64Array(source.length);
  for (let k = 0; k < source.count; k++) target.write(k, source.read(k, values));
}

export const runDecimation = defineSignalOperation<DecimationParams>({
  name: "dsp.decimate",
  minLength: ({ sections }) => padLength(sections) + 1,
  resultLength: (length, { q }) => Math.ceil(length / q),
  overlap(params) {
    const margin = marginOf(params);
    return { before: margin, after: margin, inputStep: params.q, outputStep: 1 };
  },
  scratch: (length) => 16 * Math.min(4 * PIECE, length),
  run(input, output, params) {
    const [{ sections, q }, margin] = [params, marginOf(params)];
    const width = tileWidth(input, input.length);
    const results = Math.ceil(Math.max(PIECE / width, 16 * margin) / q);
    const storage = new Float64Array(width * Math.min(input.length, results * q + 2 * margin));
    const spoilt = new Set<number>();
    for (let first = 0; first < input.count; first += width) {
      const count = Math.min(width, input.count - first);
      const [from, to] = [someLanes(input, first, count), someLanes(output, first, count)];
      for (let start = 0; start < output.length; start += results) {
        const end = Math.min(output.length, start + results);
        const begin = Math.max(0, start * q - margin);
        const piece = someSamples(from, begin, Math.min(input.length, end * q + margin));
        const filtered = scratchLike(piece, storage);
        for (const lane of thereAndBack(piece, filtered, sections)) spoilt.add(first + lane);
        const rest = someSamples(filtered, start * q - begin, piece.length);
        copyThinned(someSamples(to, start, end), rest, q);
      }
    }
    return spoilt;
  },
});
