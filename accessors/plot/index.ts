// The entry "dimwise/plot" in Node. Each optional package loads when it is first needed.
import { writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { DimwiseError } from "dimwise/core";
import { requireOptional } from "dimwise/kit";
import { registerPlot } from "./accessor.js";
import type { Host } from "./host.js";
import { FONT } from "./text.js";

export type * from "./types.js";

interface Packages {
  "@observablehq/plot": Host["Plot"];
  linkedom: { DOMParser: typeof DOMParser };
  "fast-png": typeof import("fast-png");
  "@resvg/resvg-js": typeof import("@resvg/resvg-js");
}

/** Drawing is synchronous, so these are required rather than imported. */
const load = <Name extends keyof Packages>(name: Name): Packages[Name] =>
  createRequire(import.meta.url)(name) as Packages[Name];

/** Named together, so that one install is enough. */
const forDrawing = <Name extends keyof Packages>(name: Name): Packages[Name] =>
  requireOptional("Plotting in Node", "@observablehq/plot linkedom fast-png", () => load(name));

let hasFont = false;

function toPng(svg: string, scale: number): Uint8Array {
  const name = "@resvg/resvg-js";
  const { Resvg } = requireOptional("Saving a plot as PNG", name, () => load(name));
  // Without a font, resvg leaves out all text and says nothing.
  const probe = `<svg xmlns="http://www.w3.org/2000/svg"><text font-family="${FONT}">x</text></svg>`;
  hasFont ||= new Resvg(probe).getBBox() !== undefined;
  if (!hasFont) {
    const message = "Saving a plot as PNG needs a font, but the system has none.";
    const advice = "Install one (on Debian, fonts-dejavu-core), or save as SVG.";
    throw new DimwiseError("MISSING_DEPENDENCY", `${message} ${advice}`);
  }
  return new Resvg(svg, { fitTo: { mode: "zoom", value: scale } }).render().asPng();
}

registerPlot({
  get Plot() {
    return forDrawing("@observablehq/plot");
  },
  get document() {
    if (typeof document === "object") return document;
    return new (forDrawing("linkedom").DOMParser)().parseFromString("<svg/>", "image/svg+xml");
  },
  embed(pixels) {
    const png = forDrawing("fast-png").encode(pixels);
    return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
  },
  async save({ outerHTML }, path, format, scale) {
    await writeFile(path, format === "svg" ? outerHTML : toPng(outerHTML, scale));
  },
});
