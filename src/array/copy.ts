import { DenseArray, slotsOf, strideAlong } from "./dense.js";
import { type Storage, widthOf } from "./dtype.js";
import { copyRun } from "./runs.js";
import { replaceAxis } from "./shape.js";
import { coalesce, type LoopAxis, popAxis, walk } from "./walk.js";

/** A transposing copy goes in strips this wide, so that the lines it reads stay in cache. */
const STRIP = 64;

function axesOf(to: DenseArray, from: DenseArray): LoopAxis[] {
  return to.shape.map((size, axis) => ({
    size,
    strides: [to.strides[axis], strideAlong(from, axis)],
  }));
}

/** A function that copies the block spanned by the axes, from one offset to another. */
function blockCopier(
  to: Storage,
  from: Storage,
  block: readonly LoopAxis[],
): (offsets: readonly number[]) => void {
  const axes = coalesce(block);
  const { size, strides } = popAxis(axes, 2);
  const [toStep, step] = strides;
  const strip = axes.length > 0 && Math.abs(step) > 8 ? STRIP : size;
  return (offsets) => {
    for (let done = 0; done < size; done += strip) {
      const n = Math.min(strip, size - done);
      walk(axes, offsets, (at) => {
        copyRun(to, at[0] + done * toStep, toStep, from, at[1] + done * step, step, n);
      });
    }
  };
}

/** Fills a view of a new array from an array of the same dtype, which may stretch. */
export function copyInto(target: DenseArray, source: DenseArray): void {
  const [to, from] = [slotsOf(target), slotsOf(source)];
  blockCopier(to.storage, from.storage, axesOf(to, from))([to.offset, from.offset]);
}

/** A row-major copy with storage of its own. */
export function clone(a: DenseArray): DenseArray {
  const result = new DenseArray(a.dtype, a.shape);
  copyInto(result, a);
  return result;
}

/** The elements in row-major order, copied only if they do not already lie so. */
export function flatten(a: DenseArray): Storage {
  if (!a.contiguous) return clone(a).storage;
  const { storage } = a;
  const start = a.offset * widthOf(a.dtype);
  const length = a.size * widthOf(a.dtype);
  if (length === storage.length) return storage;
  return Array.isArray(storage)
    ? storage.slice(start, start + length)
    : storage.subarray(start, start + length);
}

/** The slabs at the given positions along an axis. */
export function take(a: DenseArray, axis: number, positions: ArrayLike<number>): DenseArray {
  const result = new DenseArray(a.dtype, replaceAxis(a.shape, axis, positions.length));
  const [to, from] = [slotsOf(result), slotsOf(a)];
  const axes = axesOf(to, from);
  const [toStep, step] = axes[axis].strides;
  const [target, source] = [to.storage, from.storage];
  const slab = coalesce(axes.slice(axis + 1));
  const copySlab = blockCopier(target, source, slab);
  walk(axes.slice(0, axis), [0, from.offset], ([at, start]) => {
    for (let i = 0; i < positions.length; i++) {
      if (slab.length === 0) target[at + i * toStep] = source[start + positions[i] * step];
      else copySlab([at + i * toStep, start + positions[i] * step]);
    }
  });
  return result;
}

/** Joins arrays of one dtype along an axis. */
export function concatenateDense(arrays: readonly DenseArray[], axis: number): DenseArray {
  const length = arrays.reduce((total, a) => total + a.shape[axis], 0);
  const result = new DenseArray(arrays[0].dtype, replaceAxis(arrays[0].shape, axis, length));
  let offset = 0;
  for (const a of arrays) {
    copyInto(result.view(a.shape, result.strides, offset), a);
    offset += a.shape[axis] * result.strides[axis];
  }
  return result;
}
