// A prediction ensemble is an ordinary DataTree, so every verb already acts on the whole of it.
// The toolkit adds only what its field needs.
import {
  type Accessor,
  type Dataset,
  datasetSchema,
  type DataTree,
  DimwiseError,
  registerAccessor,
  treeSchema,
} from "dimwise";
import * as z from "zod";
import { atValidTime, METRICS } from "./scores.js";

const KINDS = ["hindcast", "perfect model"] as const;
const Forecasts = datasetSchema({ coords: { init: {}, lead: {} } });
const Series = datasetSchema({ coords: { time: {} } });

/** The kind lives in attrs, which every verb keeps. An accessor's own state would be left behind. */
export const Ensemble = treeSchema({
  nodes: { hindcast: {} },
  attrs: z.object({ kind: z.enum(KINDS) }),
});

/** Starts an ensemble from forecasts along `init`, `lead` and `member`. */
export function predictionEnsemble(
  hindcast: Dataset,
  kind: (typeof KINDS)[number] = "hindcast",
): DataTree {
  return Ensemble.create({ hindcast: Forecasts.parse(hindcast) }, { attrs: { kind } });
}

const memberMean = (ds: Dataset): Dataset => ("member" in ds.sizes ? ds.mean("member") : ds);

class EnsembleAccessor {
  constructor(readonly owner: DataTree) {}

  /** The ensemble with observations along `time`, in the units of `init + lead`. */
  addObservations(observations: Dataset): DataTree {
    return this.owner.set("observations", Series.parse(observations));
  }

  /** The ensemble with a run that was not initialised, along `time`, as a baseline. */
  addUninitialized(run: Dataset): DataTree {
    return this.owner.set("uninitialized", Series.parse(run));
  }

  summary(): string {
    const parts = Object.entries(this.owner.children).map(([name, node]) => {
      const sizes = Object.entries(node.sizes).map(([dim, size]) => `${dim}: ${size}`);
      return `  ${name}: ${Object.keys(node.dataVars).join(", ")} (${sizes.join(", ")})`;
    });
    return [`A ${String(this.owner.attrs.kind)} ensemble`, ...parts].join("\n");
  }

  /**
   * Scores the ensemble mean at each lead. A hindcast meets the observations at `init + lead`. In a
   * perfect model each member in turn is the truth for the mean of the others.
   */
  score(metric: keyof typeof METRICS, of: "hindcast" | "uninitialized" = "hindcast"): Dataset {
    const selected = Forecasts.parse(this.#part("hindcast"));
    const hindcast = "lead" in selected.sizes ? selected : selected.expandDims("lead");
    const atLeads = (name: string): Dataset =>
      atValidTime(memberMean(Series.parse(this.#part(name))), hindcast);
    const baseline = of === "uninitialized" ? atLeads(of) : undefined;
    if (this.owner.attrs.kind === "hindcast") {
      return METRICS[metric](baseline ?? memberMean(hindcast), atLeads("observations"), ["init"]);
    }
    const others = hindcast
      .sum("member")
      .subtract(hindcast)
      .divide(hindcast.count("member").subtract(1));
    return METRICS[metric](baseline ?? others, hindcast, ["init", "member"]);
  }

  #part(name: string): Dataset {
    if (this.owner.has(name)) return this.owner.getNode(name).toDataset();
    throw new DimwiseError(
      "UNKNOWN_NAME",
      `score: the ensemble has no ${name} part. Add it first.`,
    );
  }
}

registerAccessor("ensemble", EnsembleAccessor, { on: "DataTree", schema: Ensemble });

declare module "dimwise" {
  interface DataTree {
    readonly ensemble: Accessor<this, EnsembleAccessor>;
  }
}
