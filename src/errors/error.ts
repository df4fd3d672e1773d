/** The codes that dimwise's core raises. They never change; a toolkit may add its own. */
export type ErrorCode =
  | "INVALID_ARGUMENT"
  | "INVALID_OPTION"
  | "INVALID_DATA"
  | "INVALID_TIME"
  | "UNKNOWN_DIMENSION"
  | "UNKNOWN_NAME"
  | "NAME_CONFLICT"
  | "SHAPE_MISMATCH"
  | "OUT_OF_RANGE"
  | "LABEL_NOT_FOUND"
  | "DUPLICATE_LABELS"
  | "UNSORTED_LABELS"
  | "MISALIGNED"
  | "MERGE_CONFLICT"
  | "WRONG_DTYPE"
  | "PRECISION_LOSS"
  | "SCHEMA_VIOLATION"
  | "ACCESSOR_FAILED"
  | "AMBIGUOUS_BACKEND"
  | "NOT_COMPUTED"
  | "LIMIT_EXCEEDED"
  | "MISSING_DEPENDENCY"
  | (string & {});

/**
 * Every error that dimwise raises. Programs test `code`; the message is for people, and says what
 * was given, what was expected and what to do.
 *
 * @example
 * throw new DimwiseError("INVALID_ARGUMENT", "zscore: got 1 sample, but needs 2. Select more.");
 */
export class DimwiseError extends Error {
  override readonly name: string = "DimwiseError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** One violation that validation found. */
export interface Issue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

/** An error that lists every violation of a schema, each with its path. */
export class ValidationError extends DimwiseError {
  override readonly name: string = "ValidationError";

  constructor(
    code: ErrorCode,
    subject: string,
    readonly issues: readonly Issue[],
    options?: ErrorOptions,
  ) {
    const lines = issues.map(({ path, message }) =>
      path.length > 0 ? `${path.map(String).join(".")}: ${message}` : message,
    );
    super(code, `${subject}:${lines.length > 1 ? "\n  " : " "}${lines.join("\n  ")}`, options);
  }
}

/** A fault at one sample. A kernel knows only its index; the labelled layer restates the place. */
export class SampleError extends DimwiseError {
  override readonly name: string = "SampleError";

  constructor(
    code: ErrorCode,
    readonly problem: string,
    readonly advice: string,
    readonly index: readonly number[],
    place = `at index [${index.join(", ")}]`,
  ) {
    super(code, `${problem} ${place}. ${advice}`);
  }
}
