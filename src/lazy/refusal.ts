import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { ancestry, remade } from "./ancestry.js";
import { showBytes } from "./bytes.js";
import { type ChunkedArray, chunkShapeOf } from "./chunked-array.js";
import { longestOf } from "./grid.js";
import { Overflow } from "./overflow.js";
import type { Target } from "./write.js";

/** Smaller chunks are not looked for past this many of them, which would be slow to rehearse. */
const MOST_CHUNKS = 50_000;

type Sizes = Record<string, number>;

/** The targets as they would be if the user had chosen these chunks. */
function recut(targets: readonly Target[], sizes: Sizes): Target[] {
  const now = remade(
    targets.map(({ array }) => array),
    ({ recipe }, inputs) => recipe.remake(inputs, () => sizes),
  );
  return targets.map(({ array, sink }) => {
    // A sink that took its chunks from the array would take the new ones.
    const follows = sink.chunks?.join() === chunkShapeOf(array)?.join();
    const { description, scratch = 0, chunks = [] } = sink;
    const shape = follows ? now(array).grid.map(longestOf) : sink.chunks;
    const share = chunks.reduce((ratio, length, d) => (ratio * (shape?.[d] ?? length)) / length, 1);
    const write = (): Promise<void> => Promise.resolve();
    return {
      array: now(array),
      sink: { description, scratch: scratch * share, chunks: shape, write },
    };
  });
}

/** Halves the chunks' longest side until the plan is seen to fit. */
async function chunksThatFit(
  targets: readonly Target[],
  plan: (targets: readonly Target[]) => Promise<unknown>,
): Promise<Sizes | undefined> {
  const chosen = ancestry(targets.map(({ array }) => array)).filter(({ recipe }) => recipe.dims);
  const sizes = new Map<string, number>();
  for (const { recipe, grid } of chosen) {
    recipe.dims?.forEach((dim, d) =>
      sizes.set(dim, Math.max(sizes.get(dim) ?? 1, longestOf(grid[d]))),
    );
  }
  const count = ({ recipe: { dims = [] }, shape }: ChunkedArray): number =>
    dims.reduce((n, dim, d) => n * Math.ceil(shape[d] / (sizes.get(dim) ?? 1)), 1);
  let least = Infinity;
  // Once a round of halving has saved next to nothing, something else than the chunks is too large.
  for (let idle = 0; idle <= 2 * sizes.size; idle++) {
    const [dim, length] = [...sizes].reduce((a, b) => (b[1] > a[1] ? b : a), ["", 1]);
    sizes.set(dim, Math.ceil(length / 2));
    if (length === 1 || chosen.some((array) => count(array) > MOST_CHUNKS)) return undefined;
    const smaller = Object.fromEntries(sizes);
    try {
      await plan(recut(targets, smaller));
      return smaller;
    } catch (error) {
      if (!(error instanceof Overflow)) throw error;
      if (error.bytes && error.bytes < 0.9 * least) [least, idle] = [error.bytes, 0];
    }
  }
  return undefined;
}

/** The error for a plan that does not fit: the step, what it needs, and chunks that would fit. */
export async function refusal(
  op: string,
  { step, bytes }: Overflow,
  { memory, results }: { readonly memory: number; readonly results: number },
  targets: readonly Target[],
  plan: (targets: readonly Target[]) => Promise<unknown>,
): Promise<DimwiseError> {
  const needs = bytes
    ? `needs ${showBytes(bytes + results)}${results > 0 ? " with the result" : ""}, more than`
    : "would be computed over and over for want of room in";
  const sizes = await chunksThatFit(targets, plan);
  const lengths = Object.entries(sizes ?? {}).map(([dim, length]) => {
    return `${/^[a-z_]\w*$/i.test(dim) ? dim : show(dim)}: ${length}`;
  });
  const advice = sizes
    ? `It fits if the data is opened or chunked with { ${lengths.join(", ")} }. Or raise memory.`
    : "Smaller chunks do not help, as when a step needs whole lanes or the stored chunks are " +
      "large. Raise memory, or select less.";
  const message = `${op}: the step ${show(step)} ${needs} the memory budget of ${showBytes(memory)}.`;
  return new DimwiseError("MEMORY_EXCEEDED", `${message} ${advice}`);
}
