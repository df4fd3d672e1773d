import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";

/** The version of our dict layout, in a JSON file or in an Arrow table's metadata. */
export const VERSION = 1;
export const VERSION_KEY = "dimwise_format";

export function requireKnownVersion(version: unknown = VERSION): void {
  if (version === VERSION) return;
  const message = `it was written in version ${show(version)} of dimwise's format, but only ${VERSION} is known. Upgrade dimwise.`;
  throw new DimwiseError("UNKNOWN_FORMAT", message);
}
