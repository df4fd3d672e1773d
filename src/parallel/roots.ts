import { realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { DimwiseError } from "../errors/error.js";
import { ifAbsent } from "../io/node.js";

const isUrl = (location: string): boolean =>
  /^https?:\/\//i.test(location) && URL.canParse(location);

/** A path with its links followed, as far as it exists. */
async function follow(path: string): Promise<string> {
  const real = await realpath(path).catch(ifAbsent);
  return real ?? join(await follow(dirname(path)), basename(path));
}

/** A location as text that starts with that of each folder above it, or nothing if it is unclear. */
async function canonical(location: string): Promise<string | undefined> {
  if (isUrl(location)) {
    const { origin, pathname } = new URL(location);
    // A server may take an encoded slash for a real one, and so ".." for a step up.
    return /%2f|%5c/i.test(pathname) ? undefined : `${origin}${pathname}/`.replace(/\/+$/, "/");
  }
  if (!isAbsolute(location) || location.split(/[/\\]/).includes("..")) return undefined;
  return join(await follow(location), sep);
}

/** The folders and URLs under which a worker may read and write. */
export class Roots {
  private constructor(private readonly roots: readonly string[]) {}

  static async of(given: readonly string[]): Promise<Roots> {
    const roots = given.map(async (root) => {
      const location = isUrl(root) ? root : await realpath(root).catch(ifAbsent);
      const found = location && (await canonical(location));
      if (found) return found;
      const message = `The root ${JSON.stringify(root)} is neither a folder nor an http(s) URL.`;
      throw new DimwiseError("INVALID_OPTION", `${message} Create it, or correct it.`);
    });
    return new Roots(await Promise.all(roots));
  }

  /** Refuses a location that is under no root. */
  async require(location: string): Promise<void> {
    const found = await canonical(location);
    if (this.roots.some((root) => found?.startsWith(root))) return;
    const shown = isUrl(location)
      ? location.replace(/\/\/[^/]*@|\?.*/g, (cut) => (cut[0] === "/" ? "//" : ""))
      : location;
    throw new DimwiseError(
      "OUTSIDE_ROOTS",
      `A worker refused ${JSON.stringify(shown)}, which is under none of its storage roots. ` +
        `Start the workers with --root and a folder or URL that holds it.`,
    );
  }
}
