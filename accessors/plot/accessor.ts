import { registerAccessor } from "dimwise/core";
import type { Node } from "dimwise/kit";
import type { Host } from "./host.js";
import { plot } from "./plot.js";

export function registerPlot(host: Host): void {
  const accessor = (owner: Node): unknown =>
    Object.assign((options?: unknown) => plot(host, owner, undefined, options), {
      owner,
      line: (options?: unknown) => plot(host, owner, "line", options),
      heatmap: (options?: unknown) => plot(host, owner, "heatmap", options),
      histogram: (options?: unknown) => plot(host, owner, "histogram", options),
    });
  registerAccessor("plot", accessor, { on: ["DataArray", "Dataset"] });
}
