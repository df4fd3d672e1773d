import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import type { Bytes } from "../source/bytes.js";

/** Files by key: a path within the store, with "/" between its parts. */
export interface Store {
  readonly name: string;
  /**
   * Works on a file, or gives nothing if the store says that there is none. Any other failure is an
   * error. Unless `inParts` is set, all of the file will be read.
   */
  use<T>(
    key: string,
    work: (bytes: Bytes) => Promise<T>,
    signal?: AbortSignal,
    inParts?: boolean,
  ): Promise<T | undefined>;
  /** The names of the folders in one, if the store can tell. */
  list(prefix: string): Promise<string[] | undefined>;
  /** A function that throws once the folder has been replaced or removed. */
  watch?(prefix: string): Promise<() => Promise<void>>;
  /** Text that changes when any file in the folder does. */
  version?(prefix: string): Promise<string>;
}

export interface WritableStore {
  /** A reader sees the old file or the new, but never a part. */
  put(key: string, bytes: Uint8Array): Promise<void>;
}

/** Whether a name, as a part of a path, stays where it is put. */
export const isPlainName = (name: string): boolean => !/^\.{0,2}$|[/\\\0]/.test(name);

/** The parts of a key, none of which may lead out of the store. */
export function partsOf(key: string): string[] {
  const parts = key === "" ? [] : key.split("/");
  if (parts.every(isPlainName)) return parts;
  throw new DimwiseError(
    "CORRUPT_FILE",
    `the name ${show(key)} leads out of the store, and so is not followed.`,
  );
}

export const joinKey = (...parts: string[]): string => parts.filter(Boolean).join("/");
