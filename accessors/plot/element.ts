import { DimwiseError } from "dimwise/core";
import { defineOptions, is, show } from "dimwise/kit";
import type { FileFormat, Host } from "./host.js";
import type { PlotElement, SavePlotOptions } from "./types.js";

const readOptions = defineOptions(() => ({ scale: is.number().min(0.1).max(8).default(2) }));

function formatOf(path: unknown): FileFormat {
  const name = path instanceof URL ? path.pathname : path;
  const extension = typeof name === "string" && /\.(png|svg)$/i.exec(name);
  if (extension) return extension[1].toLowerCase() as FileFormat;
  const message = `save: a plot is saved to a path that ends in .png or .svg, but got ${show(path)}.`;
  throw new DimwiseError("INVALID_ARGUMENT", message);
}

/** Gives a figure `save`, and the hooks through which notebooks and consoles show it. */
export function toPlotElement(host: Host, svg: SVGSVGElement): PlotElement {
  const summary = `<Plot ${svg.getAttribute("width")} x ${svg.getAttribute("height")}>`;
  const bundle = (): object => ({ "image/svg+xml": svg.outerHTML, "text/plain": summary });
  return Object.assign(svg, {
    async save(path: string | URL, options?: SavePlotOptions) {
      await host.save(svg, path, formatOf(path), readOptions("save", options).scale);
    },
    [Symbol.for("Jupyter.display")]: bundle,
    _toMime: bundle,
    [Symbol.for("nodejs.util.inspect.custom")]: () => summary,
  });
}
