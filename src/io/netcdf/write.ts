import { DimwiseError } from "../../errors/error.js";
import type { EncodingOptions } from "../cf/encoding.js";
import type { Writer } from "../format.js";
import { type Netcdf3Options, writer as netcdf3 } from "../netcdf3/write.js";
import { loadLibrary } from "../netcdf4/library.js";
import { writer as netcdf4 } from "../netcdf4/write.js";

async function hasLibrary(): Promise<boolean> {
  try {
    await loadLibrary();
    return true;
  } catch (error) {
    if (error instanceof DimwiseError && error.code === "MISSING_DEPENDENCY") return false;
    throw error;
  }
}

/** As in xarray, it writes netCDF-4 if the library for that is installed; but `version` means netCDF-3. */
export const writer: Writer<Netcdf3Options & EncodingOptions> = {
  options: () => ({ ...netcdf3.options?.(), ...netcdf4.options?.() }),
  streams: true,
  async write(x, target, options) {
    const { version, compression = "none" } = options;
    if (version !== undefined && compression !== "none") {
      const message = "version is for netCDF-3, which has no compression. Leave one of them out.";
      throw new DimwiseError("INVALID_OPTION", message);
    }
    const modern = version === undefined && (compression !== "none" || (await hasLibrary()));
    return (modern ? netcdf4 : netcdf3).write(x, target, options);
  },
};
