import { failure } from "../../failure.js";
import { DataArray, dataArray, dataset, dataTree, setOptions, slice } from "dimwise";
import { encode, openDataset } from "dimwise/io";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { complexNoise, expectClose, noise, range, signal } from "./signals.js";

const lengths = fc.integer({ min: 1, max: 400 });
const runs = { seed: 1, numRuns: 40 };

describe("the FFT", () => {
  test("is linear, keeps energy and has an inverse, at any length", () => {
    const property = fc.property(lengths, (n) => {
      const [x, y] = [complexNoise(n, 1), complexNoise(n, 2)];
      const [a, b] = [x.dsp.fft(), y.dsp.fft()];
      expectClose(x.multiply(3).add(y).dsp.fft(), a.multiply(3).add(b));
      expectClose(a.abs().pow(2).mean(), x.abs().pow(2).sum());
      expectClose(a.dsp.ifft(), x);
      expectClose(x.real().dsp.rfft().dsp.irfft(), x.real());
    });
    fc.assert(property, runs);
  });

  test.each([8192, 12288, 2 * 59 * 61, 15625, 44100, 10007])("of %i agrees with fft.js", (n) => {
    const x = complexNoise(n);
    const both = () => [x.dsp.fft(), x.real().dsp.rfft(), x.real().dsp.hilbert()];
    const fast = both();
    const earlier = setOptions({ simd: false });
    onTestFinished(() => void setOptions(earlier));
    both().forEach((plain, k) => expectClose(fast[k], plain, 1e-13));
  });

  test("stays right after its cache of plans has been emptied", () => {
    for (let n = 2; n < 120; n++) {
      const impulse = dataArray(
        range(n, (i) => Number(i === 0)),
        { dims: "t" },
      );
      expectClose(
        impulse.dsp.rfft(),
        range(2 * (n >> 1) + 2, (i) => 1 - (i % 2)),
      );
    }
  });

  test("gives the same along many lanes in either layout", () => {
    const x: any = dataArray(Float64Array.from(noise(30 * 37)), {
      dims: ["time", "x"],
      shape: [30, 37],
    });
    const turned = dataArray(x.transpose().data, { dims: ["x", "time"], shape: [37, 30] });
    for (const fn of [
      (a) => a.dsp.rfft(),
      (a) => a.dsp.fft().dsp.ifft(),
      (a) => a.dsp.envelope(),
    ]) {
      expect(fn(x).transpose().equals(fn(turned))).toBe(true);
    }
  });

  test("refuses what it cannot do, before allocating", () => {
    const x = signal(noise(8));
    expect(failure(() => x.dsp.fft({ n: 2 ** 40 })).code).toBe("LIMIT_EXCEEDED");
    expect(failure(() => x.dsp.rfft().dsp.irfft({ n: 2 ** 31 - 1 })).code).toBe("LIMIT_EXCEEDED");
    expect(failure(() => complexNoise(8).dsp.rfft()).code).toBe("WRONG_DTYPE");
    expect(failure(() => x.dsp.rfft().dsp.ifft()).message).toContain("Use irfft");
    expect(failure(() => x.dsp.fft({ n: [4, 4] })).message).toContain("one to each");
    expect(failure(() => x.dsp.fft({ dim: ["time", "time"] })).message).toContain("time");
  });
});

describe("the way back", () => {
  test("three values return on their labels", () => {
    const x = signal([1, 2, 6], 4, 10);
    const back = x.dsp.rfft().dsp.irfft();
    expectClose(back, x);
    expect(back.coords.time.identical(x.coords.time)).toBe(true);
    expect([back.name, back.attrs]).toEqual(["v", { units: "V" }]);
  });

  const along = (data, options = {}) => dataArray(data, { dims: "t", ...options });
  const axes = {
    "a step": along(
      range(9, (i) => 0.1 * i),
      { attrs: { units: "m", long_name: "depth" } },
    ),
    "a rate": along(range(9, (i) => (1000 + i) / 44100)),
    falling: along(range(9, (i) => 3 - 0.7 * i)),
    float32: along(Float32Array.from(range(9, (i) => 1000 + 0.01 * i))),
    int16: along(Int16Array.from(range(9, (i) => 5 * i))),
    int64: along(BigInt64Array.from(range(9), (i) => BigInt(3 * i))),
    jittered: along(noise(9).map((v, i) => i + v / 20)),
    months: along(range(9, (i) => new Date(Date.UTC(2001, i)))),
    noleap: along(Float64Array.from(range(9, (i) => (55 + i) * 864e5)), { calendar: "noleap" }),
  };
  const trips = {
    fft: (x, between) => between(x.dsp.fft(), (z) => z.dsp.ifft().real()),
    rfft: (x, between) => between(x.dsp.rfft(), (z) => z.dsp.irfft()),
    stft: (x, between) =>
      between(x.dsp.stft({ nperseg: 4, window: ["kaiser", 3] }), (z) => z.dsp.istft()),
  };
  const stores = {
    memory: (z) => z,
    JSON: (z) => DataArray.fromJSON(JSON.stringify(z)),
    async netCDF(z) {
      const parts = z.real().toDataset({ name: "re" }).assign({ im: z.imag() });
      const ds: any = await openDataset(await encode(parts, "netcdf3"));
      return ds.get("re").add(ds.get("im").multiply({ re: 0, im: 1 }));
    },
  };

  describe.each(Object.keys(stores))("through %s", (store) => {
    test.each(Object.keys(axes))("labels by %s return to the last bit", async (axis) => {
      const x = along(noise(9), { coords: { t: axes[axis] } });
      for (const trip of Object.values(trips)) {
        const back = await trip(x, async (z, invert) => invert(await stores[store](z)));
        expectClose(back, x);
        expect(back.coords.t.identical(x.coords.t)).toBe(true);
      }
    });
  });

  test("so do days since a date, which opening decodes", async () => {
    const t = along(range(9), { attrs: { units: "days since 2000-01-01" } });
    const x = along(noise(9), { coords: { t } });
    const back = (await stores.netCDF(x.dsp.stft({ nperseg: 4 }))).dsp.istft();
    expect([back.allClose(x), back.coords.t.attrs]).toEqual([true, t.attrs]);
  });

  test("so do those that the nodes of a tree inherit", () => {
    const x = signal(noise(12));
    const tree = dataTree({ "/": dataset({}, { coords: x.coords }), "/a": dataset({ x }) });
    for (const back of [tree.dsp.stft({ nperseg: 4 }).dsp.istft(), tree.dsp.rfft().dsp.irfft()]) {
      expect(back.allClose(tree)).toBe(true);
    }
  });

  test("so do labels of text, of 64 bits, and none at all", () => {
    const huge = BigInt64Array.from(range(4), (i) => 2n ** 60n + BigInt(i));
    for (const coords of [{ t: ["a", "b", "c", "d"] }, { t: huge }, {}]) {
      const x = along([1, 0, 2, 0], { coords });
      expect(x.dsp.rfft({ sampleRate: 2 }).dsp.irfft().identical(x)).toBe(true);
    }
  });

  test("long even labels are noted as a formula", () => {
    const { attrs } = signal(noise(5000), 44100, 3).dsp.rfft().coords.frequency;
    expect(JSON.stringify(attrs).length).toBeLessThan(400);
  });

  test("sorted bins return, and missing or moved ones are refused", () => {
    const x = signal(noise(10), 5, 2);
    const bins = x.dsp.fft();
    expectClose(bins.sortby("frequency").dsp.ifft().real(), x);
    const half = x.dsp.rfft();
    const broken = [
      half.isel({ frequency: slice(1, null) }),
      half.isel({ frequency: slice(0, 4) }),
      half.isel({ frequency: [0, 1, 1, 3, 4, 5] }),
      half.assignCoords({ frequency: half.coords.frequency.multiply(2) }),
    ];
    for (const each of broken)
      expect(failure(() => each.dsp.irfft()).code).toBe("INCOMPLETE_SPECTRUM");
    expect(failure(() => broken[0].dsp.irfft({ n: 8 })).code).toBe("INCOMPLETE_SPECTRUM");
    expect(broken[1].dsp.irfft({ n: 4 }).coords.time.values).toEqual([2, 2.5, 3, 3.5]);
  });

  test("one of two dimensions returns alone", () => {
    const x: any = signal(noise(6)).multiply(
      dataArray([1, 5, 2], { dims: "x", coords: { x: [1, 2, 3] } }),
    );
    const partly = x.dsp.fft({ dim: ["time", "x"] }).dsp.ifft({ dim: "frequency_x" });
    expect(partly.allClose(x.dsp.fft({ dim: ["time"] }))).toBe(true);
  });

  test("istft undoes stft for any segments that cover the signal", () => {
    const sizes = fc.tuple(
      fc.integer({ min: 2, max: 24 }),
      fc.nat(60),
      fc.nat(99),
      fc.nat(5),
      fc.boolean(),
    );
    const property = fc.property(sizes, ([nperseg, more, share, pad, complex]) => {
      const x = complex ? complexNoise(nperseg + more) : signal(noise(nperseg + more), 3, 7);
      const noverlap = Math.floor((nperseg * share) / 100);
      const options = {
        nperseg,
        noverlap,
        nfft: nperseg + pad,
        window: "hamming",
        scaling: "density",
      };
      const back = x.dsp.stft(options).dsp.istft();
      expect([back.allClose(x), back.attrs]).toEqual([true, x.attrs]);
    });
    fc.assert(property, runs);
  });

  test("istft undoes stft without SIMD too", () => {
    const earlier = setOptions({ simd: false });
    onTestFinished(() => void setOptions(earlier));
    for (const x of [signal(noise(501)), complexNoise(501)]) {
      expectClose(x.dsp.stft({ nperseg: 33, noverlap: 20 }).dsp.istft(), x);
    }
  });

  test("a slice of segments gives that stretch, and any other selection is refused", () => {
    const x = signal(noise(64), 8, 100);
    const spectra = x.dsp.stft({ nperseg: 8 });
    const stretch = { time: slice(102, 104) };
    expect(spectra.sel(stretch).dsp.istft().allClose(x.sel(stretch))).toBe(true);
    for (const time of [slice(0, 9, 2), [3, 2, 1], 4, []]) {
      expect(failure(() => spectra.isel({ time }).dsp.istft()).code).toBe("INCOMPLETE_SPECTRUM");
    }
    expect(failure(() => x.dsp.stft({ nperseg: 8, noverlap: 0 }).dsp.istft()).message).toContain(
      "no inverse",
    );
    expect(failure(() => x.dsp.spectrogram({ nperseg: 8 }).dsp.istft()).message).toContain(
      "stft made it",
    );
  });
});

describe("phase", () => {
  test("a cosine has a level envelope and a phase that grows evenly", () => {
    const x = signal(range(64, (i) => 3 * Math.cos((Math.PI * i) / 4)));
    expectClose(
      x.dsp.envelope(),
      range(64, () => 3),
    );
    const phase = x.dsp.hilbert().dsp.angle().dsp.unwrap();
    expectClose(
      phase,
      range(64, (i) => (Math.PI * i) / 4),
    );
    expect(phase.attrs.units).toBe("rad");
  });

  test("degrees wrap at 360, over any length", () => {
    const heading = signal(range(5000, (i) => (100 * i) % 360)).assignAttrs({ units: "degrees" });
    expect(heading.dsp.unwrap().values).toEqual(range(5000, (i) => 100 * i));
  });
});

describe("convolution", () => {
  test("lies at the sums of the labels, and multiplies the units", () => {
    const result = signal([1, 2, 3], 2, 10).dsp.convolve(signal([1, 1], 2, 1));
    expect([result.values, result.attrs.units]).toEqual([[1, 3, 5, 3], "V^2"]);
    expect(result.coords.time.values).toEqual([11, 11.5, 12, 12.5]);
  });

  test("of whole numbers is exact, however long", () => {
    const ones = dataArray(new Int16Array(3000).fill(1), { dims: "t" });
    expect(ones.dsp.convolve(ones).values).toEqual(range(5999, (i) => Math.min(i + 1, 5999 - i)));
  });

  test("correlation peaks at the delay, as a duration on datetimes", () => {
    const on = (values, start) =>
      dataArray(values, {
        dims: "time",
        coords: { time: values.map((_, i) => new Date(start + 10 * i)) },
      });
    const [pulse, echo] = [
      [1, 3, -2],
      [0, 0, 0, 1, 3, -2, 0],
    ];
    const peak = (x, y) => x.dsp.correlate(y).idxmax("lag");
    expect(peak(on(echo, 0), on(pulse, 0)).dtype).toBe("timedelta");
    expect(peak(on(echo, 0), on(pulse, 0)).data[0]).toBe(30);
    expect(peak(on(echo, 500), on(pulse, 0)).data[0]).toBe(530);
    expect(peak(on(echo, 500), pulse).data[0]).toBe(30);
  });

  test("refuses another rate, other units, and a list that is empty or has NaN", () => {
    const x = signal(noise(20), 10);
    const metres = dataArray([1, 2], {
      dims: "time",
      coords: { time: ["time", [0, 0.1], { units: "m" }] },
    });
    expect(failure(() => x.dsp.correlate(signal(noise(20), 11))).message).toContain("resamplePoly");
    expect(failure(() => x.dsp.convolve(metres)).code).toBe("MISALIGNED");
    expect(failure(() => x.dsp.convolve([])).code).toBe("SIGNAL_TOO_SHORT");
    expect(failure(() => x.dsp.convolve([1, NaN])).message).toContain("finite");
  });
});
