import { fileSystem, ifAbsent, loadInNode } from "./node.js";

/** The paths that match a pattern, with "*" and "?" in any part, in natural order: "2" before "10". */
export async function glob(pattern: string): Promise<string[]> {
  const [fs, { join, parse, sep }] = [await fileSystem(), await loadInNode("node:path")];
  const { root } = parse(pattern);
  let paths = [root || "."];
  for (const part of pattern.slice(root.length).split(sep === "/" ? sep : /[/\\]/)) {
    const source = part
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replaceAll("?", ".")
      .replace(/\*+/g, ".*");
    // As in a shell, a wildcard skips hidden names, among which are our own unfinished saves.
    const matcher = new RegExp(`^${part.startsWith(".") ? "" : "(?!\\.)"}${source}$`, "su");
    const within = async (folder: string): Promise<string[]> => {
      const names = /[*?]/.test(part)
        ? await fs.readdir(folder).catch(ifAbsent)
        : (await fs.stat(join(folder, part)).catch(ifAbsent)) && [part];
      return (names ?? []).filter((name) => matcher.test(name)).map((name) => join(folder, name));
    };
    paths = (await Promise.all(paths.map(within))).flat();
  }
  return paths.sort(new Intl.Collator("en", { numeric: true }).compare);
}
