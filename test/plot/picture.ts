// Reads a plot as a reader would: by its frames, ticks, lines and pixels.
import { dataArray } from "dimwise";
import "dimwise/plot";
import { decode } from "fast-png";

export const range = (length, fn = (i) => i) => Array.from({ length }, (_, i) => fn(i));

export const grid = (dims, [rows, columns], fn, options = {}) =>
  dataArray(
    range(rows, (i) => range(columns, (j) => fn(i, j))),
    { dims, ...options },
  );

export const textsOf = (element) =>
  [...element.querySelectorAll("text")].map((text) => text.textContent);

const marks = (element, label) => [
  ...element.querySelectorAll(`[aria-label="${label}"] :not(g, tspan)`),
];

/** Ticks from left to right or from bottom to top, each with its pixel. */
function ticks(element, axis) {
  return marks(element, `${axis}-axis tick label`)
    .map((text) => ({
      text:
        text.children.length > 0
          ? [...text.children].map((line) => line.textContent).join(" ")
          : text.textContent,
      pixel: +/\((.*),(.*)\)/.exec(text.getAttribute("transform"))[axis === "x" ? 1 : 2],
    }))
    .sort((a, b) => (axis === "x" ? a.pixel - b.pixel : b.pixel - a.pixel));
}

/** A linear axis, from the numbers written at its first and last ticks. */
function reader(list) {
  const [a, b] = [list[0], list.at(-1)].map((tick) => ({
    ...tick,
    value: +tick?.text.replace("−", "-"),
  }));
  return {
    value: (pixel) => a.value + ((pixel - a.pixel) * (b.value - a.value)) / (b.pixel - a.pixel),
    pixel: (value) => a.pixel + ((value - a.value) * (b.pixel - a.pixel)) / (b.value - a.value),
  };
}

function read(element) {
  const [xTicks, yTicks] = [ticks(element, "x"), ticks(element, "y")];
  const [x, y] = [reader(xTicks), reader(yTicks)];
  const point = (px, py) => [x.value(+px), y.value(+py)];
  const image = element.querySelector("image");
  const png = image && decode(Buffer.from(image.getAttribute("href").split(",")[1], "base64"));
  const colourAt = (px, py) => {
    const at = 4 * (Math.floor(py) * png.width + Math.floor(px));
    return png.data[at + 3]
      ? `#${Buffer.from(png.data.subarray(at, at + 3)).toString("hex")}`
      : "clear";
  };
  return {
    texts: textsOf(element),
    xTicks: xTicks.map(({ text }) => text),
    yTicks: yTicks.map(({ text }) => text),

    /** Each line as its unbroken pieces, each a list of [x, y]. */
    lines: marks(element, "line").map((path) =>
      path
        .getAttribute("d")
        .split("M")
        .slice(1)
        .map((piece) =>
          piece
            .replace("Z", "")
            .split("L")
            .map((pair) => point(...pair.split(","))),
        ),
    ),
    dots: marks(element, "dot").map((dot) => point(dot.getAttribute("cx"), dot.getAttribute("cy"))),
    bars: marks(element, "rect").map((bar) => Math.round(y.value(+bar.getAttribute("y")))),
    png,
    colourAt,
    colour: (at, up) => colourAt(x.pixel(at), y.pixel(up)),
  };
}

const isPanel = (group) => group.querySelector("[aria-label=frame][stroke]");

export const panelsOf = (figure) => [...figure.children].filter(isPanel).map(read);
export const panelOf = (figure) => panelsOf(figure)[0];
/** The legend or colour bar of the last chart. */
export const keyOf = (figure) => read(figure.lastElementChild);
