import { type DataArray, type Dataset, dataset, type DataTree } from "dimwise";
import "../../examples/ensemble/index.js";
import { Calls, heterozygosity } from "../../examples/genetics/index.js";

declare const rows: number[][];
declare const tree: DataTree;
declare const w: DataArray;
const ds = dataset({ v: 1 });

// An accessor's methods compile unless the object is known not to conform.
declare const unknownFile: Dataset;
Calls.parse(unknownFile)
  .isel({ sample: [0] })
  .pipe(heterozygosity)
  .mean("variant");
unknownFile.genetics.heterozygosity().mean("variant");
tree.ensemble.score("rmse").mean("lead");
// @ts-expect-error it has no calls
ds.genetics.heterozygosity();
// @ts-expect-error its calls have lost a dimension
Calls.parse(unknownFile).isel({ sample: 0 }).genetics.heterozygosity();
// @ts-expect-error its calls have another dtype
dataset({ calls: [["variant", "sample", "ploidy"], [rows]] }).genetics.heterozygosity();
// @ts-expect-error the accessor is on Datasets alone
w.genetics;
