import { DimwiseError } from "../errors/error.js";

interface NodeModules {
  "node:fs/promises": typeof import("node:fs/promises");
  "node:fs": typeof import("node:fs");
  "node:os": typeof import("node:os");
  "node:path": typeof import("node:path");
  "node:url": typeof import("node:url");
  "node:zlib": typeof import("node:zlib");
}

export const inNode = (): boolean =>
  typeof process === "object" && typeof process.versions?.node === "string";

const loaded = new Map<string, Promise<unknown>>();

/** Loads a module that only Node has. Bundlers cannot see the name, and so leave it alone. */
export function loadInNode<Name extends keyof NodeModules>(name: Name): Promise<NodeModules[Name]> {
  if (!inNode()) {
    const message =
      "A path needs Node. In a browser, open a URL, a Blob or bytes, and write with encode.";
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  if (!loaded.has(name))
    loaded.set(name, import(/* @vite-ignore */ /* webpackIgnore: true */ name));
  return loaded.get(name) as Promise<NodeModules[Name]>;
}

export const fileSystem = (): Promise<NodeModules["node:fs/promises"]> =>
  loadInNode("node:fs/promises");

/** The absolute form of a path or of a `file:` URL. */
export async function absolutePath(given: string): Promise<string> {
  if (/^file:/i.test(given)) return (await loadInNode("node:url")).fileURLToPath(given);
  return (await loadInNode("node:path")).resolve(given);
}

/** For `catch`: nothing if the path does not exist. Any other failure stays one. */
export function ifAbsent(error: unknown): undefined {
  const { code } = error as { code?: string };
  if (code === "ENOENT" || code === "ENOTDIR") return undefined;
  throw error;
}
