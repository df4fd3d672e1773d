import { DenseArray, type NDArray } from "../../array/dense.js";
import { bytesOf, isFloat } from "../../array/dtype.js";
import { elementwiseDense } from "../../array/elementwise.js";
import { elementwise } from "../../backend/primitives.js";
import { bytesIn, storageOver } from "../binary.js";
import { mask } from "./mask.js";
import { type Packing, unpackKernel } from "./packing.js";

type Floats = Float32Array | Float64Array;

const CODES = 1 << 16;
/** Short calls let V8 compile the loop whole, which is faster than entering it midway. */
const STRETCH = 1 << 14;

function lookUp(out: Floats, codes: Uint16Array, table: Floats): void {
  let i = 0;
  for (const last = codes.length - 3; i < last; i += 4) {
    out[i] = table[codes[i]];
    out[i + 1] = table[codes[i + 1]];
    out[i + 2] = table[codes[i + 2]];
    out[i + 3] = table[codes[i + 3]];
  }
  for (; i < codes.length; i++) out[i] = table[codes[i]];
}

/** 16 bits have few values, so each is unpacked once. */
function unpackByTable(array: DenseArray, params: Packing): DenseArray {
  const every = new DenseArray(array.dtype, [CODES]);
  for (let code = 0; code < CODES; code++) (every.storage as Int16Array)[code] = code;
  const table = elementwiseDense({ kernel: unpackKernel, params }, [every]).storage as Floats;
  const codes = storageOver("uint16", bytesIn(array)) as Uint16Array;
  const result = new DenseArray(params.dtype, array.shape);
  const out = result.storage as Floats;
  for (let at = 0; at < codes.length; at += STRETCH)
    lookUp(out.subarray(at, at + STRETCH), codes.subarray(at, at + STRETCH), table);
  return result;
}

/** The values that stored ones stand for. An array in memory may be overwritten. */
export function unpack(array: NDArray, params: Packing): NDArray {
  const onlyMasks = params.dtype === array.dtype && params.scale === 1 && params.offset === 0;
  if (onlyMasks && params.fills.length === 0) return array;
  if (array instanceof DenseArray) {
    if (onlyMasks && isFloat(array.dtype)) {
      mask(array.storage as Floats, params.fills.map(Number));
      return array;
    }
    if (bytesOf(array.dtype) === 2 && array.size > 2 * CODES) return unpackByTable(array, params);
  }
  return elementwise({ kernel: unpackKernel, params }, [array]);
}
