// The view that notebooks show. It folds with <details> alone, so it needs no script or style sheet.
import { show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Nodes } from "../../labels/container.js";
import type { Frame, Variables } from "../../labels/frame.js";
import { baseName, parentPath } from "../../labels/path.js";
import { ownNodes } from "../../labels/tree.js";
import { dtypeText, sizesText, sizeText } from "./text.js";
import { valuesBlock, valuesInline } from "./values.js";

/** The most rows in a section, nodes of a tree and characters of a text that are shown. */
const MOST_ROWS = 200;
const MOST_CHARACTERS = 10_000;

/** Everything that is not our own markup goes through here. */
const escaped = (text: string): string =>
  (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}...` : text).replace(
    /[&<>"']/g,
    (char) => `&#${char.charCodeAt(0)};`,
  );

const bold = (text: string): string => `<b>${escaped(text)}</b>`;

const fold = (summary: string, body: string, open = false): string =>
  `<details${open ? " open" : ""}><summary style="display:list-item;cursor:pointer">${summary}</summary>` +
  `<div style="margin-left:2ch">${body}</div></details>`;

const more = (count: number, what = ""): string =>
  count > MOST_ROWS ? `<div>... and ${count - MOST_ROWS} more${what}</div>` : "";

function section<T>(
  title: string,
  entries: readonly T[],
  row: (entry: T) => string,
  open = entries.length <= 15,
): string {
  const rows = entries.slice(0, MOST_ROWS).map(row).join("") + more(entries.length);
  return rows && fold(`${title} (${entries.length})`, rows, open);
}

const attrsHtml = (attrs: Attrs): string =>
  section(
    "Attributes",
    Object.entries(attrs),
    ([name, value]) =>
      `<div>${bold(name)}: ${escaped(typeof value === "string" ? value : show(value))}</div>`,
  );

function contents(frame: Frame): string {
  const rows = (title: string, variables: Variables): string =>
    section(title, [...variables], ([name, v]) => {
      const label = name.padEnd(12);
      const type = `${`(${v.dims.join(", ")})`.padEnd(12)} ${dtypeText(v).padEnd(8)}`;
      return fold(
        `${frame.labelsOf(name) ? bold(label) : escaped(label)} ${escaped(`${type} ${valuesInline(v, 48)}`)}`,
        `<div>${escaped(valuesBlock(v))}</div>${attrsHtml(v.attrs)}`,
      );
    });
  const coords = rows("Coordinates", frame.coords);
  if (!frame.isArray)
    return coords + rows("Data variables", frame.dataVars) + attrsHtml(frame.attrs);
  const { variable } = frame;
  return fold("Values", escaped(valuesBlock(variable)), true) + coords + attrsHtml(variable.attrs);
}

const heading = (kind: string, name: string | undefined, about: string): string =>
  `${bold(kind)} ${escaped(`${name === undefined ? "" : show(name)} ${about === "()" ? "" : about}`.trim())}`;

/** The classes ask MathJax 2 and 3, which notebooks run over all output, to leave the text alone. */
const view = (summary: string, body: string): string =>
  `<div class="dimwise tex2jax_ignore mathjax_ignore" style="font:13px/1.5 monospace;white-space:pre-wrap">${fold(summary, body, true)}</div>`;

export function frameHtml(frame: Frame): string {
  const summary = frame.isArray
    ? heading("DataArray", frame.name, `${sizesText(frame)} ${dtypeText(frame.variable)},`)
    : heading("Dataset", undefined, sizesText(frame));
  return view(`${summary} ${sizeText(frame)}`, contents(frame));
}

/** Each coordinate shows once, at the node that owns it. Groups start folded. */
export function treeHtml(nodes: Nodes, name: string | undefined): string {
  const own = [...ownNodes(nodes)].slice(0, MOST_ROWS);
  const body = (path: string, frame: Frame): string =>
    contents(frame) +
    own
      .filter(([child]) => child !== "/" && parentPath(child) === path)
      .map(([child, below]) =>
        fold(heading("Group", baseName(child), sizesText(below)), body(child, below)),
      )
      .join("");
  const root = nodes.get("/") as Frame;
  return view(
    heading("DataTree", name, sizesText(root)),
    body("/", root) + more(nodes.size, " groups"),
  );
}
