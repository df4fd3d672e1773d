import { type ArrayType, registerBackend } from "../backend/dispatch.js";
import { DimwiseError } from "../errors/error.js";
import { elementwise } from "./layout.js";
import { ChunkedArray } from "./chunked-array.js";
import { mapLanes } from "./lanes.js";
import { asChunked } from "./leaves.js";
import { indexGroups, reduce } from "./reduce.js";
import { broadcastTo, permute, reshape } from "./reshape.js";
import { concatenate, index } from "./select.js";

const deferred =
  "These values are lazy: they are planned in chunks, and not computed yet. " +
  "Call compute first, as in (await x.compute()).values.";

registerBackend<ChunkedArray>({
  name: "chunked",
  type: ChunkedArray,
  // Any other backend's array can be an operand, since it is only ever indexed.
  accepts: [Object as unknown as ArrayType],
  deferred,
  toDense() {
    throw new DimwiseError("NOT_COMPUTED", deferred);
  },
  index: (a, indexes) => indexGroups(a, indexes) ?? index(a, indexes),
  permute,
  reshape,
  broadcastTo,
  elementwise: (call, arrays) => elementwise(call, arrays.map(asChunked)),
  reduce: (call, arrays, axes) => reduce(call, arrays.map(asChunked), axes),
  reduceGroups: (call, arrays, axes, groups) => reduce(call, arrays.map(asChunked), axes, groups),
  concatenate: (arrays, axis) => concatenate(arrays.map(asChunked), axis),
  mapLanes: (call, arrays, axis) => mapLanes(call, arrays.map(asChunked), axis),
});
