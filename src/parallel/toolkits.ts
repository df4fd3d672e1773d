import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { messageOf } from "../io/file-error.js";

/** The package's own operations. The core may not import them, so they load like any toolkit. */
const OWN = "dimwise";

/** A path or a package's name, as the working folder sees it, in a form that any thread can import. */
export function locateToolkit(toolkit: string | URL): string {
  const name = String(toolkit);
  if (name.startsWith("file:")) return name;
  try {
    const isFile = /\.[cm]?[jt]s$/.test(name) && existsSync(name);
    const path = isFile ? resolve(name) : createRequire(join(process.cwd(), "_")).resolve(name);
    return pathToFileURL(path).href;
  } catch {
    // A package that can only be imported. If there is none, loading it says so.
    return name;
  }
}

/** Imports modules for the operations that they register. */
export async function loadToolkits(toolkits: readonly string[]): Promise<void> {
  for (const name of [OWN, ...toolkits]) {
    try {
      await import(/* @vite-ignore */ name);
    } catch (cause) {
      const message = `A worker could not load the toolkit ${show(name)}: ${messageOf(cause)}.`;
      throw new DimwiseError(
        "MISSING_DEPENDENCY",
        `${message} Give a module's path, or install it.`,
        { cause },
      );
    }
  }
}
