import { dataArray, dataset, slice } from "dimwise";
import { openDataset, save } from "dimwise/io";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratch } from "../scratch.js";
import { python } from "./peer.js";

/** Defines `df`, a table with a column of each kind. */
const FRAME = `
rng = np.random.default_rng(6)
df = pd.DataFrame(
    dict(
        level=rng.normal(size=500) * 10.0 ** rng.integers(-12, 12, 500),
        gappy=np.where(rng.random(500) < 0.2, np.nan, rng.random(500)),
        ident=rng.integers(2**53, 2**62, 500),
        flag=rng.random(500) < 0.5,
        site=pd.Series(rng.choice(["Zürich", "a,b;c", 'say "hi"', "two\\nlines"], 500), dtype=object).values,
    ),
    index=pd.date_range("2020-01-10", periods=500, freq="3600000250us", name="time"),
)
def as_dataset(df):
    return xr.Dataset({name: (df.index.name, df[name].to_numpy()) for name in df}, {df.index.name: df.index.values})
`;

describe("pandas", () => {
  it.each([
    "",
    'sep="\\t", na_rep="NA", encoding="utf-16"',
    'sep=";", decimal=",", encoding="utf-8-sig", lineterminator="\\r\\n"',
    'quoting=1, date_format="%d/%m/%Y %H:%M:%S.%f"',
    'quoting=2, date_format="%m/%d/%Y %I:%M:%S.%f %p"',
  ])("writes a CSV file that we read exactly: %s", async (options) => {
    const path = scratch()("a.csv");
    const expected = await python(
      `${FRAME}\ndf.to_csv(path, ${options})\nresult = as_dataset(df)`,
      { path },
    );
    expect((await openDataset(path)).toDict()).toEqual(expected.toDict());
  });

  it("reads our CSV file exactly", async () => {
    const path = scratch()("a.csv");
    await save(await python(`${FRAME}\nresult = as_dataset(df)`), path);
    await python(
      `${FRAME}
read = pd.read_csv(path, index_col="time", parse_dates=True, float_precision="round_trip")
pd.testing.assert_frame_equal(read, df, check_exact=True, check_freq=False, check_dtype=False)`,
      { path },
    );
  });

  it.each(["records", "split", "table"])("writes JSON as %s that we read", async (orient) => {
    const path = scratch()("a.json");
    const expected = await python(
      `${FRAME}
df = df.drop(columns="level").round(6)
df.reset_index().to_json(path, orient=orient, date_format="iso", date_unit="us", index=False)
result = as_dataset(df)`,
      { path, orient },
    );
    expect((await openDataset(path)).toDict()).toEqual(expected.toDict());
  });

  it.each(["uncompressed", "lz4", "zstd"])(
    "writes a Feather file, %s, that we read exactly",
    async (compression) => {
      const path = scratch()("a.feather");
      const expected = await python(
        `${FRAME}
import pyarrow.feather
df["narrow"] = np.arange(500, dtype="f4") // 50
df["span"] = df.index - df.index[3]
pyarrow.feather.write_feather(df.astype({"site": "category"}).tz_localize("UTC").tz_convert("Asia/Tokyo"), path, compression=compression, chunksize=200)
result = as_dataset(df)`,
        { path, compression },
      );
      expect((await openDataset(path)).toDict()).toEqual(expected.toDict());
    },
  );

  it("makes the grids that xarray makes of a long table", async () => {
    const at = scratch();
    const expected = await python(
      `
      import pyarrow.feather
      rng = np.random.default_rng(1)
      index = pd.MultiIndex.from_product([[2.5, 1.0, 7.0], [30.0, 10.0, 20.0, 5.0]], names=["a", "b"])
      long = pd.DataFrame(dict(v=rng.random(12), n=np.arange(12)), index=index).sample(10, random_state=1)
      long.to_csv(csv)
      pyarrow.feather.write_feather(long, arrow)
      result = long.to_xarray()`,
      { csv: at("a.csv"), arrow: at("a.arrow") },
    );
    expect((await openDataset(at("a.csv"), { index: ["a", "b"] })).toDict()).toEqual(
      expected.toDict(),
    );
    expect((await openDataset(at("a.arrow"))).toDict()).toEqual(expected.toDict());
  });
});

describe("pyarrow and xarray", () => {
  it("read our Arrow file exactly", async () => {
    const path = scratch()("a.arrow");
    await save(await python(`${FRAME}\nresult = as_dataset(df)`), path);
    await python(
      `${FRAME}
import pyarrow
table = pyarrow.ipc.open_file(path).read_all()
table.validate(full=True)
pd.testing.assert_frame_equal(table.to_pandas().set_index("time"), df, check_exact=True, check_freq=False, check_dtype=False)`,
      { path },
    );
  });

  it("exchange JSON with us", async () => {
    const [ours, theirs] = ["ours.json", "theirs.json"].map((name) => scratch()(name));
    const ds = dataset(
      {
        v: [
          ["x", "y"],
          [
            [1.5, 2],
            [3, 4],
          ],
          { units: "K" },
        ],
      },
      { coords: { x: [10, 20] }, attrs: { title: "é" } },
    );
    await save(ds, ours);
    const read = await python(
      `
      import json
      result = xr.Dataset.from_dict(json.load(open(ours, encoding="utf-8")))
      json.dump(result.where(result.v < 4).to_dict(), open(theirs, "w"))`,
      { ours, theirs },
    );
    expect([read.equals(ds), read.attrs, read.get("v").attrs]).toEqual([
      true,
      ds.attrs,
      { units: "K" },
    ]);
    expect((await openDataset(theirs)).get("v").values).toEqual([
      [1.5, 2],
      [3, NaN],
    ]);
  });
});

describe("SciPy", () => {
  it.each([
    ["int16", 1],
    ["int24", 2],
    ["int24", 5],
    ["float32", 3],
    ["float64", 2],
  ] as const)("reads our WAV file of %s in %i channels", async (sampleFormat, channels) => {
    const path = scratch()("a.wav");
    const rows = Array.from({ length: 101 }, (_, i) =>
      Array.from({ length: channels }, (_, k) => Math.round(32767 * Math.sin(i + k)) / 32768),
    );
    await save(dataArray(rows, { dims: ["time", "channel"] }), path, {
      sampleFormat,
      sampleRate: 22_050,
    });
    const read = await python(
      `
        from scipy.io import wavfile
        rate, x = wavfile.read(path)
        assert rate == 22050
        result = xr.DataArray(x.reshape(101, -1) / (1 if x.dtype.kind == "f" else 2.0 ** (8 * x.itemsize - 1)))`,
      { path },
    );
    expect(read.values).toEqual(rows);
  });
});

describe("a pydap server", () => {
  /** Serves a netCDF file on loopback. Python's `served` lists each request with the bytes sent. */
  async function serve() {
    const path = scratch()("sample.nc");
    const port = await python(
      `
      import builtins, threading
      from wsgiref.simple_server import WSGIRequestHandler, make_server
      from pydap.handlers.lib import BaseHandler
      from pydap.model import BaseType, DatasetType, GridType
      rng = np.random.default_rng(2)
      tas = 280 + rng.normal(size=(40, 20, 30)).round(2)
      tas[3, 4] = np.nan
      xr.Dataset(
          dict(
              tas=(("time", "lat", "lon"), tas, dict(units="K")),
              wind=(("time", "lat"), rng.normal(size=(40, 20)).astype("f4")),
              count=("lon", np.arange(-15, 15, dtype="i2")),
          ),
          dict(time=pd.date_range("2000-01-01", periods=40), lat=np.linspace(-47.5, 47.5, 20), lon=np.arange(30, dtype="i4")),
          dict(title="a sample"),
      ).to_netcdf(path, format="NETCDF3_CLASSIC", encoding=dict(tas=dict(dtype="i2", scale_factor=0.25, add_offset=280.0, _FillValue=-999)))
      # pydap's netCDF handler fails on a slice, so it is given the stored values in its own model.
      raw = xr.load_dataset(path, decode_cf=False)
      def array(name):
          attrs = {key: np.asarray(value).item() for key, value in raw[name].attrs.items()}
          return BaseType(name, raw[name].values, dims=raw[name].dims, attributes=attrs)
      model = DatasetType("sample", attributes=dict(NC_GLOBAL=raw.attrs))
      model["tas"] = grid = GridType("tas", attributes=array("tas").attributes)
      for name in ("tas", *raw.tas.dims):
          grid[name] = array(name)
      for name in ("wind", "count", "time"):
          model[name] = array(name)
      def start(handler, served):
          def app(environ, start_response):
              body = b"".join(handler(environ, start_response))
              served.append(len(body))
              return [body]
          class Quiet(WSGIRequestHandler):
              def log_message(self, *args): pass
          server = make_server("127.0.0.1", 0, app, handler_class=Quiet)
          server.served = served
          threading.Thread(target=server.serve_forever, daemon=True).start()
          return server
      builtins.dap_server = start(BaseHandler(model), [])
      result = builtins.dap_server.server_port`,
      { path },
    );
    onTestFinished(() => python("dap_server.shutdown(); dap_server.server_close()"));
    const expected = await python("result = xr.load_dataset(path)", { path });
    return { url: `http://127.0.0.1:${port}/sample.nc`, expected };
  }

  it("gives what xarray reads from the file", async () => {
    const { url, expected } = await serve();
    const ds = await openDataset(url);
    expect(ds.equals(expected)).toBe(true);
    expect([ds.attrs.title, ds.get("tas").attrs.units, ds.get("count").dtype]).toEqual([
      "a sample",
      "K",
      "int16",
    ]);
  });

  it("sends only the selection", async () => {
    const { url, expected } = await serve();
    const lazy = await openDataset(url, { chunks: "auto" });
    await python("dap_server.served.clear()");
    const chosen = { time: slice(3, 5), lat: 4, lon: slice(10, 20) };
    expect(
      (await lazy.get("tas").isel(chosen).compute()).equals(expected.get("tas").isel(chosen)),
    ).toBe(true);
    // The variable is 96,000 bytes on the wire.
    expect(await python("result = sum(dap_server.served)")).toBeLessThan(1000);
  });

  it("applies a constraint in the address", async () => {
    const { url, expected } = await serve();
    const ds = await openDataset(`${url}?wind[2:2:6][0:1:1]`);
    expect(ds.get("wind").values).toEqual(
      expected.get("wind").isel({ time: [2, 4, 6], lat: [0, 1] }).values,
    );
  });
});
