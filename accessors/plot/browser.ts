// The entry "dimwise/plot" outside Node. It needs only Observable Plot and the page's own document.
import {
  axisX,
  axisY,
  dot,
  frame,
  gridX,
  gridY,
  image,
  line,
  plot,
  rect,
  scale,
  text,
} from "@observablehq/plot";
import { registerPlot } from "./accessor.js";

export type * from "./types.js";

function canvasOf(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  // A canvas that is only ever read back is quicker off the GPU.
  return canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
}

async function toPng(svg: string, zoom: number): Promise<string> {
  const picture = Object.assign(new Image(), { src: svg });
  await picture.decode();
  const context = canvasOf(picture.width * zoom, picture.height * zoom);
  context.drawImage(picture, 0, 0, context.canvas.width, context.canvas.height);
  return context.canvas.toDataURL();
}

registerPlot({
  // Naming the parts lets a bundler drop the rest.
  Plot: { axisX, axisY, dot, frame, gridX, gridY, image, line, plot, rect, scale, text },
  get document() {
    return document;
  },
  embed({ width, height, data }) {
    const context = canvasOf(width, height);
    context.putImageData(new ImageData(data, width, height), 0, 0);
    return context.canvas.toDataURL();
  },
  async save(figure, path, format, zoom) {
    const markup = new XMLSerializer().serializeToString(figure);
    const svg = `data:image/svg+xml,${encodeURIComponent(markup)}`;
    const href = format === "svg" ? svg : await toPng(svg, zoom);
    Object.assign(document.createElement("a"), { href, download: String(path) }).click();
  },
});
