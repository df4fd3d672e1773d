/** Ends a rehearsal that has run out of memory. The planner tries another way, or explains. */
export class Overflow extends Error {
  constructor(
    readonly step: string,
    /** What it needs; unknown if it has only been found to repeat itself for want of room. */
    readonly bytes: number | undefined,
  ) {
    super(`${step} does not fit`);
  }
}

/** What an attempt gives, or nothing if it overflows. */
export function unlessOverflow<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error: unknown) => {
    if (error instanceof Overflow) return undefined;
    throw error;
  });
}
