// A walk over lanes by name, for the functions whose result is no array of lanes or that keep state
// between calls. It needs the values in memory.
import { type Container, type DataArray, type DataTree, DimwiseError } from "dimwise/core";
import type { LaneContext } from "dimwise/core";
import { Lanes, mapNodes, type Node, show, showScalar } from "dimwise/kit";
import { labelsOf } from "./dimension.js";
import { wholeLanes } from "./kernels/views.js";

/** A lane's position along each of the other dimensions. */
export type Place = ReadonlyMap<string, number>;

/** The nodes that have a dimension, each with what makes a path of a variable's name. */
export function nodesWith(op: string, x: Container, dim: string): [prefix: string, node: Node][] {
  const nodes: Node[] = [];
  mapNodes(op, x, (node) => (nodes.push(node), node), { dim });
  if (x.kind !== "DataTree") return [["", nodes[0]]];
  return Object.entries((x as DataTree).toPaths())
    .filter(([, node]) => Object.hasOwn(node.sizes, dim))
    .map(([path, node]) => [path.replace(/\/?$/, "/"), node]);
}

/** The context of a whole lane, whose errors give the place by label. */
export function contextAt(array: DataArray, dim: string, place: Place): LaneContext {
  const fail: LaneContext["fail"] = (_lane, i, code, problem, advice) => {
    const places = array.dims.map((name) => {
      const [at, labels] = [name === dim ? i : (place.get(name) ?? 0), labelsOf(array, name)];
      if (at < 0) return `an earlier ${name}`;
      if (!labels) return `${name} position ${at}`;
      return `${name} = ${showScalar(labels.variable.dense.at(at), labels)} (position ${at})`;
    });
    const where = array.name === undefined ? "" : ` in ${show(array.name)}`;
    throw new DimwiseError(code, `${problem}${where} at ${places.join(", ")}. ${advice}`);
  };
  return { ...wholeLanes(array.sizes[dim]), fail };
}

/** Each lane of an array, in row-major order. */
export function* lanesOf(array: DataArray, dim: string): Generator<[Lanes, Place]> {
  const { dims, shape, dense } = array.variable;
  const axis = dims.indexOf(dim);
  const count = shape.reduce((product, size, d) => (d === axis ? product : product * size), 1);
  for (let lane = 0; lane < count; lane++) {
    const place: [string, number][] = [];
    let offset = dense.offset;
    for (let d = dims.length - 1, rest = lane; d >= 0; d--) {
      if (d === axis) continue;
      const i = rest % shape[d];
      place.unshift([dims[d], i]);
      offset += i * dense.strides[d];
      rest = (rest - i) / shape[d];
    }
    yield [new Lanes(dense, offset, 1, 0, shape[axis], dense.strides[axis]), new Map(place)];
  }
}
