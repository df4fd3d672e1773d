import type { Dataset } from "../containers/dataset.js";
import { DimwiseError } from "../errors/error.js";
import { is } from "../errors/is.js";
import { show } from "../errors/show.js";
import { joinShape } from "../labels/align.js";
import { isContainer } from "../labels/container.js";
import { omit } from "./cf/attributes.js";
import { combineByLabels, type CombineOptions, concatPieces, type Piece } from "./combine-files.js";
import { concurrently } from "./concurrently.js";
import { FileError } from "./file-error.js";
import { glob } from "./glob.js";
import { openDataset, type OpenOptions } from "./open.js";
import { readCommon } from "./options.js";
import { showUrl } from "./source/http.js";
import type { SourceInput } from "./source/source.js";

export interface OpenMfdatasetOptions extends OpenOptions, CombineOptions {
  /** Joins the files in the order given, along this old or new dimension, whatever their labels. */
  readonly concatDim?: string;
  /** Changes each file's Dataset before they are joined. */
  readonly preprocess?: (dataset: Dataset, source: SourceInput) => Dataset;
}

const op = "openMfdataset";

function nameOf(source: SourceInput, position: number): string {
  if (typeof source === "string" || source instanceof URL) {
    return /^https?:/i.test(String(source)) ? showUrl(String(source)) : String(source);
  }
  return "name" in source ? String(source.name) : `source ${position}`;
}

async function listSources(given: unknown): Promise<readonly SourceInput[]> {
  if (Array.isArray(given) && given.length > 0) return given as SourceInput[];
  if (typeof given !== "string" || /^https?:/i.test(given)) {
    const message = `${op}: expected a list of sources, or a pattern such as "data/*.nc", but got ${show(given)}.`;
    throw new DimwiseError("INVALID_ARGUMENT", message);
  }
  const paths = await glob(given);
  if (paths.length > 0) return paths;
  throw new FileError(
    "FILE_NOT_FOUND",
    given,
    "no file matches. Check the pattern, in which * and ? are the wildcards.",
  );
}

/**
 * Opens many files as one Dataset, arranged by their coordinates. An overlap or a conflict is an
 * error that names the files.
 *
 * @example
 * const ds = await openMfdataset("tas_*.nc", { chunks: "auto" });
 */
export async function openMfdataset(
  sources: string | readonly SourceInput[],
  options?: OpenMfdatasetOptions,
): Promise<Dataset> {
  const shape = {
    concatDim: is.string().optional(),
    preprocess: is
      .custom<OpenMfdatasetOptions["preprocess"]>(
        (fn) => typeof fn === "function",
        "expected a function",
      )
      .optional(),
    compat: is.oneOf(["equals", "override"]).optional(),
    dataVars: is.oneOf(["minimal", "different", "all"]).optional(),
    ...joinShape(),
  };
  const { concatDim, preprocess, ...combining } = readCommon(op, shape, options);
  const opening = omit({ ...options }, Object.keys(shape));
  const pieces: Piece[] = [];
  await concurrently((await listSources(sources)).entries(), async ([k, source]) => {
    const opened = await openDataset(source, opening);
    const dataset: unknown = preprocess ? preprocess(opened, source) : opened;
    if (!isContainer(dataset) || dataset.kind !== "Dataset") {
      throw new DimwiseError(
        "INVALID_OPTION",
        `${op}: preprocess must give a Dataset, but gave ${show(dataset)}.`,
      );
    }
    pieces[k] = { name: nameOf(source, k), dataset: dataset as Dataset };
  });
  const joined =
    concatDim === undefined
      ? combineByLabels(pieces, combining)
      : concatPieces(pieces, concatDim, combining);
  return (await joined).dataset;
}
