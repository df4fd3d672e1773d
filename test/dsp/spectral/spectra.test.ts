import { collectWarnings, failure } from "../../failure.js";
import { concat, dataArray, dataset, dataTree, slice, toDecibels, welch } from "dimwise";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { complexNoise, expectClose, noise, range, signal } from "./signals.js";

const tone = (n, rate, f, size = 1) =>
  signal(
    range(n, (i) => size * Math.cos((2 * Math.PI * f * i) / rate)),
    rate,
  );

describe("frequencies and times", () => {
  test("datetimes 10 ms apart give Hz", () => {
    const x = dataArray([1, 0, -1, 0], {
      dims: "time",
      coords: { time: range(4, (i) => new Date(10 * i)) },
    });
    const { frequency } = x.dsp.periodogram().coords;
    expect([frequency.values, frequency.attrs]).toEqual([[0, 25, 50], { units: "Hz" }]);
    expect(x.dsp.periodogram({ per: "ms" }).coords.frequency.values).toEqual([0, 0.025, 0.05]);
  });

  test("falling labels give positive frequencies", () => {
    const x = dataArray([1, 0, -1, 0], { dims: "time", coords: { time: [3, 2, 1, 0] } });
    expect(x.dsp.periodogram().coords.frequency.values).toEqual([0, 0.25, 0.5]);
    expectClose(x.dsp.periodogram(), [0, 2, 0]);
    expect(x.dsp.spectrogram({ nperseg: 2 }).coords.time.values).toEqual([2, 1, 0]);
  });

  test.each([4, 8])("segments are labelled at their centres, with nfft %i", (nfft) => {
    const power = signal([1, -1, 1, -1, 0, 0, 0, 0], 2, 100).dsp.spectrogram({ nperseg: 4, nfft });
    expect(power.dims).toEqual(["time", "frequency"]);
    expect(power.coords.time.values).toEqual([101, 102, 103]);
    expect(power.coords.time.attrs).toEqual({ units: "s" });
    expectClose(power.sel({ frequency: 1 }), [4 / 3, 1 / 12, 0]);
  });

  test("centres on a calendar keep it, and seglen is a duration", () => {
    const days = Float64Array.from(range(8, (i) => (57 + i) * 864e5));
    const time = dataArray(days, { dims: "time", calendar: "360_day" });
    const x = dataArray(noise(8), { dims: "time", coords: { time } });
    const centres = x.dsp.spectrogram({ seglen: "4 days" }).coords.time.values as string[];
    expect(centres.map((text) => text.slice(0, 10))).toEqual([
      "1970-02-30",
      "1970-03-02",
      "1970-03-04",
    ]);
    expect(failure(() => x.dsp.welch({ seglen: 4 })).message).toContain("duration");
  });

  test("with no labels, times count samples, or seconds at a given rate", () => {
    const x = dataArray(noise(8), { dims: "t" });
    expect(x.dsp.spectrogram({ nperseg: 4 }).coords.t.values).toEqual([2, 4, 6]);
    const { t } = x.dsp.spectrogram({ nperseg: 4, sampleRate: 2 }).coords;
    expect([t.values, t.attrs.units]).toEqual([[1, 2, 3], "s"]);
  });

  test("labels that float64 would round are refused", () => {
    const time = BigInt64Array.from(range(8), (i) => 2n ** 60n + BigInt(i));
    const x = dataArray(noise(8), { dims: "time", coords: { time } });
    expect(failure(() => x.dsp.spectrogram({ nperseg: 4 })).code).toBe("PRECISION_LOSS");
  });
});

describe("power", () => {
  test("a cosine has its density and its spectrum", () => {
    const x = tone(8, 8, 2, 3);
    expectClose(x.dsp.welch({ nperseg: 8 }), [0, 0.75, 3, 0.75, 0]);
    expectClose(x.dsp.welch({ nperseg: 8, scaling: "spectrum" }), [0, 1.125, 4.5, 1.125, 0]);
  });

  test("an odd length has no Nyquist bin", () => {
    expectClose(signal([1, 0, 0]).dsp.periodogram({ detrend: false }), [1 / 3, 2 / 3]);
  });

  test("Parseval: the density sums to the mean square", () => {
    const property = fc.property(fc.integer({ min: 2, max: 300 }), fc.boolean(), (n, complex) => {
      const x = complex ? complexNoise(n, n) : signal(noise(n, n), 7);
      const density = x.dsp.periodogram({ detrend: false, sampleRate: 7 });
      expectClose(density.sum().multiply(7 / n), x.abs().pow(2).mean());
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test.each([
    [{ nperseg: 64, noverlap: 13 }, 30_001],
    [{ nperseg: 1024, detrend: false }, 20_000],
    [{ nperseg: 30, noverlap: 0, scaling: "spectrum" }, 215],
  ])("each segment of a spectrogram with %j is its own periodogram", (options: any, n) => {
    const x: any = dataArray(noise(2 * n), { dims: ["time", "x"], shape: [n, 2] });
    const { nperseg, noverlap = nperseg / 2, ...rest } = options;
    const hop = nperseg - noverlap;
    const all = x.dsp.spectrogram(options);
    const each = range(Math.floor((n - nperseg) / hop) + 1, (k) =>
      x
        .isel({ time: slice(k * hop, k * hop + nperseg) })
        .dsp.periodogram({ ...rest, window: "hann" }),
    );
    expectClose(all, concat(each, "time"));
    expectClose(x.dsp.welch(options), concat(each, "time").mean("time"));
  });

  test("a band holds the power of the tones in it", () => {
    const x = tone(800, 100, 10, 3).add(tone(800, 100, 30));
    const power = x.dsp.bandPower([8, 12], { seglen: "2 s" });
    expectClose(power, [4.5]);
    expect([power.dims, power.attrs.units]).toEqual([[], "V^2"]);
    expectClose(x.dsp.bandPower(["25 ms", "50 ms"], { nperseg: 200 }), [0.5]);
    expectClose(x.dsp.bandPower([0, 50], { nperseg: 200 }), [5]);
  });

  test("a silent segment beside a loud one stays exactly silent", () => {
    const x = signal([...noise(64).map((v) => v * 1e150), ...range(64, () => 0)]);
    const power = x.dsp.spectrogram({ nperseg: 64, noverlap: 0 });
    expect(power.isel({ time: 1 }).max().item()).toBe(0);
  });

  test("a scaled copy is fully coherent, even where float32 could not hold its power", () => {
    const x = signal(noise(200)).multiply(1e-30).astype("float32");
    const ratio = x.dsp.coherence(x.multiply(-4), { nperseg: 16 });
    expect(ratio.dtype).toBe("float32");
    expectClose(
      ratio,
      range(9, () => 1),
    );
  });

  test("lombScargle finds a period in uneven days, and leaves out NaN", () => {
    const days = noise(60).map((v, i) => i + v / 2);
    const values = days.map((day) => 5 + Math.sin((2 * Math.PI * day) / 8));
    const coords = { time: days.map((day) => new Date(day * 864e5)) };
    const x = dataArray(values.with(7, NaN), { dims: "time", coords });
    const options = { per: "day", normalize: true, floatingMean: true };
    const share = x.dsp.lombScargle(["8 days", 0.3], options);
    expect(share.coords.frequency.values).toEqual([0.125, 0.3]);
    expect(share.data[0]).toBeCloseTo(1, 9);
    expectClose(share, x.dropna("time").dsp.lombScargle([0.125, 0.3], options));
  });
});

describe("units", () => {
  const x = signal(noise(32));
  const unitsOf = (result) => result.attrs.units;
  const nperseg = 8;

  test("are derived", () => {
    const speed = x.assignAttrs({ units: "m/s", source: "probe" });
    expect(unitsOf(x.dsp.welch({ nperseg }))).toBe("V^2/Hz");
    expect(unitsOf(x.dsp.spectrogram({ nperseg, scaling: "spectrum" }))).toBe("V^2");
    expect(speed.dsp.periodogram({ per: "day" }).attrs).toEqual({
      units: "(m/s)^2/(1/day)",
      source: "probe",
    });
    expect(unitsOf(x.dsp.csd(speed, { nperseg }))).toBe("V*(m/s)/Hz");
    expect(unitsOf(x.dsp.coherence(speed, { nperseg }))).toBe("1");
    expect(unitsOf(x.dsp.stft({ nperseg, scaling: "density" }))).toBe("V/Hz^0.5");
    expect(unitsOf(x.dsp.lombScargle([0.1]))).toBe("V^2");
  });

  test("are dropped where the axis has none", () => {
    const bare = x.assignCoords({ time: range(32) });
    expect(unitsOf(bare.dsp.periodogram())).toBeUndefined();
  });

  test("of decibels name their reference, and are not converted twice", () => {
    const level = x.dsp.welch({ nperseg }).dsp.toDecibels();
    expect(unitsOf(level)).toBe("dB re 1 V^2/Hz");
    expect(toDecibels(dataArray(100)).identical(dataArray(20, { attrs: { units: "dB" } }))).toBe(
      true,
    );
    expect(failure(() => level.dsp.toDecibels()).message).toContain("already");
    expect(failure(() => x.dsp.rfft().dsp.toDecibels()).message).toContain('"amplitude"');
  });
});

describe("containers", () => {
  const v = signal(noise(40)).multiply(dataArray([1, 2], { dims: "x" }));
  const ds: any = dataset({
    v,
    f: v.astype("float32"),
    h: ["x", [5, 6]],
    note: ["time", range(40, String)],
  });
  const options = { nperseg: 8 };

  test("accessor, pipe and apply agree, and other variables pass through", () => {
    const power = ds.dsp.welch(options);
    expect(Object.keys(power.dataVars)).toEqual(["v", "f", "h"]);
    expect(power.get("h").identical(ds.get("h"))).toBe(true);
    expect([power.get("v").dims, power.get("f").dtype]).toEqual([["frequency", "x"], "float32"]);
    expect(ds.pipe(welch, options).identical(power)).toBe(true);
    expect(ds.apply(welch, options).identical(power)).toBe(true);
  });

  test.each([
    ["spectrogram", options],
    ["periodogram"],
    ["csd", v.isel({ x: 0 }, { drop: true }), options],
    ["coherence", v.isel({ x: 0 }, { drop: true }).cos(), options],
    ["bandPower", [0.1, 0.4], options],
    ["lombScargle", [0.1, 0.2]],
    ["stft", options],
    ["rfft"],
    ["hilbert"],
    ["unwrap"],
    ["convolve", [1, 2]],
    ["correlate", v.isel({ x: 0, time: slice(0, 5) }, { drop: true })],
  ])("%s serves each node of a tree at its own rate", (name, ...args) => {
    const other = dataset({ h: ds.get("h") });
    const slow = ds.assignCoords({ time: range(40, (i) => 1.25 * i) });
    const alone = args[0]?.kind ? ds : slow;
    const tree: any = dataTree({ "/a": ds, "/b": alone, "/c": other });
    const result = tree.dsp[name](...args);
    for (const [path, node] of [
      ["a", ds],
      ["b", alone],
    ]) {
      for (const key of ["v", "f"]) {
        expect(result.get(`${path}/${key}`).identical(node.get(key).dsp[name](...args))).toBe(true);
      }
      expect(result.get(`${path}/h`).values).toEqual([5, 6]);
    }
    expect(result.get("c").toDataset().identical(other)).toBe(true);
  });

  test("a variable named frequency is never lost", () => {
    const mains = dataset({ frequency: v });
    expect(failure(() => mains.dsp.welch(options)).code).toBe("NAME_CONFLICT");
    expectClose(
      mains.dsp.bandPower([0, 0.5], options).get("frequency"),
      v.dsp.bandPower([0, 0.5], options),
    );
  });

  test("views give what their copies give, and no lanes give no spectra", () => {
    const view = v.transpose().isel({ time: slice(undefined, undefined, -2) });
    expect(view.dsp.spectrogram(options).identical(view.copy().dsp.spectrogram(options))).toBe(
      true,
    );
    expect(v.isel({ x: [] }).dsp.welch(options).shape).toEqual([5, 0]);
  });
});

describe("bad input", () => {
  const x = signal(noise(20));

  test.each([
    [{ nperseg: 8, noverlap: 8 }, "noverlap is 8"],
    [{ nperseg: 8, nfft: 4 }, "nfft is 4"],
    [{ nperseg: 8, seglen: 4 }, "Keep one"],
    [{ seglen: "1 ms" }, "less than one sample"],
    [{ nperseg: 2.5 }, "whole number"],
    [{ nperseg: 8, window: "han" }, "hann"],
    [{ nperseg: 8, window: "kaiser" }, '["kaiser"'],
    [{ nperseg: 8, window: [1, 2] }, "2 weights for 8"],
    [{ window: [0, 0] }, "sum to zero"],
    [{ nperSeg: 8 }, '"nperseg"'],
    [{ nperseg: 8, nfft: 2 ** 40 }, "over the limit"],
  ])("%j is refused", (options, text) => {
    expect(failure(() => x.dsp.welch(options)).message).toContain(text);
  });

  test("a segment longer than the signal is cut, with a warning", () => {
    const warnings = collectWarnings();
    expect(x.dsp.welch().identical(x.dsp.welch({ nperseg: 20 }))).toBe(true);
    expect(warnings.map(({ code }) => code)).toEqual(["SHORT_SIGNAL"]);
  });

  test.each([[[0.3, 0.1]], [[0.1, 0.6]], [[0.01, 0.02]]])("the band %j is refused", (band) => {
    expect(failure(() => x.dsp.bandPower(band, { nperseg: 8 })).code).toBe("OUT_OF_RANGE");
  });

  test("uneven, empty and mismatched signals are refused", () => {
    const options = { nperseg: 4 };
    expect(failure(() => x.isel({ time: [0, 1, 5, 6] }).dsp.welch(options)).code).toBe(
      "UNEVEN_SAMPLING",
    );
    expect(failure(() => dataArray([], { dims: "t" }).dsp.periodogram()).code).toBe(
      "SIGNAL_TOO_SHORT",
    );
    expect(failure(() => x.dsp.csd(signal(noise(20), 2), options)).code).toBe("MISALIGNED");
    expect(failure(() => x.dsp.csd(x.rename({ time: "t" }), options)).message).toContain(
      "both signals",
    );
    expect(failure(() => x.dsp.coherence([1, 2], options)).code).toBe("INVALID_ARGUMENT");
    expect(
      failure(() => complexNoise(8).dsp.periodogram({ returnOnesided: true })).message,
    ).toContain("complex");
  });
});
