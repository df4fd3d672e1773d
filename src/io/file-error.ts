import { DimwiseError, type ErrorCode } from "../errors/error.js";

/**
 * A fault in reading or writing a file, which it names, with the place where that is known.
 *
 * @example
 * throw new FileError("CORRUPT_FILE", source.name, "expected 3 cells, but got 2.", { place: "line 7" });
 */
export class FileError extends DimwiseError {
  override readonly name: string = "FileError";
  readonly place: string | undefined;

  constructor(
    code: ErrorCode,
    readonly file: string,
    problem: string,
    { place, ...options }: ErrorOptions & { place?: string | undefined } = {},
  ) {
    super(code, `${file}${place ? `, ${place}` : ""}: ${problem}`, options);
    this.place = place;
  }
}

/** The error for a file that breaks the rules of its format. */
export function corrupt(file: string, place: string, problem: string, cause?: unknown): FileError {
  const message = `${problem}. The file is damaged or incomplete: get a fresh copy.`;
  return new FileError("CORRUPT_FILE", file, message, { place, ...(cause ? { cause } : {}) });
}

/** The error for a file that is no longer the one that was opened. */
export function changed(file: string): FileError {
  return new FileError("FILE_CHANGED", file, "it has changed since it was opened. Open it again.");
}

/** The error for something that a format cannot hold. `save` adds the file's name. */
export function unstorable(message: string): DimwiseError {
  return new DimwiseError("UNSTORABLE", message);
}

/** The error for a codec or a type of a Zarr array that cannot be read. */
export function unsupported(what: string): DimwiseError {
  return new DimwiseError(
    "UNSUPPORTED_FILE",
    `${what} is not supported. Rewrite the store without it, or leave the array out with dropVariables.`,
  );
}

export const messageOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).trim().replace(/\.$/, "");

/** Where some work on a file happens, and the code for a fault that has none of its own. */
export interface Blame {
  readonly file: string;
  readonly code: ErrorCode;
  readonly place?: string;
  readonly signal?: AbortSignal | undefined;
}

/** Runs some work, and makes whatever it throws name the file. Cancelling is not a fault. */
export async function blaming<T>(
  { file, code, place, signal }: Blame,
  work: () => T | Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof FileError || signal?.aborted) throw cause;
    const problem = `${messageOf(cause)}.`;
    if (cause instanceof DimwiseError)
      throw new FileError(cause.code, file, problem, { place, cause });
    const system = cause instanceof Error && "syscall" in cause;
    const missing = system && "code" in cause && cause.code === "ENOENT";
    const kind = missing ? "FILE_NOT_FOUND" : system ? "IO_FAILED" : code;
    throw new FileError(kind, file, problem, { place, cause });
  }
}
