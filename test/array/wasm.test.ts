import { loadKernels } from "dimwise/kit";
import { expect, test } from "vitest";

// From the binary format's specification: (func (export "seven") (result i32) i32.const 7).
const MODULE = Buffer.from([
  ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...[1, 5, 1, 0x60, 0, 1, 0x7f],
  ...[3, 2, 1, 0],
  ...[7, 9, 1, 5, ...Buffer.from("seven"), 0, 0],
  ...[10, 6, 1, 4, 0, 0x41, 7, 0x0b],
]);

test.each(["base64", "hex"] as const)("loadKernels takes a module as %s", (encoding) => {
  const { run, simd } = loadKernels(MODULE.toString(encoding), () => ({ seven: () => NaN }))();
  expect([simd, run.seven()]).toEqual([true, 7]);
});
