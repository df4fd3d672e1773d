import type { Container } from "dimwise/core";
import type { Node } from "dimwise/kit";
import type { Coefficients } from "../design/design.js";
import type { Gaps } from "../options.js";
import { runTaps } from "./fir.js";
import { runSections } from "./iir.js";

const ADVICE = "Select more, use a shorter filter, or pass { zeroPhase: false }";

/** Runs sections or taps along a dimension of a node. */
export function runFilter(
  op: string,
  node: Node,
  dim: string,
  { sections, taps }: Coefficients,
  { zeroPhase, gaps }: { readonly zeroPhase: boolean; readonly gaps?: Gaps | undefined },
): Container {
  const call = { op, dim, gaps, advice: ADVICE };
  return sections
    ? runSections(node, { ...call, params: { sections, zeroPhase } })
    : runTaps(node, { ...call, params: { taps, zeroPhase } });
}
