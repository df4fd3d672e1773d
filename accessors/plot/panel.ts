// The one place that calls on Observable Plot to render.
import type { Markish, ScaleOptions } from "@observablehq/plot";
import type { Host } from "./host.js";
import { captionOf } from "./quantity.js";
import type { Ruler } from "./ruler.js";
import { fit } from "./text.js";

export const SVG = "http://www.w3.org/2000/svg";

/** A side of a panel: an axis, or just a length in pixels. */
type Side = Ruler | { readonly length: number };

function scaleOf(side: Side): ScaleOptions {
  if (!("ticks" in side)) return { axis: null };
  const { low, high, log, reversed } = side;
  return { type: log ? "log" : "linear", domain: reversed ? [high, low] : [low, high], axis: null };
}

/** A group whose frame has its top left corner at the origin. Axes and titles lie outside that. */
export function drawPanel({ Plot, document }: Host, x: Side, y: Side, marks: Markish[]): Element {
  const size = { width: x.length, height: y.length, margin: 0 };
  const svg = Plot.plot({ document, ...size, x: scaleOf(x), y: scaleOf(y), marks });
  const group = document.createElementNS(SVG, "g");
  // Plot's style sheet would be refused by a strict content security policy, and nothing needs it.
  group.append(...Array.from(svg.children).filter(({ localName }) => localName !== "style"));
  return group;
}

type Anchor = "bottom" | "left" | "right";

export function axisOf({ Plot }: Host, { ticks }: Ruler, anchor: Anchor): Markish {
  const values = ticks.map(({ value }) => value);
  const style = { text: (_: unknown, i: number) => ticks[i].text, tickSize: 4, label: null };
  return anchor === "bottom" ? Plot.axisX(values, style) : Plot.axisY(values, { ...style, anchor });
}

/** An axis's caption at a distance from the frame, centred on `span` pixels that start with this panel. */
export function captionAt(
  { Plot }: Host,
  { measure, length }: Ruler,
  anchor: Anchor,
  distance: number,
  span = length,
): Markish {
  const shift = (span - length) / 2;
  const placing =
    anchor === "bottom"
      ? { dx: shift, dy: distance }
      : { dx: anchor === "left" ? -distance : distance, dy: shift, rotate: -90 };
  const caption = fit(captionOf(measure), span + 60);
  return Plot.text(caption ? [caption] : [], {
    frameAnchor: anchor,
    textAnchor: "middle",
    lineAnchor: "middle",
    ...placing,
  });
}

export function gridOf({ Plot }: Host, x: Ruler, y: Ruler): Markish {
  const values = ({ ticks }: Ruler): number[] => ticks.map(({ value }) => value);
  return [Plot.gridX(values(x)), Plot.gridY(values(y))];
}
