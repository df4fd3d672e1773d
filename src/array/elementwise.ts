import { DimwiseError } from "../errors/error.js";
import { DenseArray, type NDArray, slotsOf } from "./dense.js";
import { type NumberStorage, type Scalar, widthOf } from "./dtype.js";
import type { Call, ElementwiseKernel, ElementwisePlan } from "./kernel.js";
import { readRun } from "./runs.js";
import { getScalar, setScalar } from "./scalar.js";
import { broadcastShapes } from "./shape.js";
import { broadcastDense } from "./views.js";
import { coalesce, type LoopAxis, popAxis } from "./walk.js";

/** Elements to a tile: a few tiles fit the first-level cache together. */
const TILE = 1024;

/** Reads an array in row-major order, one stretch after another. */
class Cursor {
  readonly #outer: LoopAxis[];
  readonly #index: number[];
  readonly #length: number;
  readonly #step: number;
  #row: number;
  #column = 0;

  constructor(readonly array: DenseArray) {
    const { shape, strides } = array;
    this.#outer = coalesce(shape.map((size, axis) => ({ size, strides: [strides[axis]] })));
    const inner = popAxis(this.#outer, 1);
    this.#index = this.#outer.map(() => 0);
    this.#length = inner.size;
    this.#step = inner.strides[0];
    this.#row = array.offset;
  }

  /** The next `n` numbers: in place if they lie there as float64, and otherwise in the tile. */
  read(tile: Float64Array, n: number): Float64Array {
    const { storage } = this.array;
    if (storage instanceof Float64Array && this.#step === 1 && this.#column + n <= this.#length) {
      const start = this.#advance(n);
      return n === storage.length ? storage : storage.subarray(start, start + n);
    }
    for (let done = 0; done < n;) {
      const run = Math.min(n - done, this.#length - this.#column);
      readRun(tile, done, storage, this.#advance(run), this.#step, run);
      done += run;
    }
    return tile;
  }

  next(): Scalar {
    return getScalar(this.array.storage, this.array.dtype, this.#advance(1));
  }

  /** Moves on within the row, and to the next at its end. Returns the offset that it left. */
  #advance(n: number): number {
    const start = this.#row + this.#column * this.#step;
    this.#column += n;
    if (this.#column < this.#length) return start;
    this.#column = 0;
    for (let axis = this.#outer.length - 1; axis >= 0; axis--) {
      const { size, strides } = this.#outer[axis];
      this.#row += strides[0];
      if (++this.#index[axis] < size) break;
      this.#row -= size * strides[0];
      this.#index[axis] = 0;
    }
    return start;
  }
}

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
  if ("loop" in plan) runTiles(plan, operands, result);
  else {
    const cursors = operands.map((a) => new Cursor(a));
    const values: Scalar[] = [];
    for (let i = 0; i < result.size; i++) {
      for (let k = 0; k < cursors.length; k++) values[k] = cursors[k].next();
      setScalar(result.storage, plan.dtype, i, plan.each(...values));
    }
  }
  return result;
}
