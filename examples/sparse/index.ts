// Every verb is made of a few primitives, so overriding those gives a new array type every verb.
// An override that returns undefined declines, and the call falls back to a dense copy if that is small.
import { type AxisIndex, type Backend, DenseArray, type NDArray, registerBackend } from "dimwise";
import { primitives } from "dimwise/kit";
import { SparseArray, stridesOf } from "./sparse-array.js";

export { SparseArray };

/** For each old position along an axis, the new ones that take it. */
function destinations(index: AxisIndex, size: number): { length: number; of: number[][] } {
  const taken = index ?? { start: 0, step: 1, length: size };
  const positions =
    typeof taken === "number"
      ? [taken]
      : "step" in taken
        ? Array.from({ length: taken.length }, (_, i) => taken.start + i * taken.step)
        : Array.from(taken);
  const of = Array.from({ length: size }, (): number[] => []);
  positions.forEach((old, next) => of[old].push(next));
  return { length: positions.length, of };
}

/** Splits operands into one sparse array and dense ones that do not stretch it. */
function withOneSparse(arrays: readonly NDArray[]): [SparseArray, DenseArray[]] | undefined {
  const [sparse, ...others] = arrays.filter((a) => a instanceof SparseArray);
  const fits = arrays.every((a) =>
    a.shape.every((length, axis) => length === 1 || length === sparse.shape[axis]),
  );
  return fits && others.length === 0
    ? [sparse, arrays.filter((a) => a instanceof DenseArray)]
    : undefined;
}

const valuesOf = (a: NDArray): Float64Array =>
  Float64Array.from((a as DenseArray).storage as Float64Array);

const backend: Backend<SparseArray> = {
  name: "sparse",
  type: SparseArray,
  toDense: (a) => a.toDense(),

  index(a, indexes) {
    const axes = a.shape.map((size, axis) => destinations(indexes[axis], size));
    const lengths = axes.map(({ length }) => length);
    const strides = stridesOf(lengths);
    const shape = lengths.filter((_, axis) => typeof indexes[axis] !== "number");
    return SparseArray.build(shape, (add) => {
      const place = (i: number, axis: number, at: number): void => {
        if (axis === axes.length) add(at, a.values[i]);
        else
          for (const next of axes[axis].of[a.coordinates[axis][i]])
            place(i, axis + 1, at + next * strides[axis]);
      };
      for (let i = 0; i < a.values.length; i++) place(i, 0, 0);
    });
  },

  permute: (a, axes) =>
    new SparseArray(
      axes.map((axis) => a.shape[axis]),
      axes.map((axis) => a.coordinates[axis]),
      a.values,
    ),

  reshape: (a, shape) =>
    SparseArray.build(shape, (add) =>
      a.positionsIn(a.shape).forEach((at, i) => add(at, a.values[i])),
    ),

  // Any function that leaves 0 at 0, such as scaling, need only be run on the entries.
  elementwise(call, arrays) {
    const [sparse] = withOneSparse(arrays) ?? [];
    if (!sparse) return undefined;
    const zero = new DenseArray(
      "float64",
      sparse.shape.map(() => 1),
    );
    const atZero = primitives.elementwise(
      call,
      arrays.map((a) => (a === sparse ? zero : a)),
    );
    if (atZero.dtype !== "float64" || valuesOf(atZero).some((value) => value !== 0))
      return undefined;
    const entries = new DenseArray("float64", [sparse.values.length], sparse.values);
    const operands = arrays.map((a) => (a instanceof DenseArray ? sparse.gather(a) : entries));
    return new SparseArray(
      sparse.shape,
      sparse.coordinates,
      valuesOf(primitives.elementwise(call, operands)),
    );
  },

  // Zeros add nothing to a sum, weighted or not. They do count in a mean, so that is declined.
  reduce({ kernel, params }, arrays, axes) {
    const [sparse, [weights] = []] = withOneSparse(arrays) ?? [];
    const { skipna, minCount, result } = params as Record<string, unknown>;
    const isSum =
      kernel.name === "weighted.total" ? result === "sum" : kernel.name === "sum" && !minCount;
    if (!isSum || sparse !== arrays[0]) return undefined;
    const factors = weights && valuesOf(sparse.gather(weights));
    const cells = sparse.positionsIn(
      sparse.shape.map((length, axis) => (axes.includes(axis) ? 1 : length)),
    );
    const shape = sparse.shape.filter((_, axis) => !axes.includes(axis));
    return SparseArray.build(shape, (add) => {
      sparse.values.forEach((value, i) => {
        const factor = factors?.[i] ?? 1;
        if (factor !== 0 && !(skipna && Number.isNaN(value))) add(cells[i], value * factor);
      });
    });
  },

  // Dispatch looks at the whole list, so this also gets dense pieces that come with sparse ones.
  concatenate(arrays, axis) {
    const length = arrays.reduce((total, a) => total + a.shape[axis], 0);
    const shape = arrays[0].shape.map((size, each) => (each === axis ? length : size));
    return SparseArray.build(shape, (add) => {
      let start = 0;
      for (const a of arrays) {
        const piece = a instanceof SparseArray ? a : SparseArray.fromDense(a as DenseArray);
        piece.positionsIn(shape).forEach((at, i) => add(start + at, piece.values[i]));
        start += a.shape[axis] * stridesOf(shape)[axis];
      }
    });
  },
};

registerBackend(backend);
