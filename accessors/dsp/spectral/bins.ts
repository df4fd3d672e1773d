import { DimwiseError } from "dimwise/core";
import { type Node, show } from "dimwise/kit";
import { labelsOf } from "../dimension.js";
import { positionsOf } from "../spacing.js";
import { harmonicOf } from "./axes.js";

/** How a transform laid out its bins. */
export interface Layout {
  /** The length of the transform. */
  readonly n: number;
  readonly onesided: boolean;
  /** The distance between neighbouring frequencies. */
  readonly resolution: number;
}

/**
 * A spectrum with its bins in the order of the transform, however they have been sorted since. Their
 * labels must be those of its first `count` bins, or the inverse would be of another signal.
 */
export function inBinOrder(
  op: string,
  node: Node,
  dim: string,
  { n, onesided, resolution }: Layout,
  count: number,
): Node {
  const [labels, size] = [labelsOf(node, dim), node.sizes[dim]];
  const refuse = (fault: string): never => {
    throw new DimwiseError(
      "INCOMPLETE_SPECTRUM",
      `${op}: ${show(dim)} ${fault}. To take out some frequencies, set them to 0 with where, ` +
        `or put back those that were left out with reindex and { fillValue: 0 }.`,
    );
  };
  if (size !== count) refuse(`has ${size} bins, but a transform of ${n} samples has ${count}`);
  if (!labels) return node;
  const frequencies = positionsOf(op, labels);
  const isBin = (i: number, k: number): boolean =>
    Math.abs(frequencies[i] / resolution - harmonicOf(k, n, onesided)) <= 1e-3 + 2e-7 * k;
  let sorted = 0;
  while (sorted < size && isBin(sorted, sorted)) sorted++;
  if (sorted === size) return node;

  const order = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const harmonic = Math.round(frequencies[i] / resolution);
    const k = harmonic < 0 ? harmonic + n : harmonic;
    if (order[k] !== -1 || !isBin(i, k)) {
      refuse(
        `has the label ${frequencies[i]}, which is not a new one of its bins, ${resolution} apart`,
      );
    }
    order[k] = i;
  }
  return node.isel({ [dim]: order });
}
