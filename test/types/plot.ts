import { type DataArray, dataArray, dataset } from "dimwise";
import type { PlotElement } from "dimwise/plot";
import "dimwise/plot";

const x = dataArray([[1, 2]], { dims: ["time", "station"] });
const ds = dataset({ x });

document.body.append(x.plot({ hue: "station" }), ds.plot.heatmap({ x: "time" }));
ds.plot({ col: "station" }) satisfies PlotElement;
x.plot.histogram({ row: "time", bins: 3 }).save("out.png") satisfies Promise<void>;
(x as DataArray).plot.line({ hue: "anything" });

// @ts-expect-error: a misspelt dimension
x.plot({ hue: "staton" });
// @ts-expect-error: a dimension that was reduced
ds.mean("station").plot.line({ row: "station" });
// @ts-expect-error: a line has no colour bar
x.plot.line({ cmap: "magma" });
