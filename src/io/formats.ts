// Registers netCDF and Zarr.
import type { Reader, Writer } from "./format.js";
import type { Netcdf3Options } from "./netcdf3/write.js";
import { registerFormat } from "./registry.js";
import { hasSignature } from "./source/bytes.js";
import type { ZarrReadOptions } from "./zarr/hierarchy.js";
import type { ZarrWriteOptions } from "./zarr/write.js";

/* eslint-disable @typescript-eslint/no-empty-object-type -- these only merge the formats' options in */
declare module "./open.js" {
  interface OpenOptions extends ZarrReadOptions {}
}
declare module "./save.js" {
  interface EncodeOptions extends Netcdf3Options, ZarrWriteOptions {}
}
/* eslint-enable */

/** HDF5's signature may follow a block of the user's own, of 512 bytes or a doubling of that. */
const isHdf5 = (head: Uint8Array): boolean =>
  [0, 512, 1024, 2048].some((offset) => hasSignature(head, "\x89HDF\r\n\x1a\n", offset));

const netcdf3 = {
  reader: async (): Promise<Reader> => (await import("./netcdf3/read.js")).reader,
  writer: async (): Promise<Writer<never>> => (await import("./netcdf3/write.js")).writer,
};

const netcdf4 = {
  reader: async (): Promise<Reader> => (await import("./netcdf4/read.js")).reader,
  writer: async (): Promise<Writer<never>> => (await import("./netcdf4/write.js")).writer,
};

registerFormat({
  name: "netcdf3",
  extensions: [".nc3", ".cdf"],
  detect: (head) => hasSignature(head, "CDF") && [1, 2, 5].includes(head[3]),
  ...netcdf3,
});

registerFormat({
  name: "netcdf4",
  extensions: [".nc4", ".h5", ".hdf5"],
  detect: isHdf5,
  ...netcdf4,
});

// Either kind.
registerFormat({
  name: "netcdf",
  extensions: [".nc"],
  reader: {
    async read(source) {
      const bytes = await source.open();
      const head = await bytes.read(0, Math.min(bytes.size, 4096), source.signal);
      return (await (isHdf5(head) ? netcdf4 : netcdf3).reader()).read(source, {});
    },
  },
  writer: async () => (await import("./netcdf/write.js")).writer,
});

registerFormat({
  name: "zarr",
  extensions: [".zarr", ".zip"],
  detect: (head) => hasSignature(head, "PK\x03\x04"),
  probe: async (source) => (await import("./zarr/probe.js")).isStore(source),
  reader: async () => (await import("./zarr/read.js")).reader,
  writer: async () => (await import("./zarr/write.js")).writer,
});
