// The results of `npm start` as one figure: a Dataset gets a chart for each of its variables.
import { concat, type DataArray, dataset, DimwiseError } from "dimwise";
import type { PlotElement } from "dimwise/plot";
import "dimwise/plot";
import type { Findings } from "./samples.js";

const described = (x: DataArray, long_name: string, units: string): DataArray =>
  x.assignAttrs({ long_name, units });

export function drawSamples({
  hourly,
  smooth,
  spectrum,
  precip,
  sums,
}: Findings["arrays"]): PlotElement {
  const both = concat([hourly, smooth], "series").assignCoords({ series: ["hourly", "lowpass"] });
  return dataset({
    temperature: described(both, "temperature in Seattle", "°C"),
    spectrum: described(spectrum, "its spectrum", "°C^2 day"),
    precip: described(precip, "precipitation in 2016", "mm"),
    sums: described(sums, "its weighted sum over lat", "mm"),
  }).plot({
    hue: "series",
    colWrap: 2,
    width: 960,
    height: 420,
    vmin: 0,
    vmax: 4000,
    cmap: "YlGnBu",
  });
}

/** Gives the path. A PNG needs a font, which a bare server may lack; an SVG does not. */
export async function saveFigure(figure: PlotElement): Promise<string> {
  try {
    await figure.save("start.png", { scale: 1 });
    return "start.png";
  } catch (error) {
    if (!(error instanceof DimwiseError) || error.code !== "MISSING_DEPENDENCY") throw error;
    await figure.save("start.svg");
    return "start.svg";
  }
}
