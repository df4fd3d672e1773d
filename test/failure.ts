import { DimwiseError, setWarningHandler } from "dimwise";
import { expect, onTestFinished } from "vitest";

/** The `DimwiseError` that the function must throw. */
export function failure(fn) {
  try {
    fn();
  } catch (error) {
    expect(error).toBeInstanceOf(DimwiseError);
    return error as any;
  }
  return expect.fail("expected an error");
}

/** Collects the warnings of the running test. */
export function collectWarnings() {
  const warnings = [];
  const earlier = setWarningHandler((warning) => warnings.push(warning));
  onTestFinished(() => void setWarningHandler(earlier));
  return warnings;
}
