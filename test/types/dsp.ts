import { bandpass, type DataArray, dataArray, type Dataset, dataset, type DataTree } from "dimwise";
import { designFilter, findPeaks, type Labelled, lowpass, streamingFilter } from "dimwise";

declare const counts: DataArray<"time" | "x", "int16">;
declare const audio: DataArray<"time", "float32">;
declare const opened: Dataset;
declare const tree: DataTree;
declare const any: Labelled;
const ds = dataset({ v: counts, note: ["time", ["a"]] });

// Dimensions are kept, and integers become float64.
counts.dsp.lowpass(0.2, { dim: "time" }) satisfies DataArray<"time" | "x", "float64">;
audio.dsp.resamplePoly(48000).dsp.decimate(2) satisfies DataArray<"time", "float32">;
bandpass(counts, ["2 days", "5 days"]) satisfies DataArray<"time" | "x", "float64">;
ds.dsp.detrend().get("note") satisfies DataArray<"time", "string">;
ds.pipe(lowpass, 0.2, { order: 2 }).get("v") satisfies DataArray<"time" | "x">;
ds.apply(lowpass, 0.2).mean("x");
opened.dsp.savgol(5, { dim: "anything" }) satisfies Dataset;
tree.dsp.notch(50) satisfies DataTree;
any.dsp.medfilt(3) satisfies Labelled;

// The accessor leaves the containers covariant.
counts satisfies DataArray;
ds satisfies Dataset;

// @ts-expect-error misspelt
counts.dsp.lowpass(0.2, { dim: "tiem" });
// @ts-expect-error misspelt, through pipe
ds.pipe(lowpass, 0.2, { dim: "tiem" });
// @ts-expect-error already reduced
counts.mean("x").dsp.regularize({ dim: "x" });
// @ts-expect-error not integers any more
counts.dsp.lowpass(0.2) satisfies DataArray<"time" | "x", "int16">;
// @ts-expect-error a band has edges
audio.dsp.bandpass(3);
// @ts-expect-error no such design
audio.dsp.lowpass(3, { design: "chebyshev" });

const filter = designFilter({ sampleRate: 250 }, "bandpass", [8, 12]);
filter.response().get("gain") satisfies DataArray<"frequency", "float64">;
audio.dsp.filter(audio.dsp.designFilter("lowpass", 40)) satisfies DataArray<"time", "float32">;
audio.dsp.filter({ taps: Float64Array.of(1, 1) }, { zeroPhase: false });

streamingFilter(filter).push([1, 2]) satisfies Float64Array;
streamingFilter(filter).push(dataArray([1], { dims: "t" })) satisfies DataArray<"t", "float64">;

findPeaks(ds, { height: [1, null], distance: "1 s" }).get("height") satisfies DataArray<"peak">;
// @ts-expect-error the input's dimensions are coordinates now
audio.dsp.findPeaks().mean("time");
