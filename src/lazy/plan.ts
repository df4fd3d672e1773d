import { ancestry } from "./ancestry.js";
import type { Uses } from "./cache.js";
import { familiesOf } from "./families.js";
import { withLongerChunks, withWholeLanes } from "./joining.js";
import type { ComputeOptions } from "./options.js";
import { Overflow, unlessOverflow } from "./overflow.js";
import { Rehearsal } from "./rehearsal.js";
import type { Strategy } from "./run.js";
import { type Target, writeAll } from "./write.js";

/** In process, one task computes while another waits for its file. */
const LOCAL_SLOTS = 2;

/** The shares of the budget that the cache may take: at most, and if that serves or must serve. */
const CACHE_SHARE = { most: 0.4, least: 0.05 };

/** The share of the cache that carried states may take. The rest is for chunks. */
const STATE_SHARE = 0.8;

/** Chunks are joined only while the plan stays within this share of the budget. */
const JOINED_SHARE = 0.8;

/** Lanes are taken whole only if that cuts the data that tasks take to this share. */
const SPARING = 0.8;

/** A way to compute some targets that has been rehearsed, and fits. */
export interface Plan {
  readonly targets: readonly Target[];
  readonly strategy: Strategy;
  /** Whether targets that share work share tasks. */
  readonly together: boolean;
  readonly tasks: number;
  /** The most bytes that one task takes, and that the whole run does. */
  readonly taskBytes: number;
  readonly bytes: number;
  readonly reading: Rehearsal["reading"];
  readonly taken: number;
  readonly uses: Uses;
  /** How many tasks may be handed to the executor at once: the slots, and a backlog if it fits. */
  readonly handedOver: number;
}

/** The fastest way that fits with the chunks as they are. Else the `Overflow` of the leanest. */
async function planAsCut(
  targets: readonly Target[],
  budget: number,
  { executor, signal }: ComputeOptions,
): Promise<Plan> {
  const arrays = ancestry(targets.map(({ array }) => array));
  const carriers = arrays.filter(({ recipe }) => recipe.carries).length;
  const strategyWith = (share: number): Strategy => ({
    slots: executor?.concurrency ?? LOCAL_SLOTS,
    sends: executor !== undefined,
    cacheBytes: budget * share,
    stateBytes: (budget * share * STATE_SHARE) / carriers,
    kept: new Set(),
    families: new Map(),
  });

  const rehearse = async (strategy: Strategy, together = true): Promise<Rehearsal> => {
    const rehearsal = new Rehearsal(strategy, budget, signal);
    await writeAll(rehearsal, targets, together);
    return rehearsal;
  };

  const bytesOf = ({ strategy, held, largest }: Rehearsal): number =>
    held + largest.bytes * (executor?.remote ? 1 : strategy.slots);

  /** Runs fewer tasks at once until they fit. */
  const fit = async (rehearsal: Rehearsal, together = true): Promise<Plan> => {
    const { strategy, tasks, largest, reading, taken } = rehearsal;
    const [taskBytes, bytes, { uses }] = [largest.bytes, bytesOf(rehearsal), rehearsal.cache];
    if (bytes <= budget) {
      const backlog = Math.min(
        executor?.backlog ?? 0,
        Math.floor((budget - bytes) / taskBytes) || 0,
      );
      const handedOver = strategy.slots + backlog;
      return {
        targets,
        strategy,
        together,
        tasks,
        taskBytes,
        bytes,
        reading,
        taken,
        uses,
        handedOver,
      };
    }
    if (strategy.slots === 1) throw new Overflow(largest.name, bytes);
    const slots = Math.max(1, Math.floor((strategy.slots * budget) / bytes));
    return fit(await rehearse({ ...strategy, slots }, together), together);
  };

  const sharing = async (): Promise<Plan> => {
    let best = await rehearse({ ...strategyWith(CACHE_SHARE.most), families: familiesOf(arrays) });
    const kept = best.worthKeeping();
    if (kept.size > 0) best = await rehearse({ ...best.strategy, kept });
    // A rehearsal's cache fills with what is never used again. Where that leaves too little room, a
    // small one is taken if it costs no task more.
    const cacheBytes = budget * CACHE_SHARE.least;
    if (best.cache.peak <= cacheBytes || bytesOf(best) <= JOINED_SHARE * budget) return fit(best);
    const small = await unlessOverflow(rehearse({ ...best.strategy, cacheBytes }));
    return fit(small?.tasks === best.tasks ? small : best);
  };

  const plan = await unlessOverflow(sharing());
  return plan ?? fit(await rehearse(strategyWith(CACHE_SHARE.least), false), false);
}

/**
 * Plans within `budget` bytes, or throws an `Overflow`. Where small chunks have the same data read
 * over and over, or are outweighed by the states that they carry, as many as fit are joined. So
 * are the pieces of short lanes that would be swept twice.
 */
export async function planFor(
  targets: readonly Target[],
  budget: number,
  options: ComputeOptions,
): Promise<Plan> {
  const plan = await planAsCut(targets, budget, options);
  // Chunks that are small in themselves were chosen for some other reason than memory.
  if (plan.taskBytes < 1e6 && plan.reading.times < 8) return plan;

  const ifBetter = async (others: readonly Target[]): Promise<Plan | undefined> => {
    const other = await unlessOverflow(planAsCut(others, budget, options));
    if (!other || other.bytes > JOINED_SHARE * budget) return undefined;
    return other.strategy.slots === plan.strategy.slots && other.tasks < plan.tasks
      ? other
      : undefined;
  };

  const states = ancestry(targets.map(({ array }) => array)).reduce(
    (most, { recipe }) => Math.max(most, recipe.carries ?? 0),
    0,
  );
  const worthwhile = Math.max(plan.reading.times / 4, 16 * states);
  const most = Math.min(worthwhile, budget / plan.taskBytes);
  for (let times = 2 ** Math.floor(Math.log2(most)); times >= 2; times /= 2) {
    const longer = await ifBetter(withLongerChunks(targets, times));
    if (longer) return longer;
  }
  const uncut = withWholeLanes(targets);
  const whole = uncut && (await ifBetter(uncut));
  // Later steps that cut the lanes again could have each of their tasks compute all of them.
  return whole && whole.taken < SPARING * plan.taken ? whole : plan;
}
