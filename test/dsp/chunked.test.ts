import { dataArray, dataset } from "dimwise";
import { describe, expect, test } from "vitest";
import { expectClose, noise, range, seconds, signal } from "./signals.js";

const CALLS: [string, any[], object][] = [
  ["lowpass", [10], {}],
  ["bandpass", [[5, 20]], { order: 3, zeroPhase: false }],
  ["highpass", [10], { design: "fir", taps: 9 }],
  ["lowpass", [10], { design: "fir", taps: 12, zeroPhase: false }],
  ["notch", [20], {}],
  ["savgol", [11], { order: 3, deriv: 1 }],
  ["medfilt", [5], {}],
  ["detrend", [], {}],
  ["decimate", [3], {}],
  ["resamplePoly", [150], {}],
  ["resamplePoly", [40], {}],
];

const N = 150;
const grid = (at): any =>
  dataArray(
    noise(3 * N).map((v, i) => at(Math.floor(i / 3), i % 3, v)),
    { dims: ["time", "x"], shape: [N, 3], coords: { time: seconds(N, 100) } },
  );

describe.each(CALLS)("chunked %s(%j, %j)", (name, args, options) => {
  const run = (x, gaps?) => x.dsp[name](...args, { ...options, gaps });
  async function expectEagerResult(x, chunks, gaps?) {
    const [lazy, eager] = [await run(x.chunk(chunks), gaps).compute(), run(x, gaps)];
    expect([lazy.dtype, lazy.coords.time.values]).toEqual([eager.dtype, eager.coords.time.values]);
    expectClose(lazy.data, eager.data, 1e-11);
  }

  test("gives the eager result, and leaves a lane of NaN alone", async () => {
    const x = grid((_, lane, v) => (lane === 1 ? NaN : v));
    for (const chunks of [{ time: 1 }, { time: 37, x: 2 }, { time: N - 1 }, { x: 1 }])
      await expectEagerResult(x, chunks);
  });

  test("treats gaps that span chunks as it does in memory", async () => {
    const x = grid((i, lane, v) => ([i < 45, i >= 50 && i < 112, i > 70][lane] ? NaN : v));
    for (const gaps of ["interpolate", "split", "propagate"])
      await expectEagerResult(x, { time: 20, x: 2 }, gaps);
  });

  test("refuses a gap that fills whole chunks at either end", async () => {
    for (const missing of [(i) => i < 50, (i) => i >= 100]) {
      const x = grid((i, _, v) => (missing(i) ? NaN : v)).chunk({ time: 50 });
      await expect(run(x).compute()).rejects.toMatchObject({ code: "MISSING_VALUES" });
    }
  });
});

test("a Dataset of complex, float32 and text variables is bridged and filtered in chunks", async () => {
  const ds: any = dataset({
    z: signal(noise(2 * N).fill(NaN, 60, 130), undefined, { dtype: "complex128" }),
    v: signal(Float32Array.from(noise(N)).fill(NaN, 10, 70)),
    note: ["time", range(N, String)],
  });
  const run = (x) => x.dsp.lowpass(0.1, { gaps: "interpolate" });
  const [lazy, eager] = [await run(ds.chunk({ time: 25 })).compute(), run(ds)];
  expectClose(lazy.get("z").data, eager.get("z").data);
  expectClose(lazy.get("v").data, eager.get("v").data, 2 ** -24);
  expect([lazy.get("v").dtype, lazy.get("note").values]).toEqual(["float32", range(N, String)]);
});

test("regularize gives the eager result in chunks", async () => {
  const x = signal(
    noise(30),
    range(30, (i) => i + (i > 10 ? 4 : 0) + (i % 3) / 10),
  );
  const lazy = await x.chunk({ time: 7 }).dsp.regularize({ maxGap: 2 }).compute();
  expect(lazy.identical(x.dsp.regularize({ maxGap: 2 }))).toBe(true);
});

test.each([undefined, "interpolate"])(
  "a zero-phase filter with gaps %s needs no whole lane in memory",
  async (gaps) => {
    const x = signal(noise(2 ** 20));
    const mean = (y) => y.dsp.lowpass(0.1, { gaps }).abs().mean();
    const lazy = await mean(x.chunk({ time: 2 ** 14 })).compute({ memory: "4 MB" });
    expect(lazy.item()).toBeCloseTo(mean(x).item(), 12);
  },
);
