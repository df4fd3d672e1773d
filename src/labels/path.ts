import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";

/** How many levels a tree may have. */
export const MAX_TREE_DEPTH = 256;

/** The absolute form of a path, which may be relative to `base` and hold "." and "..". */
export function resolvePath(op: string, base: string, path: unknown): string {
  if (typeof path !== "string") {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: expected a path such as "a/b", but got ${show(path)}.`,
    );
  }
  const parts: string[] = [];
  for (const part of (path.startsWith("/") ? path : `${base}/${path}`).split("/")) {
    if (part === "" || part === ".") continue;
    if (part !== "..") parts.push(part);
    else if (parts.pop() === undefined) {
      throw new DimwiseError("UNKNOWN_NAME", `${op}: the path ${show(path)} leads above the root.`);
    }
  }
  if (parts.length > MAX_TREE_DEPTH) {
    const message = `${op}: a tree has at most ${MAX_TREE_DEPTH} levels, but the path has ${parts.length}.`;
    throw new DimwiseError("LIMIT_EXCEEDED", message);
  }
  return `/${parts.join("/")}`;
}

/** The parent of an absolute path other than the root. */
export const parentPath = (path: string): string => path.slice(0, path.lastIndexOf("/")) || "/";

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** An absolute path taken as relative to another. */
export const underPath = (base: string, path: string): string =>
  base === "/" ? path : path === "/" ? base : base + path;

/** What is left of a path below `base`, as an absolute path, if it lies there. */
export function belowPath(base: string, path: string): string | undefined {
  if (base === "/") return path;
  if (path === base) return "/";
  return path.startsWith(`${base}/`) ? path.slice(base.length) : undefined;
}

/** Whether a node lies under another, at any depth. */
export const isBelow = (path: string, ancestor: string): boolean =>
  path !== ancestor && path.startsWith(ancestor === "/" ? ancestor : `${ancestor}/`);
