import { type DataArray, dataArray, dataset } from "dimwise";
import { threads } from "dimwise/parallel";

const x = dataArray([[1, 2]], { dims: ["time", "x"] });

x.chunk({ time: 1, x: "auto" }) satisfies DataArray<"time" | "x", "float64">;
x.chunk().mean("x").compute({ executor: threads() }) satisfies Promise<DataArray<"time">>;
(await dataset({ x2: x }).chunk(1).compute()).get("x2") satisfies DataArray<"time" | "x">;

// @ts-expect-error a misspelt dimension
x.chunk({ tiem: 1 });
// @ts-expect-error an executor is made by calling threads
void x.compute({ executor: threads });
