import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A function that gives paths in a new folder, which is removed when the running test ends. */
export function scratch(): (...names: string[]) => string {
  const folder = mkdtempSync(join(tmpdir(), "dimwise-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}
