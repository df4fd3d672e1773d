import "dimwise";
import { openDataset } from "dimwise/io";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { collectWarnings } from "../failure.js";
import { python, samples } from "./peer.js";

const at = (...names) => join(samples ?? "", ...names);
const filesIn = (folder) => (samples && existsSync(at(folder)) ? readdirSync(at(folder)) : []);

/** What pandas must be told of each file. Any other is read with its defaults. */
const PANDAS_OPTIONS = {
  "OpenBCI_GUI-v6-blinks-jawClench-alpha.txt": 'comment="%", skipinitialspace=True',
  "SN_m_tot_V2.0.csv": 'sep=";", header=None',
  "co2_mm_mlo.txt": 'sep=r"\\s+", comment="#", header=None',
};

describe.runIf(filesIn("csv").length > 0)("real tables", () => {
  const open = (start) =>
    openDataset(
      at(
        "csv",
        filesIn("csv").find((name) => name.startsWith(start)),
      ),
    );

  it.each(filesIn("csv"))("%s has the numbers that pandas reads", async (file) => {
    collectWarnings();
    const expected = await python(
      `
      df = pd.read_csv(path, float_precision="round_trip", ${PANDAS_OPTIONS[file] ?? ""})
      result = xr.DataArray(df.select_dtypes("number").to_numpy(float).T)`,
      { path: at("csv", file) },
    );
    const columns = Object.values((await openDataset(at("csv", file), { index: [] })).dataVars);
    expect(columns.filter(({ dtype }) => dtype === "float64").map(({ values }) => values)).toEqual(
      expected.values,
    );
  });

  it("show alpha waves and the mains in an EEG", async () => {
    const power = (await open("OpenBCI"))
      .get("EXG Channel 6")
      .dsp.welch({ sampleRate: 250, nperseg: 1000 });
    const peakIn = (low, high) =>
      power
        .where(power.coords.frequency.ge(low).and(power.coords.frequency.le(high)))
        .idxmax()
        .item();
    expect([peakIn(7, 14), peakIn(40, 100)]).toEqual([11.5, 60]);
  });

  it("show the solar cycle", async () => {
    const power = (await open("SN_m")).get("column4").dsp.periodogram({ sampleRate: 12 });
    expect(1 / Number(power.idxmax().item())).toBeCloseTo(10.82, 2);
  });

  it("point out the marker of a missing month of CO2", async () => {
    const warnings = collectWarnings();
    const co2 = (await open("co2")).get("column4");
    expect([co2.size, co2.eq(-99.99).sum().item()]).toEqual([719, 7]);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining("{ missing: [-99.99] }"),
    ]);
  });
});

describe.runIf(filesIn("wav").length > 0)("real WAV files", () => {
  it.each(filesIn("wav"))("%s has the samples that Python reads", async (file) => {
    const expected = await python(
      `
      from scipy.io import wavfile
      raw = open(path, "rb").read()
      if raw[20:22] == b"\\x07\\x00":
          # SciPy refuses µ-law, so this is the formula of G.711 on the data chunk.
          start = raw.index(b"data") + 8
          codes = 255 - np.frombuffer(raw, "u1", int.from_bytes(raw[start - 4 : start], "little"), start).astype(int)
          rate, x = int.from_bytes(raw[24:28], "little"), np.where(codes > 127, -1, 1) * ((2 * (codes % 16) + 33) * 2 ** (codes // 16 % 8) - 33) / 8192 + 0.0
      else:
          rate, x = wavfile.read(path)
      full = 2.0 ** (8 * x.itemsize - 1)
      x = x.astype(float) if x.dtype.kind == "f" else np.minimum((x - full if x.dtype.kind == "u" else x) / full, np.nextafter(1, 0))
      result = xr.DataArray(x.reshape(len(x), -1), dims=("time", "channel"), coords=dict(time=np.arange(len(x)) / rate))`,
      { path: at("wav", file) },
    );
    const audio = (await openDataset(at("wav", file))).get("audio");
    expect(audio.dropVars("channel").equals(expected)).toBe(true);
  });

  it("give as many heartbeats as the reference annotations", async () => {
    const ecg = (await openDataset(at("wav", "mitbih100.wav"))).get("audio").isel({ channel: 0 });
    const beats = ecg.dsp
      .bandpass([5, 15], { order: 2 })
      .dsp.findPeaks({ height: 0.002, distance: "0.25 s" });
    expect(beats.sizes.peak).toBe(2273);
  });
});

const responses = filesIn("dap").filter((name) => name.endsWith(".dods"));

describe.runIf(responses.length > 0)("saved OPeNDAP responses", () => {
  it.each(responses)("%s has the values that pydap reads", async (file) => {
    const expected = await python(
      `
      import re
      from pydap.handlers.dap import unpack_dap2_data
      from pydap.lib import BytesReader, walk
      from pydap.model import BaseType
      from pydap.parsers.dds import dds_to_dataset
      dds, data = re.split(rb"\\nData:\\r?\\n", open(path, "rb").read(), maxsplit=1)
      dataset = dds_to_dataset(dds.decode())
      dataset.data = unpack_dap2_data(BytesReader(data), dataset)
      def plain(values):
          values = np.asarray(values).ravel()
          return values.astype(str).tolist() if values.dtype.kind in "SU" else xr.DataArray(values.astype(float))
      result = {v.name: plain(v.data) for v in walk(dataset, BaseType)}`,
      { path: at("dap", file) },
    );
    const { variables } = await openDataset(at("dap", file), { decodeCf: false });
    expect(Object.keys(variables).sort()).toEqual(Object.keys(expected).sort());
    for (const [name, values] of Object.entries<any>(expected)) {
      expect([...variables[name].data], name).toEqual([...(values.data ?? values)]);
    }
    expect(
      Object.keys((await openDataset(at("dap", file.replace(/dods$/, "dds")))).variables),
    ).toHaveLength(Object.keys(expected).length);
  });
});
