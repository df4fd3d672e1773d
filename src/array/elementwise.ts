import { DimwiseError } from "../errors/error.js";
import { Cursor } from "./cursor.js";
import { DenseArray, type NDArray, slotsOf } from "./dense.js";
import { type NumberStorage, type Scalar, widthOf } from "./dtype.js";
import type { Call, ElementwiseKernel, ElementwisePlan } from "./kernel.js";
import { setScalar } from "./scalar.js";
import { broadcastShapes } from "./shape.js";
import { runVectors } from "./vector.js";
import { broadcastDense } from "./views.js";

/** Elements to a tile: a few tiles fit the first-level cache together. */
const TILE = 1024;

const spareTiles: Float64Array[] = [];
const borrowTile = (): Float64Array => spareTiles.pop() ?? new Float64Array(2 * TILE);

function widenToComplex(real: Float64Array, tile: Float64Array, n: number): Float64Array {
  for (let i = n - 1; i >= 0; i--) {
    tile[2 * i] = real[i];
    tile[2 * i + 1] = 0;
  }
  return tile;
}

/** Every operand passes through float64 tiles, so that each loop is compiled for one type alone. */
function runTiles(
  plan: Extract<ElementwisePlan, { loop: unknown }>,
  operands: readonly DenseArray[],
  result: DenseArray,
): void {
  const cursors = operands.map((a) => new Cursor(slotsOf(a)));
  const tiles = operands.map(borrowTile);
  const outTile = borrowTile();
  const inputs = tiles.slice();
  const out = result.storage as NumberStorage;
  const width = widthOf(result.dtype);
  for (let done = 0; done < result.size; done += TILE) {
    const n = Math.min(TILE, result.size - done);
    for (let k = 0; k < operands.length; k++) {
      const slots = widthOf(operands[k].dtype);
      inputs[k] = cursors[k].read(tiles[k], n * slots);
      if (plan.complex && slots === 1) inputs[k] = widenToComplex(inputs[k], tiles[k], n);
    }
    if (out instanceof Float64Array) {
      plan.loop(done === 0 ? out : out.subarray(done * width), inputs, n);
    } else {
      plan.loop(outTile, inputs, n);
      out.set(outTile.subarray(0, n), done);
    }
  }
  spareTiles.push(outTile, ...tiles);
}

/** The kernel's plan for these arrays, whose dtypes it must take. */
export function planElementwise(
  { kernel, params }: Call<ElementwiseKernel>,
  arrays: readonly NDArray[],
): ElementwisePlan {
  const dtypes = arrays.map((a) => a.dtype);
  const plan = kernel.plan(dtypes, params);
  if (plan) return plan;
  const message = `${kernel.name} is not defined for ${dtypes.join(" and ")}. Convert with astype.`;
  throw new DimwiseError("WRONG_DTYPE", message);
}

/** Applies a kernel to arrays of one rank, which stretch where their length is 1. */
export function elementwiseDense(
  call: Call<ElementwiseKernel>,
  arrays: readonly DenseArray[],
): DenseArray {
  const plan = planElementwise(call, arrays);
  const result = new DenseArray(plan.dtype, broadcastShapes(arrays.map((a) => a.shape)));
  const operands = arrays.map((a) => broadcastDense(a, result.shape));
  if ("loop" in plan) {
    const done = plan.vector !== undefined && runVectors(plan.vector, operands, result);
    if (!done) runTiles(plan, operands, result);
  } else {
    const cursors = operands.map((a) => new Cursor(a));
    const values: Scalar[] = [];
    for (let i = 0; i < result.size; i++) {
      for (let k = 0; k < cursors.length; k++) values[k] = cursors[k].next();
      setScalar(result.storage, plan.dtype, i, plan.each(...values));
    }
  }
  return result;
}
