import { dirname, join, relative, sep } from "node:path";

/** The folders of src/. At run time each imports only from itself and those before it. */
const LAYERS = [
  "errors",
  "array",
  "time",
  "backend",
  "lazy",
  "labels",
  "verbs",
  "containers",
  "schema",
  "extend",
  "io",
  "parallel",
];

/** Why the file may not import this, if it may not. Paths are lists of names from the root. */
function objection(file, specifier, target, typeOnly) {
  if (file[0] !== "src") {
    const own = file[0] === "accessors" && file.length > 2 ? 2 : 1;
    const inside = !target || file.slice(0, own).every((name, i) => target[i] === name);
    return inside ? undefined : `${file[0]}/ reaches the library only through its public entries.`;
  }
  if (/^dimwise(\/|$)/.test(specifier) || (target && target[0] !== "src")) {
    return "The core imports only its own files, by relative path.";
  }
  if (!target || typeOnly || file.length === 2) return undefined;
  const [from, to] = [LAYERS.indexOf(file[1]), LAYERS.indexOf(target[1])];
  return to >= 0 && to <= from
    ? undefined
    : `src/${file[1]} may import only types from src/${target[1]}.`;
}

export const layers = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const split = (path) => relative(context.cwd, path).split(sep);
    const check = (node) => {
      const specifier = node.source?.value;
      if (typeof specifier !== "string") return;
      const target = specifier.startsWith(".")
        ? split(join(dirname(context.filename), specifier))
        : undefined;
      const typeOnly = node.importKind === "type" || node.exportKind === "type";
      const message = objection(split(context.filename), specifier, target, typeOnly);
      if (message) context.report({ node, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
