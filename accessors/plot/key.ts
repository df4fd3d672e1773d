// What the colours mean: a legend of a few, or a bar of many.
import type { Subject } from "./chart.js";
import { PALETTE, type Ramp, rampOf } from "./colours.js";
import { requireAtMost, strideOf } from "./facets.js";
import type { Host } from "./host.js";
import { axisOf, captionAt, drawPanel } from "./panel.js";
import { captionOf, coordOf, extentOf, labelsOf, labelText } from "./quantity.js";
import { paint } from "./raster.js";
import { placeOn, rulerOf, type Span, widen } from "./ruler.js";
import { fit, widthOf } from "./text.js";

const MAX_HUES = 1000;
const BAR = 12;
const ROW = 16;

/** Draws a key beside panels of this height, with its top left corner at the origin. */
export type Key = (height: number) => Element;

/** The room for a colour bar, whose ticks are not known until the panels are drawn. */
export const barWidth = ({ calendar, categories }: Span["measure"]): number =>
  (calendar ?? categories) ? 170 : 90;

/** `beyond` says whether there are values below and above the span, which a pointed end shows. */
export function colourBar(host: Host, span: Span, ramp: Ramp, beyond = [false, false]): Key {
  return (height) => {
    const { Plot } = host;
    const y = rulerOf(span, height, false);
    const places = new Float64Array(BAR * height).map(
      (_, i) => 1 - (Math.floor(i / BAR) + 0.5) / height,
    );
    const tips = (["bottom", "top"] as const).map((frameAnchor, end) =>
      Plot.dot(beyond[end] ? [0] : [], {
        frameAnchor,
        symbol: "triangle",
        r: 4.45,
        rotate: end ? 0 : 180,
        dy: end ? -3.4 : 3.4,
        fill: `rgb(${ramp(end).join()})`,
      }),
    );
    const distance = widthOf(y.ticks.map(({ text }) => text)) + 22;
    const axis = [axisOf(host, y, "right"), captionAt(host, y, "right", distance)];
    return drawPanel(host, { length: BAR }, y, [tips, paint(host, places, ramp, BAR), axis]);
  };
}

function legend(host: Host, title: string, names: readonly string[]): Key {
  const { Plot } = host;
  const left = { frameAnchor: "top-left", lineAnchor: "middle" } as const;
  return (height) => {
    const dy = (i: number): number =>
      6 + (i + 1) * Math.min(ROW, (height + 30) / (names.length + 1));
    return drawPanel(host, { length: BAR }, { length: height }, [
      Plot.text([title], { ...left, dy: 6, fontWeight: "bold" }),
      names.map((name, i) => [
        Plot.dot([0], { ...left, dx: 5, dy: dy(i), symbol: "square", r: 5, fill: PALETTE[i] }),
        Plot.text([name], { ...left, dx: 16, dy: dy(i) }),
      ]),
    ]);
  };
}

/** The colour of each part along `hue`, and the key to them. */
export interface Hues {
  readonly series: readonly { readonly colour: string; readonly offset: number }[];
  readonly key: Key | undefined;
  readonly keyWidth: number;
}

export function huesOf({ op, host, array, roles: { hue } }: Subject): Hues {
  if (hue === undefined)
    return { series: [{ colour: PALETTE[0], offset: 0 }], key: undefined, keyWidth: 0 };
  requireAtMost(op, array.sizes[hue], MAX_HUES, "colours");
  const measure = labelsOf(array, hue);
  const labels = Array.from(measure.values);
  const seriesOf = (colours: readonly string[]): Hues["series"] =>
    colours.map((colour, i) => ({ colour, offset: i * strideOf(array, hue) }));

  if (labels.length <= PALETTE.length) {
    const coord = coordOf(array, hue);
    const title = fit(coord?.dtype === "timedelta" ? measure.name : captionOf(measure), 140);
    const names = labels.map((_, i) => fit(labelText(coord, i), 160));
    const keyWidth = Math.max(widthOf([title]) + 24, widthOf(names) + 34);
    return {
      series: seriesOf(PALETTE.slice(0, labels.length)),
      key: legend(host, title, names),
      keyWidth,
    };
  }
  const [low, high] = widen(measure, extentOf([labels]), false);
  const span = { measure, low, high, log: false, reversed: false };
  const [place, ramp] = [placeOn(span), rampOf(op, host, "viridis")];
  const colours = labels.map((label) =>
    Number.isNaN(label) ? "grey" : `rgb(${ramp(place(label)).join()})`,
  );
  return {
    series: seriesOf(colours),
    key: colourBar(host, span, ramp),
    keyWidth: barWidth(measure),
  };
}
