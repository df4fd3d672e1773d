import { failure } from "../../failure.js";
import { concat, slice } from "dimwise";
import { describe, expect, test } from "vitest";
import { expectClose, noise, range, signal } from "./signals.js";

const values = noise(43);
values[20] = (values[19] + values[21]) / 2;
const [whole, holed] = [signal(values), signal(values.with(20, NaN))];
const [before, after] = [slice(0, 20), slice(21, null)].map((time) => whole.isel({ time }));
const segments = { nperseg: 8 };

const calls: [string, any[], object][] = [
  ["spectrogram", [], segments],
  ["welch", [], segments],
  ["welch", [], { ...segments, average: "median" }],
  ["periodogram", [], {}],
  ["csd", [whole.cos()], segments],
  ["coherence", [whole.cos()], segments],
  ["bandPower", [[0.1, 0.3]], segments],
  ["stft", [], segments],
  ["fft", [], {}],
  ["rfft", [], {}],
  ["correlate", [noise(60)], {}],
  ["convolve", [[1, 2, 3]], {}],
];
const keepingSamples: typeof calls = [
  ["hilbert", [], {}],
  ["envelope", [], {}],
  ["unwrap", [], { period: 1 }],
  ["convolve", [[1, 2, 3]], { mode: "same" }],
  ["convolve", [noise(60)], { mode: "same" }],
];

describe.each([...calls, ...keepingSamples])("%s (%#)", (name, args, options) => {
  test("refuses a NaN and gives its place, even in the last sample", () => {
    for (const i of [0, 20, 42]) {
      const { code, message } = failure(() =>
        signal(values.with(i, NaN)).dsp[name](...args, options),
      );
      expect([code, message]).toEqual(["MISSING_VALUES", expect.stringContaining(`time = ${i} `)]);
    }
  });

  test("leaves a lane of NaN so, and its neighbour alone", () => {
    const result = concat([whole.multiply(NaN), whole], "x").dsp[name](...args, options) as any;
    expect(result.isel({ x: 0 }).count().item()).toBe(0);
    expectClose(result.isel({ x: 1 }), whole.dsp[name](...args, options));
  });
});

test.each(calls)("%s bridges a gap (%#)", (name, args, options) => {
  const bridged = holed.dsp[name](...args, { ...options, gaps: "interpolate" });
  expectClose(bridged, whole.dsp[name](...args, options));
});

describe.each(keepingSamples)("%s (%#)", (name, args, options) => {
  const run = (x, gaps?) => x.dsp[name](...args, { ...options, gaps });

  test("puts the NaN back after bridging", () => {
    const expected = name === "unwrap" ? run(holed.dropna("time")).reindexLike(whole) : run(whole);
    expect(run(holed, "interpolate").allClose(expected.where(holed.notnull()))).toBe(true);
  });

  test("takes each run alone", () => {
    const expected = concat([run(before), run(after)], "time").reindexLike(whole);
    expect(run(holed, "split").allClose(expected)).toBe(true);
  });
});

test("a split welch averages the segments of all runs that are long enough", () => {
  const pieces = concat(
    [before, after].map((x) => x.dsp.spectrogram(segments)),
    "time",
  );
  expectClose(holed.dsp.welch({ ...segments, gaps: "split" }), pieces.mean("time"));
  for (const average of ["mean", "median"]) {
    expect(holed.dsp.welch({ nperseg: 30, gaps: "split", average }).count().item()).toBe(0);
  }
});

test("a NaN spreads to the segments and the sums that it is in, and no further", () => {
  const power = holed.dsp.spectrogram({ ...segments, gaps: "propagate" });
  expect(power.count("frequency").values).toEqual([5, 5, 5, 5, 0, 0, 5, 5, 5]);
  const taps = range(60, () => 1);
  const sums = signal(range(2000, (i) => (i === 990 ? NaN : 1))).dsp.convolve(taps, {
    mode: "valid",
    gaps: "propagate",
  });
  expectClose(
    sums,
    range(1941, (i) => (i > 930 && i <= 990 ? NaN : 60)),
  );
});

test("a gap in the second signal, or in a complex one, counts too", () => {
  expect(failure(() => whole.dsp.csd(holed, segments)).message).toContain("time = 20 ");
  const [z, gappy] = [whole, holed].map((x) => x.multiply({ re: 1, im: 2 }));
  expect(failure(() => gappy.dsp.fft()).message).toContain("time = 20 ");
  expectClose(gappy.dsp.fft({ gaps: "interpolate" }), z.dsp.fft());
});

test("a transform of the whole cannot split, and its inverse refuses masked bins", () => {
  expect(failure(() => holed.dsp.rfft({ gaps: "split" })).code).toBe("INVALID_OPTION");
  for (const [bins, name] of [
    [whole.dsp.rfft(), "irfft"],
    [whole.dsp.stft(segments), "istft"],
  ]) {
    const masked = bins.where(bins.coords.frequency.lt(0.3));
    expect(failure(() => masked.dsp[name]()).message).toContain("left out to 0");
    expect(masked.dsp[name]({ gaps: "propagate" }).count().item()).toBe(0);
  }
});
