import { type Container, defineOperation, type LaneContext } from "dimwise/core";
import { isNumeric, type Lanes, type Node } from "dimwise/kit";
import { bridge } from "../gaps.js";
import { overParts, type PartParams, partsIn } from "./parts.js";

/** A number and its position in the whole lane. In a state, positions count from 1, so that 0 is none. */
type Anchor = readonly [position: number, value: number];

const anchorIn = (state: Float64Array): Anchor | undefined =>
  state[0] > 0 ? [state[0], state[1]] : undefined;

function between(left: Anchor | undefined, right: Anchor | undefined, position: number): number {
  if (!left || !right) return (left ?? right)?.[1] ?? NaN;
  return left[1] + ((right[1] - left[1]) / (right[0] - left[0])) * (position - left[0]);
}

/** The nearest number on each side of a piece is carried to it, however many pieces away it is. */
function bridgePieces([input]: readonly Lanes[], output: Lanes, context: LaneContext): void {
  const { start, forward, backward } = context;
  const values = new Float64Array(input.length);
  const isNumber = (value: number): boolean => !Number.isNaN(value);
  const anchorAt = (i: number): Anchor | undefined =>
    i < 0 ? undefined : [start + i + 1, values[i]];
  for (let k = 0; k < input.count; k++) {
    input.read(k, values);
    const [ahead, behind] = [forward, backward].map((s) =>
      s.subarray((k * s.length) / input.count),
    );
    const [before, after] = [anchorIn(ahead), anchorIn(behind)];
    const first = anchorAt(values.findIndex(isNumber)) ?? after;
    const last = anchorAt(values.findLastIndex(isNumber)) ?? before;
    if (last) ahead.set(last);
    if (context.stateOnly) continue;
    if (first) behind.set(first);
    const end = values.length - 1;
    if (!isNumber(values[0])) values[0] = between(before, first, start + 1);
    if (!isNumber(values[end])) values[end] = between(last, after, start + end + 1);
    output.write(k, bridge(values));
  }
}

const operation = defineOperation<PartParams>({
  name: "dsp.bridge",
  dtype: ([dtype]) => (dtype === "complex128" ? dtype : "float64"),
  carry: ({ parts }) => ({ size: 2 * parts, direction: "both" }),
  scratch: (length) => 8 * length,
  run: (inputs, output, _params, context) => overParts(inputs, output, context, bridgePieces),
});

/** A node with its gaps bridged, in float64. Along a chunked dimension it needs no whole lane. */
export function bridgeGaps(op: string, node: Node, dim: string): Container {
  return operation(node, { op, dim, accepts: isNumeric, params: { parts: partsIn(node) } });
}
