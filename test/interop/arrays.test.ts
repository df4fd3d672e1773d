import { dataArray, setOptions } from "dimwise";
import { openDataset, openDataTree, save } from "dimwise/io";
import { describe, expect, it } from "vitest";
import { expectAgreement } from "../conformance/compare.js";
import { collectWarnings } from "../failure.js";
import { scratch } from "../scratch.js";
import { python } from "./peer.js";

/** Defines `ds`, with every dtype and calendar that `lacks` does not name, and `tree`. */
const OBJECTS = `
import cftime
rng = np.random.default_rng(0)
def extremes(dtype):
    info = np.iinfo(dtype)
    return ("x", np.array([info.min, 1, info.max], dtype))
variables = {name: extremes(name) for name in "int8 int16 int32 int64 uint8 uint16 uint32 uint64".split()}
variables.update(
    float32=("x", np.array([0.1, np.nan, -np.inf], "f4")),
    float64=(("time", "x"), rng.normal(size=(4, 3)), dict(units="°C", valid_range=[-9.5, 9.5], n=3)),
    bool=("x", [True, False, True]),
    string=("x", ["", "naïve", "日本語 🌊"]),
    complex128=("x", [1 + 2j, -0.5j, 3]),
    datetime=("x", np.array(["1700-01-01T00:00:00.000001", "NaT", "1900-06-01"], "M8[us]")),
    timedelta=("x", np.array([1500, "NaT", -3], "m8[ms]")),
    scalar=2.5,
    word="alone",
)
for calendar in "julian noleap all_leap 360_day".split():
    variables[calendar] = ("x", [cftime.datetime(year, 2, 28, 6, calendar=calendar) for year in (850, 2000, 2300)])
ds = xr.Dataset(
    {name: v for name, v in variables.items() if name not in lacks},
    coords=dict(
        time=pd.date_range("2000-01-01", periods=4, freq="6h"),
        x=["a", "bb", "ccc"],
        depth=(("time", "x"), rng.normal(size=(4, 3))),
        orphan=("spare", [1.0, 2.0]),
    ),
    attrs=dict(title="Ünïcode", blank="", levels=[1, 2, 3], ratio=0.1),
)
if "height" not in lacks:
    ds.coords["height"] = 1.5
tree = xr.DataTree.from_dict({
    "/": xr.Dataset(coords=dict(x=[1.0, 2.0]), attrs=dict(top=1)),
    "/a": xr.Dataset(dict(v=("x", [3.0, 4.0]), w=("y", [5.0]))),
    "/a/b": xr.Dataset(dict(u=(("x", "y"), [[6.0], [7.0]]))),
    "/c": xr.Dataset(dict(w=("y", [8.0, 9.0, 10.0]))),
    "/empty": None,
})
`;

const NOT_CLASSIC = ["int64", "uint64", "complex128"];
const NETCDF4 = { engine: "netcdf4", auto_complex: true };
const SCIPY = { engine: "scipy" };
const ZARR = { engine: "zarr" };

describe("what we write opens in xarray, identical", () => {
  it.each([
    ["a.nc3", { version: 1 }, SCIPY, NOT_CLASSIC],
    ["a.nc3", { unlimitedDims: "time" }, SCIPY, NOT_CLASSIC],
    ["a.nc3", { unlimitedDims: "time" }, { engine: "netcdf4" }, NOT_CLASSIC],
    ["a.nc3", { version: 5 }, { engine: "netcdf4" }, ["complex128"]],
    ["a.nc", {}, NETCDF4, []],
    ["a.nc", { compression: "zlib", unlimitedDims: ["time", "x"] }, NETCDF4, []],
    ...[2, 3].flatMap((zarrFormat) => [
      ...["none", "zstd", "gzip", "zlib", "blosc"].map((compression) => [
        "a.zarr",
        { zarrFormat, compression },
        ZARR,
        [],
      ]),
      ["a.zarr", { zarrFormat, consolidated: false }, ZARR, []],
      ["a.zip", { zarrFormat }, ZARR, []],
    ]),
    [
      "a.zarr",
      {
        encoding: {
          float64: { chunks: [1, 2], shards: [3, 2] },
          string: { chunks: [1], shards: [2] },
        },
      },
      ZARR,
      [],
    ],
  ])("%s with %j, through %j", async (name, options, opening, lacks) => {
    const path = scratch()(name);
    await save(await python(`${OBJECTS}\nresult = ds`, { lacks }), path, options);
    const dtypes = await python(
      `${OBJECTS}
import zarr
read = xr.open_dataset(zarr.storage.ZipStore(path) if path.endswith("zip") else path, **opening).load()
xr.testing.assert_identical(read, ds)
result = [[read[name].dtype.name, v.dtype.name] for name, v in ds.variables.items() if v.dtype.kind in "biufc"]`,
      { path, opening, lacks },
    );
    for (const [read, written] of dtypes) expect(read).toBe(written);
  });

  it.each([
    ["a.nc", {}],
    ["a.zarr", { zarrFormat: 2 }],
    ["a.zarr", {}],
  ])("a tree in %s with %j", async (name, options) => {
    const path = scratch()(name);
    await save(await python(`${OBJECTS}\nresult = tree`, { lacks: [] }), path, options);
    await python(`${OBJECTS}\nxr.testing.assert_identical(xr.open_datatree(path), tree)`, {
      path,
      lacks: [],
    });
  });

  it.each(["a.nc3", "a.nc", "a.zarr"])(
    "packed, unsigned and missing values in %s",
    async (name) => {
      const path = scratch()(name);
      const x = dataArray([100.5, NaN, 227], { dims: "x", name: "v" }).assignCoords({
        note: ["x", ["NA", null, ""]],
      });
      const v = {
        dtype: "int8",
        _Unsigned: "true",
        _FillValue: 255,
        scale_factor: 0.5,
        add_offset: 100,
      } as const;
      await save(x, path, { encoding: { v } });
      const [read, stored] = await python(
        "result = [xr.open_dataarray(path), xr.open_dataset(path, mask_and_scale=False).v.values]",
        { path },
      );
      expect(read.identical(x)).toBe(true);
      expect(stored).toEqual([1, -1, -2]);
    },
  );

  it.each([2, 3] as const)(
    "a whole scale in Zarr v%i, which must not read as an integer",
    async (zarrFormat) => {
      const path = scratch()("a.zarr");
      const x = dataArray([4, NaN], { dims: "x", name: "v" });
      await save(x, path, {
        zarrFormat,
        encoding: { v: { dtype: "int16", _FillValue: -1, scale_factor: 2 } },
      });
      expect((await python("result = xr.open_dataarray(path)", { path })).identical(x)).toBe(true);
    },
  );

  it("gives the netCDF library its dimensions, compression and a file that it can extend", async () => {
    const path = scratch()("a.nc");
    const encoding = { float64: { compression: "zlib", level: 6, chunks: [2, 3] } } as const;
    await save(await python(`${OBJECTS}\nresult = ds`, { lacks: ["complex128"] }), path, {
      unlimitedDims: "time",
      encoding,
    });
    const found = await python(
      `
      import netCDF4
      with netCDF4.Dataset(path, "a") as file:
          v = file["float64"]
          v[5] = [1, 2, 3]
          result = [file.data_model, {k: d.isunlimited() for k, d in file.dimensions.items()}, v.filters()["complevel"], v.chunking()]`,
      { path },
    );
    expect(found).toEqual(["NETCDF4", { time: true, x: false, spare: false }, 6, [2, 3]]);
    collectWarnings();
    const extended = await openDataset(path);
    expect(extended.get("float64").isel({ time: 5 }).values).toEqual([1, 2, 3]);
    expect(extended.get("depth").isel({ time: 5 }).values).toEqual([NaN, NaN, NaN]);
  });
});

describe("what xarray writes opens here, identical", () => {
  const classic = [...NOT_CLASSIC, "uint8", "uint16", "uint32", "datetime"];
  it.each([
    [`to_netcdf(path, engine="scipy", format="NETCDF3_CLASSIC")`, classic],
    [`to_netcdf(path, engine="scipy", unlimited_dims=["time"])`, [...classic, "scalar", "height"]],
    [
      `to_netcdf(path, format="NETCDF3_64BIT_DATA", engine="netcdf4", unlimited_dims=["time"])`,
      classic,
    ],
    [`to_netcdf(path, format="NETCDF4_CLASSIC")`, classic],
    [`to_netcdf(path, auto_complex=True, unlimited_dims=["time", "spare"])`, []],
    [
      `to_netcdf(path, encoding=dict(float64=dict(zlib=True, shuffle=True, fletcher32=True, chunksizes=(3, 2))))`,
      ["complex128"],
    ],
    ...[2, 3].flatMap((version) =>
      ["True", "False"].map((whole) => [
        `to_zarr(path, zarr_format=${version}, consolidated=${whole})`,
        [],
      ]),
    ),
    [`chunk(time=3, x=2).to_zarr(path)`, []],
  ])("%s", async (call, lacks) => {
    const path = scratch()("file");
    const expected = await python(`${OBJECTS}\nds.${call}\nresult = ds`, { path, lacks });
    const read = await openDataset(path);
    expectAgreement(read, expected, { check_dtype: true });
    for (const name of Object.keys(expected.variables))
      expect(read.get(name).identical(expected.get(name)), name).toBe(true);
    expect(read.attrs).toEqual(expected.attrs);
  });

  it("refuses the file in which SciPy writes a scalar over a record", async () => {
    const path = scratch()("a.nc");
    const read = await python(
      `
      xr.Dataset(dict(v=("t", [1.0, 2.0, 3.0]), s=9.0)).to_netcdf(path, engine="scipy", unlimited_dims=["t"])
      result = xr.open_dataset(path, engine="scipy").v.values`,
      { path },
    );
    expect(read).toEqual([1, 9, 3]);
    await expect(openDataset(path)).rejects.toThrow(/variable "s": .* within other data/);
  });

  it.each(["to_netcdf(path)", "to_zarr(path, zarr_format=2)", "to_zarr(path, consolidated=False)"])(
    "a tree by %s",
    async (call) => {
      const path = scratch()("file");
      const expected = await python(`${OBJECTS}\ntree.${call}\nresult = tree`, { path, lacks: [] });
      expect((await openDataTree(path)).identical(expected)).toBe(true);
    },
  );

  it.each(["NETCDF3_CLASSIC", "NETCDF4"])("packed values in %s, to the bit", async (format) => {
    const path = scratch()("a.nc");
    const expected = await python(
      `
      values = np.append(np.random.default_rng(0).uniform(250, 310, 999), np.nan)
      packing = lambda kind: dict(dtype="int16", _FillValue=-1, scale_factor=kind(0.01), add_offset=kind(200.1))
      encoding = dict(single=packing(np.float32), double=packing(np.float64))
      xr.Dataset(dict(single=("x", values), double=("x", values))).to_netcdf(path, format=format, encoding=encoding)
      result = xr.open_dataset(path)`,
      { path, format },
    );
    expect((await openDataset(path)).identical(expected)).toBe(true);
  });
});

describe("the netCDF library's files", () => {
  it.each([
    ["NETCDF3_CLASSIC", ["i1"]],
    ["NETCDF3_CLASSIC", ["i2", "i1", "f8"]],
    ["NETCDF3_64BIT_DATA", ["u1", "u2", "u4", "i8", "u8"]],
    ["NETCDF4", [">i2", ">f8"]],
  ])("%s with records of %j", async (format, types) => {
    const path = scratch()("a.nc");
    const expected = await python(
      `
      import netCDF4
      with netCDF4.Dataset(path, "w", format=format) as file:
          file.createDimension("t", None), file.createDimension("x", 3), file.createDimension("n", 4)
          file.createVariable("x", "S1", ("x", "n"))[:] = np.array(["ab", "cdef", ""], "S4").view("S1").reshape(3, 4)
          for k, kind in enumerate(types):
              endian = "big" if kind[0] == ">" else "native"
              file.createVariable(f"v{k}", kind, ("t", "x"), endian=endian)[:] = np.arange(15).reshape(5, 3) + k
      read = xr.open_dataset(path)
      result = read.assign_coords(x=read.x.astype(str)).map(lambda v: v.astype(v.dtype.newbyteorder("=")))`,
      { path, format, types },
    );
    expect((await openDataset(path)).identical(expected)).toBe(true);
  });

  it.each(["NETCDF3_64BIT_DATA", "NETCDF4"])("%s of 5 GB, at its far end", async (format) => {
    const path = scratch()("sparse.nc");
    await python(
      `
      import netCDF4
      with netCDF4.Dataset(path, "w", format=format) as file:
          file.set_fill_off()
          file.createDimension("y", 50_000), file.createDimension("x", 25_000)
          file.createVariable("v", "f4", ("y", "x"))[-1, -2:] = [6, 7]`,
      { path, format },
    );
    const v = (await openDataset(path, { chunks: "auto" })).get("v");
    expect((await v.isel({ y: -1, x: [-2, -1] }).compute()).values).toEqual([6, 7]);
  });

  it("large chunks, packed or not, in either byte order and partly written", async () => {
    const path = scratch()("a.nc");
    const expected = await python(
      `
      import itertools, netCDF4
      values = np.random.default_rng(0).integers(0, 999, (70, 90, 100))
      filters = dict(plain={}, zlib=dict(zlib=True, shuffle=False), both=dict(zlib=True), summed=dict(zlib=True, fletcher32=True), zstd=dict(compression="zstd"))
      with netCDF4.Dataset(path, "w") as file:
          for dim, size in dict(t=None, y=90, x=100).items():
              file.createDimension(dim, size)
          for name, dtype, chunks in itertools.product(filters, ("<i2", "<f4", ">f4"), ((4, 90, 100), (30, 40, 40))):
              if name == "zstd" and dtype[0] == ">":
                  continue
              endian = "big" if dtype[0] == ">" else "little"
              v = file.createVariable(f"{name}_{endian}_{dtype[1:]}_{chunks[0]}", dtype, ("t", "y", "x"), chunksizes=chunks, endian=endian, fill_value=7, **filters[name])
              v[:25], v[61:70, 45:] = values[:25], values[61:, 45:]
          file.createVariable("small", "i1", ("y",), chunksizes=(7,), compression="zstd")[:] = 1
      result = xr.load_dataset(path).astype("f4")`,
      { path },
    );
    expect((await openDataset(path)).equals(expected)).toBe(true);
  });

  it("leaves out what no dtype holds, with a warning, and names a filter that it lacks", async () => {
    const path = scratch()("a.nc");
    await python(
      `
      import netCDF4
      with netCDF4.Dataset(path, "w") as file:
          file.createDimension("x", 500)
          file.createVariable("ragged", file.createVLType("i4", "list"), ("x",))
          file.createVariable("sky", file.createEnumType("u1", "kind", dict(clear=0, dull=7)), ("x",), fill_value=0)[:] = 7
          file.createVariable("new", "f4", ("x",), compression="bzip2")[:] = 1`,
      { path },
    );
    const warnings = collectWarnings();
    await expect(openDataset(path)).rejects.toThrow(/"\/new": it is compressed with .*nccopy/);
    expect((await openDataset(path, { dropVariables: "new" })).get("sky").data[499]).toBe(7);
    expect(warnings[0].message).toMatch(/"\/ragged" is left out/);
  });
});

describe("zarr's arrays", () => {
  const v2 = (more) => `zarr_format=2, ${more}`;
  it.each([
    ["f8", "compressors=None"],
    ["f8", "compressors=[zc.GzipCodec(), zc.Crc32cCodec()]"],
    ["f4", `compressors=zc.BloscCodec(cname="zstd", shuffle="bitshuffle")`],
    ["i2", `filters=zc.TransposeCodec(order=(2, 0, 1)), serializer=zc.BytesCodec(endian="big")`],
    ["f4", "shards=(4, 6, 4)"],
    ["u8", `shards=dict(shape=(4, 3, 8), index_location="start"), compressors=None`],
    [
      "i4",
      `filters=zn.Delta(dtype="i4"), compressors=[zn.Shuffle(elementsize=4), zn.Zlib(level=1)]`,
    ],
    ["f4", "filters=zn.BitRound(keepbits=10), compressors=zn.LZ4()"],
    ["f2", `chunk_key_encoding=dict(name="v2", separator=".")`],
    ["c8", `chunk_key_encoding=dict(name="default", separator=".")`],
    ["M8[s]", "compressors=None"],
    ["m8[h]", "compressors=None"],
    ["S3", "compressors=None"],
    ["U3", "compressors=None"],
    [">f8", v2(`order="F", compressors=nc.Zlib()`)],
    [">U3", v2("compressors=nc.GZip()")],
    ["M8[ns]", v2("compressors=nc.LZ4()")],
    ["M8[D]", v2(`chunk_key_encoding=dict(name="v2", separator="/")`)],
    ["i8", v2(`filters=[nc.Delta("i8", astype="i2")], compressors=nc.Blosc("blosclz")`)],
    ["f8", v2(`filters=[nc.FixedScaleOffset(3, 10, "f8", "i2"), nc.Shuffle(2)]`)],
    ["f8", v2(`filters=[nc.Quantize(1, "f8", "f4")]`)],
    ["?", v2("compressors=None")],
  ])("%s with %s, partly written", async (dtype, settings) => {
    const path = scratch()("plain.zarr");
    const expected = await python(
      `
      import numcodecs as nc, zarr, zarr.codecs as zc, zarr.codecs.numcodecs as zn
      values = (np.arange(5 * 7 * 6).reshape(5, 7, 6) * (1000 if "ns" in dtype else 1)).astype(dtype)
      array = zarr.create_array(path, shape=values.shape, dtype=dtype, chunks=(2, 3, 4), fill_value=values[0, 0, 5], ${settings})
      array[:2], array[4:, 3:] = values[:2], values[4:, 3:]
      read = array[:].astype(dict(f2="f4", S3="U3").get(dtype, dtype.lstrip(">")))
      result = xr.DataArray(read, name="plain")`,
      { path, dtype },
    );
    expectAgreement((await openDataset(path)).get("plain"), expected, { check_dtype: true });
  });

  it.each(["blosclz", "lz4", "lz4hc", "zlib", "zstd"])(
    "Blosc with %s, in every shuffle, width and size of block",
    async (cname) => {
      const path = scratch()("a.zarr");
      const expected = await python(
        `
      import itertools, numcodecs, zarr
      rng, group, variables = np.random.default_rng(0), zarr.open_group(path, zarr_format=2), {}
      far = np.tile(rng.integers(0, 99, 9000), 3)
      values = np.concatenate([far, np.zeros(3000), np.arange(9001) % 7, rng.integers(0, 120, 1000)])
      for shuffle, dtype, block in itertools.product((0, 1, 2), ("u1", "i2", "f4", "f8", "c16", "U3"), (0, 4096, 999)):
          name, data = f"{dtype}-{shuffle}-{block}", values.astype("i4").astype(dtype)
          codec = numcodecs.Blosc(cname, 9, shuffle, block)
          group.create_array(name, data=data, chunks=data.shape, compressors=codec)
          variables[name] = ("dim_0", data)
      result = xr.Dataset(variables)`,
        { path, cname },
      );
      for (const simd of [false, true]) {
        setOptions({ simd });
        expect((await openDataset(path)).identical(expected)).toBe(true);
      }
    },
  );

  it("zstd at every level, with a checksum, and streamed with no size", async () => {
    const path = scratch()("a.zarr");
    const expected = await python(
      `
      import numcodecs, pyarrow as pa, zarr
      rng, group, variables = np.random.default_rng(0), zarr.open_group(path, zarr_format=2), {}
      smooth = (np.arange(60_000) / 999 + rng.normal(size=60_000)).round(1)
      data = np.concatenate([smooth, np.zeros(40_000), rng.normal(size=20_000), smooth[::2]])
      for level in (-5, *range(1, 23)):
          codec = numcodecs.Zstd(level, checksum=level % 2 == 0)
          group.create_array(f"v{level}", data=data, chunks=data.shape, compressors=codec)
          variables[f"v{level}"] = ("dim_0", data)
      with pa.CompressedOutputStream(f"{path}/v1/0", "zstd") as stream:
          for part in np.array_split(data, 50):
              stream.write(part.tobytes())
              stream.flush()
      result = xr.Dataset(variables)`,
      { path },
    );
    for (const simd of [false, true]) {
      setOptions({ simd });
      expect((await openDataset(path)).identical(expected)).toBe(true);
    }
  });

  it("opens a zip that zarr wrote, and one with Zip64 records, packed, in a folder", async () => {
    const at = scratch();
    const expected = await python(
      `
      import pathlib, zarr, zipfile
      result = xr.Dataset(dict(v=("x", np.arange(100.0))))
      with zarr.storage.ZipStore(direct, mode="w") as store:
          result.to_zarr(store)
      result.to_zarr(folder)
      limits = zipfile.ZIP64_LIMIT, zipfile.ZIP_FILECOUNT_LIMIT
      zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 1
      with zipfile.ZipFile(nested, "w", zipfile.ZIP_DEFLATED) as archive:
          for file in pathlib.Path(folder).rglob("*"):
              archive.write(file, file.relative_to(pathlib.Path(folder).parent))
      zipfile.ZIP64_LIMIT, zipfile.ZIP_FILECOUNT_LIMIT = limits`,
      { direct: at("a.zip"), folder: at("b.zarr"), nested: at("b.zip") },
    );
    for (const name of ["a.zip", "b.zip"])
      expect((await openDataset(at(name))).identical(expected)).toBe(true);
  });

  it.each([2, 3])("takes turns with xarray to append to a store of version %i", async (version) => {
    const path = scratch()("a.zarr");
    const whole = `
ds = xr.Dataset(
    dict(v=(("x", "time"), np.arange(20.0).reshape(2, 10) / 2), note=("time", list("abcdefghij")), h=("x", [1, 2])),
    coords=dict(time=pd.date_range("2000-01-01", periods=10)),
)`;
    const encoding = { v: { chunks: [2, 3], dtype: "int16", scale_factor: 0.5, _FillValue: -1 } };
    const ds = await python(
      `${whole}\nds.isel(time=slice(4)).to_zarr(path, zarr_format=version, encoding=encoding)\nresult = ds`,
      { path, version, encoding },
    );
    await save(ds.isel({ time: [4, 5, 6] }), path, { appendDim: "time" });
    await python(`${whole}\nds.isel(time=[7]).to_zarr(path, append_dim="time")`, { path });
    await save(ds.isel({ time: [8, 9] }), path, { appendDim: "time" });
    await python(
      `${whole}\nfor whole in True, False: xr.testing.assert_identical(xr.open_zarr(path, consolidated=whole).load(), ds)`,
      { path },
    );
    expect((await openDataset(path)).identical(ds)).toBe(true);
  });
});

it.each(["scipy", "netcdf4"])(
  "gives xarray's %s engine the int64 values that netCDF-3 holds in 32 bits",
  async (engine) => {
    const [path, copy] = [scratch()("a.nc3"), scratch()("b.nc")];
    const make = `ds = xr.Dataset(dict(n=("x", np.array([-2**31, 2**31 - 1]))), dict(x=[1, 2]))`;
    const ds = await python(`${make}\nresult = ds`);
    await save(ds, path);
    await python(
      `${make}
opened = xr.load_dataset(path, engine=engine)
xr.testing.assert_equal(opened, ds)
opened.to_netcdf(copy, engine=engine)
result = None`,
      { path, copy, engine },
    );
    expect((await openDataset(copy)).toDict()).toEqual(ds.toDict());
  },
);
