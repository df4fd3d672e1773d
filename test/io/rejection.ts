import { DimwiseError } from "dimwise";
import { expect } from "vitest";

/** The `DimwiseError` with which the promise must reject. */
export async function rejection(promise) {
  const error = await promise.then(
    () => expect.fail("expected an error"),
    (reason) => reason,
  );
  if (!(error instanceof DimwiseError)) throw error;
  return error as any;
}
