import { DimwiseError } from "../errors/error.js";
import { type Container, type ContainerKind, dimsOf, nodesOf, toNames } from "./container.js";
import { namesIn, unknownName } from "./find-variable.js";

/** The given name or names as a list. Each must be a variable or a coordinate of some node. */
export function requireNames(
  op: string,
  given: unknown,
  x: Container,
  { orDims = false } = {},
): readonly string[] {
  const names = toNames(op, given);
  const known = new Set([...nodesOf(op, x).values()].flatMap(namesIn));
  if (orDims) for (const dim of dimsOf(op, x)) known.add(dim);
  for (const name of names) if (!known.has(name)) throw unknownName(op, name, known);
  return names;
}

/** Refuses a kind of container for which the verb has no meaning. */
export function requireKind(op: string, x: Container, kinds: readonly ContainerKind[]): void {
  nodesOf(op, x);
  if (kinds.includes(x.kind)) return;
  const advice = x.kind === "Dataset" ? "Take one variable with get" : "Call toDataset first";
  const message = `${op}: expected a ${kinds.join(" or a ")}, but got a ${x.kind}. ${advice}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}
