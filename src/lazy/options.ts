import { type Check, is, type ShapeOf } from "../errors/is.js";
import { parseBytes } from "./bytes.js";
import type { Executor } from "./executor.js";
import type { Progress } from "./progress.js";

/** How lazy arrays are computed or saved. */
export interface ComputeOptions {
  /**
   * The most memory for arrays, the result included: bytes, or text such as `"500 MB"`. A plan that
   * needs more is refused before it runs. By default 1 GB besides the result.
   */
  readonly memory?: number | string | undefined;
  /** Where tasks run: `threads()` or `cluster()` from "dimwise/parallel". By default in process. */
  readonly executor?: Executor | undefined;
  /** `true` draws a bar; a function is called as tasks finish. */
  readonly progress?: boolean | ((progress: Progress) => void) | undefined;
  /** Cancels the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

const has = (value: unknown, method: string): boolean =>
  typeof (value as Record<string, unknown> | null)?.[method] === "function";

/** The schemas of `ComputeOptions`, to spread among those of a function that computes. */
export function writeOptions(): ShapeOf<ComputeOptions> {
  const option = <T>(test: (value: unknown) => boolean, what: string): Check<T | undefined> =>
    is.custom<T>(test, `expected ${what}`).optional();
  return {
    memory: option(
      (value) => (typeof value === "number" || typeof value === "string") && parseBytes(value) > 0,
      'a number of bytes, or an amount such as "500 MB"',
    ),
    executor: option((value) => has(value, "open"), "an executor such as threads()"),
    progress: option(
      (value) => typeof value === "boolean" || typeof value === "function",
      "true or a function",
    ),
    signal: option((value) => has(value, "throwIfAborted"), "an AbortSignal"),
  };
}
