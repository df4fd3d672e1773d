import { DimwiseError } from "./error.js";

/**
 * Loads an optional package, or says what to install.
 *
 * @example
 * const h5 = await loadOptional("Reading netCDF-4", "h5wasm", () => import("h5wasm"));
 */
export async function loadOptional<Module>(
  purpose: string,
  packages: string,
  load: () => Promise<Module>,
): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    const message = `${purpose} needs ${packages}, which did not load. Run: npm install ${packages}`;
    throw new DimwiseError("MISSING_DEPENDENCY", message, { cause });
  }
}
