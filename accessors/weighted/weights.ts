import {
  align,
  type Container,
  type DataArray,
  dataArray,
  defineOperation,
  DenseArray,
  DimwiseError,
  type JoinOptions,
} from "dimwise/core";
import { isContainer, isReal, listNodes, type Node, show, showNames } from "dimwise/kit";

/** Weights: a DataArray, or the name of a variable or coordinate of the data. */
export type Weights = DataArray | string;

export const variablesOf = (node: Node): DataArray[] =>
  node.kind === "DataArray" ? [node] : Object.values(node.dataVars);

/** A node's variable or coordinate, or a field such as "time.month". */
export const lookUp = (node: Node, name: string): DataArray => (node as DataArray).get(name);

/** Whether a node has what a name stands for, or the times of which it names a field. */
export const holds = (node: Node, name: string): boolean =>
  [name, name.replace(/\.[^.]*$/, "")].some(
    (each) =>
      Object.hasOwn(node.sizes, each) ||
      Object.hasOwn(node.coords, each) ||
      (node.kind === "Dataset" && node.has(each)),
  );

interface Demand {
  readonly op: string;
  /** Whether negative weights are refused. */
  readonly unsigned: boolean;
}

/** What is wrong with a weight, if anything, and what to do about it. */
function faultOf(weight: number, { op, unsigned }: Demand): [string, string] | undefined {
  if (Number.isFinite(weight) && !(unsigned && weight < 0)) return undefined;
  const advice = Number.isNaN(weight)
    ? "To leave those samples out, use weights.fillna(0)."
    : weight < 0 && unsigned
      ? "This statistic needs weights of 0 or more; weights.clip(0) leaves those samples out."
      : "Weights must be finite.";
  return [`${op}: a weight is ${weight}`, advice];
}

/** Passes weights on unchanged, and stops at the first that is refused. */
const screen = defineOperation<Demand>({
  name: "weighted.screen",
  overlap: () => ({ before: 0, after: 0 }),
  run([input], output, demand, context) {
    const weights = new Float64Array(input.length);
    for (let lane = 0; lane < input.count; lane++) {
      input.read(lane, weights).forEach((weight, i) => {
        const fault = faultOf(weight, demand);
        if (fault) context.fail(lane, i, "INVALID_DATA", ...fault);
      });
      output.write(lane, weights);
    }
  },
  dtype: ([dtype]) => (dtype.endsWith("int64") ? "float64" : dtype),
});

/** The least and the greatest of some weights in memory: NaN if one is. */
const extremes = new WeakMap<object, readonly number[]>();

/** The weights, once their values have passed. Those that do not exist yet are checked when they do. */
export function screened(w: DataArray, demand: Demand): DataArray {
  const { array } = w.variable;
  if (array instanceof DenseArray) {
    if (w.size > 0 && !extremes.has(array)) {
      const ends = [w.min(undefined, { skipna: false }), w.max(undefined, { skipna: false })];
      extremes.set(
        array,
        ends.map((end) => Number(end.item())),
      );
    }
    if (!extremes.get(array)?.some((end) => faultOf(end, demand))) return w;
  }
  const lanes = w.ndim > 0 ? w : w.expandDims("weight");
  const passed = screen(lanes, { dim: lanes.dims[lanes.ndim - 1], params: demand });
  return w.ndim > 0 ? passed : passed.isel({ weight: 0 });
}

/** The weights of a DataArray, a Dataset, or one node of a tree. */
export function weightsAt(node: Node, weights: Weights): DataArray {
  if (typeof weights !== "string") return weights;
  // A node that only holds coordinates has nothing to weigh.
  return variablesOf(node).length > 0 ? lookUp(node, weights) : dataArray(1);
}

function requireShared(op: string, data: readonly Node[], w: DataArray): void {
  const dims = new Set(data.flatMap((each) => Object.keys(each.sizes)));
  if (w.ndim === 0 || w.dims.some((dim) => dims.has(dim))) return;
  throw new DimwiseError(
    "MISALIGNED",
    `${op}: the weights lie along ${showNames(w.dims)} and the data along ${showNames(dims)}, so ` +
      `every sample would weigh the same. Rename a dimension to match.`,
  );
}

/** Refuses weights that cannot serve a node. */
function requireFit(op: string, node: Node, w: DataArray, join: JoinOptions): void {
  if (!isReal(w.dtype)) {
    const message = `${op}: weights are real numbers or booleans, but these are ${w.dtype}.`;
    throw new DimwiseError("WRONG_DTYPE", `${message} Convert them with astype.`);
  }
  screened(w, { op, unsigned: false });
  try {
    align([node, w], join);
  } catch (cause) {
    if (!(cause instanceof DimwiseError)) throw cause;
    const message = cause.message.replace(/^align:/, `${op}: the weights do not match the data:`);
    throw new DimwiseError(cause.code, message, { cause });
  }
}

/** The weights that a name stands for in each node of a tree that has it; at least one must. */
function namedIn(nodes: readonly Node[], name: string): [Node, DataArray][] {
  const holders = nodes.filter((node) => holds(node, name));
  return (holders.length > 0 ? holders : nodes.slice(-1)).map((node) => [node, lookUp(node, name)]);
}

/** Refuses weights that are missing, not numbers, not finite, or not aligned with the data. */
export function requireWeights(
  op: string,
  x: Container,
  weights: unknown,
  join: JoinOptions,
): void {
  const nodes = listNodes(op, x);
  if (typeof weights === "string") {
    // A Dataset has the dimensions of weights that it holds, even if nothing else in it does.
    const data = nodes.flatMap(variablesOf).filter(({ name }) => name !== weights);
    for (const [node, w] of namedIn(nodes, weights)) {
      if (data.length > 0) requireShared(op, data, w);
      requireFit(op, node, w, join);
    }
    return;
  }
  if (!isContainer(weights) || weights.kind !== "DataArray") {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: expected weights as a DataArray, or as the name of a variable or coordinate, but got ` +
        `${show(weights)}. Wrap a list with dataArray(list, { dims }).`,
    );
  }
  requireShared(op, nodes, weights as DataArray);
  for (const node of nodes) requireFit(op, node, weights as DataArray, join);
}
