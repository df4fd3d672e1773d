import { hasSignature } from "./source/bytes.js";

const UNPACK = "Unpack it first";

/** Formats that people often have and that are not read: a signature, a name, and the way out. */
const FOREIGN = [
  ["GRIB", "GRIB", "Convert it to netCDF, as with cdo -f nc4 copy"],
  ["\x0e\x03\x13\x01", "HDF4", "Convert it with h4toh5"],
  ["PAR1", "Parquet", "Save it as Feather or CSV"],
  ["\xd0\xcf\x11\xe0", "an old Office file", "Export it as CSV"],
  ["fLaC", "FLAC", "Convert it to WAV"],
  ["ID3", "MP3", "Convert it to WAV"],
  ["OggS", "Ogg", "Convert it to WAV"],
  ["BZh", "packed with bzip2", UNPACK],
  ["\xfd7zXZ", "packed with xz", UNPACK],
  ["\x28\xb5\x2f\xfd", "packed with zstd", UNPACK],
] as const;

/** What to say of a file that starts as one of those does. */
export function adviceOnForeign(head: Uint8Array): string | undefined {
  const found = FOREIGN.find(([signature]) => hasSignature(head, signature));
  return found && `this is ${found[1]}, which dimwise does not read. ${found[2]}.`;
}
