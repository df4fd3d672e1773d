import { openDataset } from "dimwise/io";

const reading = (what) => ({
  title: `read ${what}, 365 x 180 x 360`,
  peer: "xarray",
  reach: 1 / 1.5,
  prepare: (_, folder) => async () => (await openDataset(`${folder}/field`)).get("tas"),
});

export const rows = {
  netcdf3: reading("netCDF-3"),
  netcdf3_packed: reading("netCDF-3, packed in int16"),
  netcdf4: reading("netCDF-4"),
  netcdf4_zlib: reading("netCDF-4, shuffle and zlib"),
  zarr_plain: reading("Zarr, uncompressed"),
  zarr_zstd: reading("Zarr, zstd"),
  zarr_blosc: reading("Zarr, Blosc with LZ4"),
  zarr_gzip: reading("Zarr, gzip"),
};
