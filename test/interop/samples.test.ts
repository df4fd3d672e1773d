import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { openDataset, openDataTree, openMfdataset, save } from "dimwise/io";
import { describe, expect, it } from "vitest";
import { predictionEnsemble } from "../../examples/ensemble/index.js";
import { expectAgreement } from "../conformance/compare.js";
import { collectWarnings } from "../failure.js";
import { scratch } from "../scratch.js";
import { python, samples } from "./peer.js";

const at = (...names) => join(samples ?? "", ...names);
const filesIn = (folder) =>
  samples && existsSync(at(folder))
    ? readdirSync(at(folder)).map((name) => join(folder, name))
    : [];
const files = [...filesIn("netcdf"), ...filesIn("zarr")];

/** Defines `read`: xarray's reading, less the differences that docs/files.md lists. */
const READ = `
import zarr
def tidy(ds):
    named = [v.attrs.get(key) for v in ds.variables.values() for key in ("bounds", "grid_mapping")]
    ds = ds.set_coords([name for name in named if name in ds.variables])
    for v in ds.data_vars.values():
        if v.dtype.kind in "SO":
            text = [item.decode() if isinstance(item, bytes) else item for item in v.values.ravel().tolist()]
            ds[v.name] = v.copy(data=np.array(text, object).reshape(v.shape))
        elif v.dtype == "int64" and "_FillValue" in v.encoding:
            ds[v.name] = v.copy(data=np.where(v.values == np.iinfo("i8").min, np.nan, v.values))
    return ds
def read(path):
    store = zarr.storage.ZipStore(path) if path.endswith(".zip") else path
    engine = "zarr" if path.endswith((".zip", ".zarr")) else "netcdf4"
    return xr.open_datatree(store, engine=engine).load().map_over_datasets(lambda node: tidy(node.copy()))
`;

describe.runIf(files.length > 0)("real netCDF and Zarr files", () => {
  it.each(files)("%s reads as in xarray", async (file) => {
    const warnings = collectWarnings();
    const ours = (await openDataTree(at(file))).toPaths();
    const theirs = (await python(`${READ}\nresult = read(path)`, { path: at(file) })).toPaths();
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
    for (const [path, expected] of Object.entries<any>(theirs)) {
      expect(ours[path].attrs, path).toEqual(expected.attrs);
      expect(ours[path].equals(expected), path).toBe(true);
      for (const [name, { dtype, attrs }] of Object.entries<any>(expected.variables)) {
        expect(ours[path].variables[name].dtype, `${path} ${name}`).toBe(dtype);
        expect(ours[path].variables[name].attrs, `${path} ${name}`).toEqual(attrs);
      }
    }
    expect(warnings).toEqual([]);
  });

  it.each(files)("%s is the same to xarray once we have saved it", async (file) => {
    const tree = await openDataTree(at(file));
    const copies = ["copy.nc", "copy.zarr"].map((name) => scratch()(name));
    for (const copy of copies) await save(tree, copy);
    await python(
      `${READ}
original = read(path)
for copy in copies:
    for node in read(copy).subtree:
        expected = original[node.path].to_dataset()
        for name, v in expected.data_vars.items():
            if copy.endswith("zarr") and "scale_factor" in v.encoding:
                # JSON has no float32, so in Zarr the same scale gives float64.
                stored = xr.open_dataset(path, group=node.path, mask_and_scale=False)[name]
                exact = stored.astype("f8") * float(v.encoding["scale_factor"]) + float(v.encoding.get("add_offset", 0))
                expected[name] = v.copy(data=exact.where(v.notnull().values).values)
        xr.testing.assert_identical(node.to_dataset(), expected)`,
      { path: at(file), copies },
    );
  });

  const given = (name) => it.runIf(files.some((file) => file.includes(name)));

  given("CanESM2")("gives CanESM2's weighted and plain means", async () => {
    const tas = (await openMfdataset(at("netcdf", "tas_Amon_CanESM2_*"))).get("tas");
    const weights = tas
      .get("lat")
      .multiply(Math.PI / 180)
      .cos();
    expect(tas.astype("float64").weighted(weights).mean().item()).toBeCloseTo(288.1317, 4);
    expect(tas.astype("float64").mean().item()).toBeCloseTo(279.034, 4);
  });

  given("HadGEM2")("joins HadGEM2's two files in the 360-day calendar", async () => {
    const time = (await openMfdataset(at("netcdf", "tas_Amon_HadGEM2-ES_*"))).get("time");
    expect([time.size, time.calendar]).toEqual([600, "360_day"]);
    expect(time.isel({ time: [0, -1] }).values).toEqual([
      "2005-12-16T00:00:00",
      "2055-11-16T00:00:00",
    ]);
  });

  given("CESM")("scores CESM's hindcasts against ERSST as xarray does", async () => {
    const paths = ["CESM-DP-LE.SST.global.nc", "ERSSTv4.global.mean.nc"].map((name) =>
      at("netcdf", name),
    );
    const [hindcast, observed] = await Promise.all(paths.map((path) => openDataset(path)));
    const anomalies = observed.astype("float64").pipe((ds) => ds.subtract(ds.mean("time")));
    const { ensemble } = predictionEnsemble(hindcast.astype("float64")).ensemble.addObservations(
      anomalies,
    );
    const [rmse, acc] = await python(
      `
      hindcast, observed = (xr.open_dataset(path).SST.astype("f8") for path in paths)
      forecast, anomalies = hindcast.mean("member"), observed - observed.mean("time")
      at = lambda lead: anomalies.reindex(time=(hindcast.init.values + lead).astype(int)).values
      truth = xr.DataArray([at(lead) for lead in hindcast.lead.values], coords=[hindcast.lead, hindcast.init])
      result = [np.sqrt(((forecast - truth) ** 2).mean("init")), xr.corr(forecast, truth, "init")]`,
      { paths },
    );
    expectAgreement(ensemble.score("rmse").get("SST"), rmse);
    expectAgreement(ensemble.score("acc").get("SST"), acc);
  });

  given("ostia")("masks OSTIA's land", async () => {
    const sst = (await openDataset(at("netcdf", "ostia_monthly.nc"))).get("surface_temperature");
    expect(sst.astype("float64").mean().item()).toBeCloseTo(300.8084, 4);
    expect(sst.isnull().sum().item()).toBe(110_970);
  });

  it.each(files.filter((file) => file.includes("bcsd")))("gives the means of %s", async (file) => {
    const means = (await openDataset(at(file))).astype("float64").mean();
    expect(means.get("pr").item()).toBeCloseTo(101.2643, 4);
    expect(means.get("tas").item()).toBeCloseTo(15.4893, 4);
  });
});
