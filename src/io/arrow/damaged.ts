import { DimwiseError } from "../../errors/error.js";

export function damaged(problem: string, cause?: unknown): DimwiseError {
  const message = `The Arrow data is damaged or incomplete: ${problem}. Get a fresh copy.`;
  return new DimwiseError("CORRUPT_FILE", message, cause ? { cause } : {});
}
