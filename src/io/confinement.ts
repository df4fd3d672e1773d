// A cluster's worker touches only what is under its roots. A task names its storage, but a link inside
// a store or a server's redirect can lead elsewhere, so each path and address is checked as it is used.

/** Rejects if a path or URL is out of bounds. */
type Check = (location: string) => Promise<void>;

let check: Check | undefined;

/** Puts this thread's storage under a check, or frees it. */
export function confine(next: Check | undefined): void {
  check = next;
}

export const isConfined = (): boolean => check !== undefined;

/** The location, once it is seen to be within bounds. */
export async function permitted(location: string): Promise<string> {
  await check?.(location);
  return location;
}
