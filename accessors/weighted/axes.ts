import { type Container, type DataArray, DimwiseError } from "dimwise/core";
import { listNodes, type Node, showNames } from "dimwise/kit";
import { lookUp } from "./weights.js";

/** How CF and common use mark a kind of coordinate. */
interface Axis {
  readonly kind: string;
  readonly names: RegExp;
  marks(coord: DataArray): boolean;
}

const geographic = (kind: string, names: RegExp, units: RegExp): Axis => ({
  kind,
  names,
  marks: ({ attrs }) => attrs.standard_name === kind || units.test(String(attrs.units)),
});

export const LATITUDE = geographic("latitude", /^lat(itude)?s?$/i, /^degrees?_?(north|N)$/);
export const LONGITUDE = geographic("longitude", /^lon(gitude)?s?$/i, /^degrees?_?(east|E)$/);
export const TIME: Axis = {
  kind: "time",
  names: /^time$/i,
  marks: ({ dtype, ndim }) => dtype === "datetime" && ndim > 0,
};

/** The top of an object, where its weights are looked for. */
export const topOf = (op: string, x: Container): Node => listNodes(op, x)[0];

/** The named coordinate; else the one with the axis's usual name; else the one marked as such. */
export function findAxis(op: string, node: Node, axis: Axis, name: string | undefined): DataArray {
  if (name !== undefined) return lookUp(node, name);
  const coords = Object.values(node.coords);
  const variables = node.kind === "Dataset" ? Object.values(node.dataVars) : [node];
  for (const arrays of [coords, variables]) {
    const named = arrays.filter((each) => axis.names.test(each.name ?? ""));
    const found = named.length > 0 ? named : arrays.filter((each) => axis.marks(each));
    if (found.length === 1) return found[0];
    if (found.length > 1) break;
  }
  throw new DimwiseError(
    "UNKNOWN_NAME",
    `${op}: cannot tell which coordinate is the ${axis.kind}. Name one of ` +
      `${showNames(Object.keys(node.coords))}.`,
  );
}

/** An angle in float64 degrees, which it is taken to be unless its units say radians. */
export function inDegrees(angle: DataArray, { units } = angle.attrs): DataArray {
  return /^rad(ians?)?$/i.test(String(units))
    ? angle.astype("float64").rad2deg()
    : angle.astype("float64");
}
