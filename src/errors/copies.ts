import { warn } from "./warnings.js";

/** The key under which every copy of dimwise marks its containers, and the program, as its own. */
export const COPY = Symbol.for("dimwise.copy");
export const THIS_COPY = {};

export const ONE_COPY_ADVICE =
  'run "npm dedupe", and let toolkits list dimwise as a peer dependency';

/** Whether the value is a container that another copy of dimwise made. */
export function isFromAnotherCopy(value: object): boolean {
  return COPY in value && value[COPY] !== THIS_COPY;
}

/** Warns if another copy came first: an accessor registered with one is missing from the other. */
export function announceCopy(): void {
  if (isFromAnotherCopy(globalThis)) {
    warn(
      "DUPLICATE_PACKAGE",
      `Two copies of dimwise are loaded. They share neither objects nor accessors. To keep one, ${ONE_COPY_ADVICE}.`,
    );
  }
  Object.defineProperty(globalThis, COPY, { value: THIS_COPY, configurable: true });
}
