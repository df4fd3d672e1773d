import { ancestry } from "./chunked-array.js";
import { familiesOf } from "./families.js";
import type { ComputeOptions } from "./options.js";
import { Overflow } from "./overflow.js";
import { Rehearsal } from "./rehearsal.js";
import type { Strategy } from "./run.js";
import { type Target, writeAll } from "./write.js";

/** In process, one task computes while another waits for its file. */
const LOCAL_SLOTS = 2;

/** The share of the budget that the cache may take, and what is left of it when memory is short. */
const CACHE_SHARE = { usual: 0.4, short: 0.1 };

/** A way to compute some targets that has been rehearsed, and fits. */
export interface Plan {
  readonly strategy: Strategy;
  /** Whether targets that share work share tasks. */
  readonly together: boolean;
  readonly tasks: number;
  /** The most bytes that one task takes. */
  readonly taskBytes: number;
}

/** Finds the fastest way that fits in `budget` bytes, or throws the `Overflow` of the leanest. */
export async function planFor(
  targets: readonly Target[],
  budget: number,
  { executor, signal }: ComputeOptions,
): Promise<Plan> {
  const arrays = ancestry(targets.map(({ array }) => array));

  const rehearse = async (strategy: Strategy, together: boolean): Promise<Rehearsal> => {
    const rehearsal = new Rehearsal(strategy, budget, signal);
    await writeAll(rehearsal, targets, together);
    return rehearsal;
  };

  /** Runs fewer tasks at once until they fit. */
  const fit = async (rehearsal: Rehearsal, together: boolean): Promise<Plan> => {
    const { strategy, tasks, held, largest } = rehearsal;
    const needed = held + largest.bytes * (executor?.remote ? 1 : strategy.slots);
    if (needed <= budget) return { strategy, together, tasks, taskBytes: largest.bytes };
    if (strategy.slots === 1) throw new Overflow(largest.name, needed);
    const slots = Math.max(1, Math.floor((strategy.slots * budget) / needed));
    return fit(await rehearse({ ...strategy, slots }, together), together);
  };

  const lean: Strategy = {
    slots: executor?.concurrency ?? LOCAL_SLOTS,
    sends: executor !== undefined,
    cacheBytes: budget * CACHE_SHARE.short,
    carriers: arrays.filter(({ recipe }) => recipe.carries).length,
    kept: new Set(),
    families: new Map(),
  };
  try {
    const usual = { ...lean, cacheBytes: budget * CACHE_SHARE.usual, families: familiesOf(arrays) };
    const first = await rehearse(usual, true);
    const kept = first.worthKeeping();
    return await fit(kept.size > 0 ? await rehearse({ ...usual, kept }, true) : first, true);
  } catch (error) {
    if (!(error instanceof Overflow)) throw error;
    return fit(await rehearse(lean, false), false);
  }
}
