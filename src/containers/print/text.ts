import { bytesOf } from "../../array/dtype.js";
import { show } from "../../errors/show.js";
import type { Attrs } from "../../labels/attrs.js";
import type { Nodes } from "../../labels/container.js";
import type { Frame, Variables } from "../../labels/frame.js";
import { parentPath, underPath } from "../../labels/path.js";
import { ownNodes } from "../../labels/tree.js";
import type { Variable } from "../../labels/variable.js";
import { isGregorian } from "../../time/calendar.js";
import { valuesBlock, valuesInline, WIDTH } from "./values.js";

/** The most rows in a section, and the most children of a node, that are printed. */
const MOST_ROWS = 30;
const MOST_CHILDREN = 12;

/** Text from a file, with control characters made harmless to a terminal and to the layout. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (char) => (char === "\n" ? "\\n" : " "));

const clip = (line: string): string =>
  line.length > WIDTH ? `${line.slice(0, WIDTH - 3)}...` : line;

/** The bytes that the variables would take in memory, such as "1.2 MB". */
export function sizeText({ dataVars, coords }: Frame): string {
  let bytes = 0;
  for (const v of [...dataVars.values(), ...coords.values()]) bytes += v.size * bytesOf(v.dtype);
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB", "TB", "PB"][power]}`;
}

export const sizesText = ({ sizes }: Frame): string =>
  `(${[...sizes].map(([dim, size]) => `${printable(dim)}: ${size}`).join(", ")})`;

export const dtypeText = ({ dtype, calendar }: Variable): string =>
  calendar && !isGregorian(calendar) ? `${dtype}[${calendar}]` : dtype;

function section<T>(title: string, entries: readonly T[], row: (entry: T) => string): string[] {
  if (entries.length === 0) return [];
  const more = entries.length > MOST_ROWS ? [`    ... and ${entries.length - MOST_ROWS} more`] : [];
  return [`${title}:`, ...entries.slice(0, MOST_ROWS).map(row), ...more];
}

const columnOf = (texts: readonly string[]): number =>
  Math.min(
    32,
    texts.reduce((most, text) => Math.max(most, text.length), 0),
  );

function attrLines(attrs: Attrs): string[] {
  const column = columnOf(Object.keys(attrs)) + 1;
  return section("Attributes", Object.entries(attrs), ([name, value]) =>
    clip(
      printable(
        `    ${`${name}:`.padEnd(column)} ${typeof value === "string" ? value : show(value)}`,
      ),
    ),
  );
}

/** The sections of a frame. `labelled` holds the dimensions that have a coordinate, here or above. */
function frameLines(frame: Frame, labelled: Frame = frame): string[] {
  const dataVars: Variables = frame.isArray ? new Map() : frame.dataVars;
  const all = [...frame.coords, ...dataVars];
  const dimsText = (v: Variable): string => (v.dims.length > 0 ? `(${v.dims.join(", ")})` : "");
  const nameColumn = columnOf(all.map(([name]) => name));
  const dimsColumn = columnOf(all.map(([, v]) => dimsText(v)));
  const row = ([name, v]: readonly [string, Variable]): string => {
    const mark = frame.labelsOf(name) ? "*" : " ";
    const lead = printable(
      `  ${mark} ${name.padEnd(nameColumn)}  ${dimsText(v).padEnd(dimsColumn)} ${dtypeText(v)} `,
    );
    return (lead + valuesInline(v, WIDTH - lead.length)).trimEnd();
  };
  const bare = [...frame.sizes.keys()].filter((dim) => !labelled.labelsOf(dim));
  return [
    ...section("Coordinates", [...frame.coords], row),
    ...(bare.length > 0 ? [printable(`Dimensions without coordinates: ${bare.join(", ")}`)] : []),
    ...section("Data variables", [...dataVars], row),
    ...attrLines(frame.isArray ? frame.variable.attrs : frame.attrs),
  ];
}

export function printFrame(frame: Frame): string {
  if (!frame.isArray) {
    return [
      `<Dataset> ${sizeText(frame)}`,
      `Dimensions: ${sizesText(frame)}`,
      ...frameLines(frame),
    ].join("\n");
  }
  const { name, variable } = frame;
  const title = `<DataArray ${name === undefined ? "" : `${show(name)} `}${sizesText(frame)}>`;
  return [
    `${title} ${dtypeText(variable)}, ${sizeText(frame)}`,
    valuesBlock(variable),
    ...frameLines(frame),
  ].join("\n");
}

/** A tree whose top node is at `base`. Each coordinate shows once, at the node that owns it. */
export function printTree(nodes: Nodes, base: string, name: string | undefined): string {
  const own = ownNodes(nodes);
  const children = new Map<string, string[]>();
  for (const path of nodes.keys()) {
    children.set(path, []);
    if (path !== "/") children.get(parentPath(path))?.push(path);
  }
  const lines = [name === undefined ? "<DataTree>" : `<DataTree ${show(name)}>`];
  const visit = (path: string, branch: string, indent: string): void => {
    const [frame, below] = [own.get(path) as Frame, children.get(path) ?? []];
    const dims = frame.sizes.size > 0 ? [`Dimensions: ${sizesText(frame)}`] : [];
    lines.push(`${branch}Group: ${printable(underPath(base, path))}`);
    for (const line of [...dims, ...frameLines(frame, nodes.get(path))]) {
      lines.push(`${indent}${below.length > 0 ? "│" : " "}   ${line}`);
    }
    below.slice(0, MOST_CHILDREN).forEach((child, i) => {
      const last = i === below.length - 1;
      visit(child, indent + (last ? "└── " : "├── "), indent + (last ? "    " : "│   "));
    });
    if (below.length > MOST_CHILDREN)
      lines.push(`${indent}└── ... and ${below.length - MOST_CHILDREN} more`);
  };
  visit("/", "", "");
  return lines.join("\n");
}
