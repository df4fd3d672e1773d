// Lays out charts, their panels and their keys in one SVG element.
import { DimwiseError } from "dimwise/core";
import type { Chart, Subject } from "./chart.js";
import type { Host } from "./host.js";
import { MAX_PIXELS, type Options } from "./options.js";
import { axisOf, captionAt, drawPanel, SVG } from "./panel.js";
import { type Ruler, rulerOf } from "./ruler.js";
import { fit, FONT, FONT_SIZE, widthOf } from "./text.js";

const TITLE = 24;
/** Above a panel, for its title. */
const HEADING = 22;
const BETWEEN = 22;
const SMALLEST = 20;

export interface Drawing {
  readonly subject: Subject;
  readonly chart: Chart;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

interface Box extends Size {
  readonly left: number;
  readonly top: number;
}

function moved(element: Element, left: number, top: number): Element {
  element.setAttribute("transform", `translate(${left},${top})`);
  return element;
}

/** The length of each of several panels that share some room. */
function share(
  op: string,
  side: "width" | "height",
  room: number,
  count: number,
  gap: number,
): number {
  const length = Math.floor((room - gap * (count - 1)) / count);
  if (length >= SMALLEST) return length;
  const message = `${op}: the ${side} leaves a panel ${Math.max(0, length)} pixels, but it needs ${SMALLEST}.`;
  throw new DimwiseError(
    "INVALID_OPTION",
    `${message} Give a greater ${side}, or draw fewer panels.`,
  );
}

/** A chart's upright axis, and the room that it needs on each side of its panels. */
interface Fitted extends Drawing {
  readonly y: Ruler;
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

function fitChart({ subject, chart }: Drawing, { width, height }: Size): Fitted {
  const { rows, columns, panels } = subject.facets;
  const top = panels[0].title ? HEADING : 14;
  // Times of day have their date on a second line.
  const { ticks } = rulerOf(chart.x, width / columns, true);
  const bottom = ticks.some(({ text }) => text.includes("\n")) ? 52 : 42;
  const y = rulerOf(
    chart.y,
    share(subject.op, "height", height - top - bottom, rows, HEADING + 4),
    false,
  );
  const left = Math.max(60, widthOf(y.ticks.map(({ text }) => text)) + 32);
  return { subject, chart, y, top, bottom, left, right: Math.max(30, chart.keyWidth) };
}

function drawChart({ subject, chart, y, top, bottom, left, right }: Fitted, box: Box): Element[] {
  const { op, host, facets } = subject;
  const { Plot } = host;
  const { rows, columns } = facets;
  const x = rulerOf(chart.x, share(op, "width", box.width - left - right, columns, BETWEEN), true);
  const [stepX, stepY] = [x.length + BETWEEN, y.length + HEADING + 4];

  const [width, height] = [(columns - 1) * stepX + x.length, (rows - 1) * stepY + y.length];
  // In narrow panels the labels matter more than the names of their dimensions.
  const terse = widthOf(facets.panels.map(({ title }) => title)) > stepX;

  const { panels, key } = chart.draw(x, y);
  const parts = panels.map((marks, i) => {
    const [row, column] = [Math.floor(i / columns), i % columns];
    const title = fit(facets.panels[i][terse ? "labels" : "title"], stepX);
    const panel = drawPanel(host, x, y, [
      marks.length > 0 ? marks : Plot.text(["no data"], { frameAnchor: "middle", fill: "#777" }),
      Plot.frame({ stroke: "#999" }),
      column === 0 ? axisOf(host, y, "left") : null,
      i === 0 ? captionAt(host, y, "left", left - 12, height) : null,
      i + columns >= panels.length ? axisOf(host, x, "bottom") : null,
      i === (rows - 1) * columns ? captionAt(host, x, "bottom", bottom - 11, width) : null,
      title ? Plot.text([title], { frameAnchor: "top", lineAnchor: "bottom", dy: -5 }) : null,
    ]);
    return moved(panel, box.left + left + column * stepX, box.top + top + row * stepY);
  });
  if (!key) return parts;
  return [...parts, moved(key(height), box.left + left + width + 14, box.top + top)];
}

/** The charts in a grid of `across` columns. */
export function drawFigure(
  host: Host,
  drawings: readonly Drawing[],
  across: number,
  title: string,
  options: Options,
): SVGSVGElement {
  const most = (of: (drawing: Drawing) => number): number => Math.max(...drawings.map(of));
  const down = Math.ceil(drawings.length / across);
  const [rows, columns] = [
    most(({ subject }) => subject.facets.rows),
    most(({ subject }) => subject.facets.columns),
  ];
  const keyWidth = most(({ chart }) => chart.keyWidth);
  const top = title ? TITLE : 0;
  const single = down * rows * across * columns === 1;
  const width =
    options.width ?? Math.min(MAX_PIXELS, Math.max(720, across * (100 + keyWidth + columns * 180)));
  const height = options.height ?? top + (single ? 360 : down * (60 + rows * 170));

  const svg = host.document.createElementNS(SVG, "svg");
  const attributes = {
    xmlns: SVG,
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    color: "#222",
    fill: "currentColor",
    "font-family": FONT,
    "font-size": FONT_SIZE,
    "text-anchor": "middle",
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  Object.assign(svg.style, { maxWidth: "100%", height: "auto" });

  const { Plot } = host;
  const heading = { frameAnchor: "top", dy: 9, fontSize: 13, fontWeight: "bold" } as const;
  svg.append(
    drawPanel(host, { length: width }, { length: height }, [
      Plot.frame({ fill: "white" }),
      title ? Plot.text([fit(title, 0.8 * width)], heading) : null,
    ]),
  );
  const cell = { width: Math.floor(width / across), height: Math.floor((height - top) / down) };
  const fitted = drawings.map((drawing) => fitChart(drawing, cell));
  fitted.forEach((each, i) => {
    // Charts above one another get equal margins, so that they line up.
    const stack = fitted.filter((_, j) => j % across === i % across);
    const [left, right] = (["left", "right"] as const).map((side) =>
      Math.max(...stack.map((other) => other[side])),
    );
    const box = {
      ...cell,
      left: (i % across) * cell.width,
      top: top + Math.floor(i / across) * cell.height,
    };
    svg.append(...drawChart({ ...each, left, right }, box));
  });
  return svg;
}
