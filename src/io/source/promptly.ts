// A call that the system answers from its cache is over sooner than a thread would wake to make it.

/** For about how many milliseconds such calls may hold up the event loop at a stretch. */
const MAX_BLOCKING = 4;

let debt = 0;

/**
 * Makes a call to the file system here, or if that has taken too long of late, on a thread. A slow
 * call counts by the square of its time, so that nearly all those to a slow disk go to threads.
 */
export async function promptly<T>(here: () => T, onThread: () => Promise<T>): Promise<T> {
  if (debt > MAX_BLOCKING)
    return onThread().finally(() => (debt = Math.max(0, debt - MAX_BLOCKING)));
  const start = performance.now();
  try {
    return here();
  } finally {
    const spent = Math.min(100, performance.now() - start);
    debt += spent * (1 + spent);
  }
}
