import { type DataArray, type Dataset, type DataTree, dataset } from "dimwise";
import { correlate, irfft, rfft, spectrogram, welch } from "dimwise";

declare const x: DataArray<"time" | "channel", "int16">;
declare const image: DataArray<"y" | "x", "float32">;
declare const line: DataArray<"depth", "float64">;
declare const z: DataArray<"time", "complex128">;
declare const file: Dataset;
declare const tree: DataTree;
const ds = dataset({ v: x });

// The chosen dimension gives way to frequency: the given one, else the only one, else time.
x.dsp.welch() satisfies DataArray<"frequency" | "channel", "float64">;
line.dsp.periodogram({ window: ["kaiser", 8] }) satisfies DataArray<"frequency", "float64">;
image.dsp.welch({ dim: "x" }) satisfies DataArray<"y" | "frequency", "float32">;
x.dsp.welch({ dim: "channel" }).mean("time");
x.dsp.bandPower([8, "100 ms"]) satisfies DataArray<"channel", "float64">;
z.dsp.welch() satisfies DataArray<"frequency", "float64">;
x.dsp.spectrogram().mean(["time", "frequency"]);
x.dsp.csd(z) satisfies DataArray<"frequency" | "channel", "complex128">;
x.dsp.correlate([1, 2]) satisfies DataArray<"lag" | "channel", "float32" | "float64">;
line.dsp.convolve([1, 2]) satisfies DataArray<"depth", "float64">;
ds.dsp.coherence(z).get("v").mean(["frequency", "channel"]);
ds.dsp.stft().dsp.istft().mean("time");
x.dsp.hilbert().dsp.angle().dsp.unwrap() satisfies DataArray<"time" | "channel", "float64">;
image.dsp.rfft({ dim: ["y", "x"] }) satisfies DataArray<
  "frequency_y" | "frequency_x",
  "complex128"
>;
image.dsp.fft({ dim: "y" }).mean(["frequency", "x"]);
irfft(rfft(x)).mean("time");
file.dsp.welch({ dim: "anything" }).mean("frequency");
tree.dsp.rfft().dsp.irfft() satisfies DataTree;

// The standalone functions keep their types through pipe and apply.
welch(x, { dim: "channel" }) satisfies DataArray<"time" | "frequency", "float64">;
x.pipe(welch).mean("frequency");
x.pipe(welch, { nperseg: 64 }).mean(["frequency", "channel"]);
x.pipe(welch, { dim: "channel" }).mean("time");
image.pipe(rfft, { dim: ["y", "x"] }).mean("frequency_x");
ds.pipe(spectrogram, { seglen: "2 s" }).mean("frequency");
ds.pipe(correlate, z).mean("lag");
ds.apply(welch, { nperseg: 64, dim: "time" }).mean("frequency");

// @ts-expect-error time has given way to frequency
x.dsp.welch().mean("time");
// @ts-expect-error there is no such dimension
x.dsp.welch({ dim: "tiem" });
// @ts-expect-error nor here
image.dsp.fft({ dim: ["y", "z"] });
// @ts-expect-error a Kaiser window needs its parameter
x.dsp.welch({ window: "kaiser" });
// @ts-expect-error a periodogram has no segments
x.dsp.periodogram({ nperseg: 8 });
// @ts-expect-error istft leaves no frequencies
x.dsp.stft().dsp.istft().mean("frequency");
// @ts-expect-error the mixture may be complex
line.dsp.convolve(z) satisfies DataArray<string, "float64">;
