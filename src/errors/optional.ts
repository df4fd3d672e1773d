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
    throw missing(purpose, packages, cause);
  }
}

/**
 * `loadOptional` for code that cannot wait.
 *
 * @example
 * const png = requireOptional("Writing PNG", "fast-png", () => require("fast-png"));
 */
export function requireOptional<Module>(
  purpose: string,
  packages: string,
  load: () => Module,
): Module {
  try {
    return load();
  } catch (cause) {
    throw missing(purpose, packages, cause);
  }
}

function missing(purpose: string, packages: string, cause: unknown): DimwiseError {
  const message = `${purpose} needs ${packages}, which did not load. Run "npm install ${packages}".`;
  return new DimwiseError("MISSING_DEPENDENCY", message, { cause });
}
