// netCDF-4 is HDF5 in which each dimension is a "dimension scale": a dataset that others refer to.
import { copyInto } from "../../array/copy.js";
import { DenseArray } from "../../array/dense.js";
import type { DType, Scalar } from "../../array/dtype.js";
import { DimwiseError } from "../../errors/error.js";
import { show } from "../../errors/show.js";
import { warn } from "../../errors/warnings.js";
import { baseName, MAX_TREE_DEPTH, underPath } from "../../labels/path.js";
import { usePool } from "../../lazy/pool.js";
import { itemsOf, storedValue } from "../cf/attributes.js";
import { gridByDim } from "../cf/encoding.js";
import { concurrently } from "../concurrently.js";
import { corrupt, FileError, messageOf } from "../file-error.js";
import type { Reader } from "../format.js";
import { cut, slabShape, viewOf } from "../grid.js";
import { type Attribute, fromAttributes } from "../netcdf/attributes.js";
import { joinCharacters } from "../netcdf/characters.js";
import type { Source } from "../source/source.js";
import type { Region, StoredFile, StoredGroup, StoredVariable } from "../stored.js";
import { dimNamer } from "../unnamed-dims.js";
import { chunkReader } from "./chunks.js";
import { Hdf5File, loadLibrary } from "./library.js";
import { sourceMedium } from "./medium.js";
import {
  BARE_DIMENSION,
  dtypeOf,
  isCharacter,
  type Metadata,
  NOT_A_COORDINATE,
  RESERVED,
} from "./types.js";
import { readAttribute, readRegion } from "./values.js";

/** What netCDF reads where nothing was written. Those of the integers lie just inside their ranges. */
const DEFAULT_FILLS: Partial<Record<DType, Scalar>> = {
  ...{ float32: 9.969209968386869e36, float64: 9.969209968386869e36, string: "" },
  ...{ int8: -127, int16: -32767, int32: -2147483647, int64: 2n - 2n ** 63n },
  ...{ uint8: 255, uint16: 65535, uint32: 4294967295, uint64: 2n ** 64n - 2n },
};

interface Dataset {
  readonly path: string;
  readonly type: Metadata & { shape: number[] };
  readonly attributes: Map<string, Attribute>;
  /** The attributes in which the format keeps its own books. */
  readonly books: Readonly<Record<string, unknown>>;
}

const isScale = ({ books }: Dataset): boolean => books.CLASS === "DIMENSION_SCALE";

class Netcdf4 {
  readonly groups = new Map<string, StoredGroup>();
  readonly #nameDims = dimNamer();

  constructor(
    readonly name: string,
    readonly file: Hdf5File,
    readonly checkUnchanged: () => void,
  ) {}

  at<T>(path: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof DimwiseError) throw error;
      throw corrupt(this.name, `at ${show(path)}`, messageOf(error), error);
    }
  }

  skip(what: string, why: string): void {
    warn("NOT_READ", `${this.name}: ${what} is left out, since ${why}.`);
  }

  attributes(path: string): Pick<Dataset, "attributes" | "books"> {
    const { file } = this;
    const [attributes, books] = [new Map<string, Attribute>(), new Map<string, Attribute>()];
    for (const key of file.call((h5) => h5.get_attribute_names(file.id, path))) {
      const value =
        key.endsWith("_LIST") && RESERVED.test(key) ? "" : readAttribute(file, path, key);
      if (value === undefined)
        this.skip(`the attribute ${show(key)} of ${show(path)}`, "no dtype holds it");
      else (RESERVED.test(key) ? books : attributes).set(key, value);
    }
    return { attributes, books: fromAttributes(books).attrs };
  }

  /** Finds a group and those below it. Their contents are read when first asked for. */
  explore(path: string, outerScales: () => Dataset[], ancestors: readonly string[]): void {
    const { file } = this;
    const children = this.at(path, () =>
      file.call((h5) =>
        h5.get_names(file.id, path, false).map((name) => {
          const child = underPath(path, `/${name}`);
          const external = h5.get_external_link(file.id, child).filename !== undefined;
          return { child, kind: external ? h5.H5G_UDLINK : h5.get_type(file.id, child) };
        }),
      ),
    );
    const ofKind = (wanted: number): string[] =>
      children.filter(({ kind }) => kind === wanted).map(({ child }) => child);
    const datasets = once(() =>
      ofKind(file.library.H5G_DATASET).flatMap((each) => this.at(each, () => this.dataset(each))),
    );
    const scales = (): Dataset[] => [...datasets().filter(isScale), ...outerScales()];
    const contents = once(() => {
      for (const link of ofKind(file.library.H5G_UDLINK))
        this.skip(show(link), "it lies in another file");
      return this.at(path, () => this.group(path, datasets(), scales()));
    });
    this.groups.set(path, {
      get variables() {
        return contents().variables;
      },
      get attrs() {
        return contents().attrs;
      },
      get encoding() {
        return contents().encoding;
      },
    });
    for (const child of ofKind(file.library.H5G_GROUP)) {
      const address = this.at(child, () =>
        file.call((h5) => h5.create_object_reference(file.id, child).join()),
      );
      if (ancestors.includes(address) || ancestors.length >= MAX_TREE_DEPTH) {
        this.skip(show(child), "it holds itself or lies too deep");
      } else this.explore(child, scales, [...ancestors, address]);
    }
  }

  dataset(path: string): Dataset[] {
    const type = this.file.call((h5) => h5.get_dataset_metadata(this.file.id, path));
    const { shape, virtual_sources: sources = [] } = type;
    const elsewhere = sources.some(({ file_name }) => file_name !== ".");
    if (shape && dtypeOf(type) && !elsewhere)
      return [{ path, type: { ...type, shape }, ...this.attributes(path) }];
    this.skip(show(path), elsewhere ? "it lies in other files" : "no dtype holds its values");
    return [];
  }

  dimsOf(dataset: Dataset, scales: readonly Dataset[]): string[] {
    const { path, type, books } = dataset;
    const ids = itemsOf(books._Netcdf4Coordinates ?? []);
    const paths = type.shape.map((_, axis) => {
      if (isScale(dataset) && axis === 0) return path;
      const numbered = scales.find(
        (scale) => axis < ids.length && scale.books._Netcdf4Dimid === ids[axis],
      );
      if (numbered || books.DIMENSION_LIST === undefined) return numbered?.path;
      return this.file.call((h5) => h5.get_attached_scales(this.file.id, path, axis)).at(0);
    });
    return this.#nameDims(
      paths.map((each) => each && baseName(each)),
      type.shape,
    );
  }

  group(path: string, datasets: readonly Dataset[], scales: readonly Dataset[]): StoredGroup {
    const real = datasets.filter(({ books }) => !String(books.NAME).startsWith(BARE_DIMENSION));
    const dims = real.map((dataset) => this.dimsOf(dataset, scales));
    // Variables grow one by one along an unlimited dimension, which is as long as the longest.
    const unlimited = new Map<string, number>();
    const grows = ({ type }: Dataset, axis: number): boolean =>
      (type.maxshape?.[axis] ?? 0) > 2 ** 63;
    real.forEach((dataset, k) => {
      dims[k].forEach((dim, axis) => {
        const scale = scales.find((each) => baseName(each.path) === dim);
        if (!scale || !grows(scale, 0)) return;
        unlimited.set(
          dim,
          Math.max(unlimited.get(dim) ?? scale.type.shape[0], dataset.type.shape[axis]),
        );
      });
    });
    const variables = new Map<string, StoredVariable>();
    const characters = new Set<string>();
    real.forEach((dataset, k) => {
      const name = baseName(dataset.path).replace(NOT_A_COORDINATE, "");
      const shape = dims[k].map((dim, axis) => unlimited.get(dim) ?? dataset.type.shape[axis]);
      if (isCharacter(dataset.type)) characters.add(name);
      variables.set(name, this.variable(dataset, dims[k], shape));
    });
    return {
      variables: joinCharacters(variables, characters),
      attrs: fromAttributes(this.attributes(path).attributes).attrs,
      encoding: unlimited.size > 0 ? { unlimitedDims: [...unlimited.keys()] } : {},
    };
  }

  variable({ path, type, attributes }: Dataset, dims: string[], shape: number[]): StoredVariable {
    const { file } = this;
    const dtype = isCharacter(type) ? "uint8" : (dtypeOf(type) as DType);
    const { attrs, attrDtypes } = fromAttributes(attributes);
    const chunks = type.chunks ?? undefined;
    const filters = chunks ? file.call((h5) => h5.get_dataset_filters(file.id, path)) : [];
    const deflate = filters.find(({ id }) => id === file.library.H5Z_FILTER_DEFLATE);
    const plugin = filters.find(({ id }) => id >= file.library.H5Z_FILTER_RESERVED);
    const slab = slabShape({ dtype, shape }, chunks);
    const fill = isCharacter(type)
      ? 0
      : dtype === "string"
        ? ""
        : storedValue(attrs._FillValue, dtype);
    const scratch = 2 * slab.reduce((bytes, length) => bytes * length, type.size);
    const direct = once(() =>
      chunkReader(
        file,
        path,
        type,
        filters.map(({ id }) => id),
      ),
    );
    const throughLibrary = (part: Region, view: DenseArray): void => {
      try {
        this.at(path, () => readRegion(file, path, type, part, view));
      } catch (cause) {
        if (!plugin) throw cause;
        const problem = `it is compressed with ${plugin.name || `filter ${plugin.id}`}, which h5wasm lacks. Convert the file with nccopy -d1, or leave it out with dropVariables.`;
        throw new FileError("UNSUPPORTED_FILE", this.name, problem, {
          place: `at ${show(path)}`,
          cause,
        });
      }
    };
    return {
      dims,
      dtype,
      shape,
      attrs,
      attrDtypes,
      chunks,
      piecewise: true,
      encoding: {
        chunksizes: gridByDim(dims, chunks),
        ...(deflate && { compression: "zlib", level: deflate.cd_values[0] || undefined }),
      },
      scratch,
      read: async (region, signal, into = new DenseArray(dtype, region.shape)) => {
        const { start } = region;
        const held = region.shape.map((length, axis) =>
          Math.max(0, Math.min(length, type.shape[axis] - start[axis])),
        );
        if (held.some((length, axis) => length < region.shape[axis])) {
          copyInto(
            into,
            DenseArray.of(
              dtype,
              [fill ?? DEFAULT_FILLS[dtype] ?? 0],
              shape.map(() => 1),
            ),
          );
        }
        const readChunk = direct();
        await concurrently(
          cut({ start, shape: held }, (readChunk && chunks) ?? slab),
          async (part) => {
            const view = viewOf(into, part, start);
            if (!(await readChunk?.(part, view))) throughLibrary(part, view);
          },
          signal,
        )
          .finally(usePool(scratch))
          .finally(this.checkUnchanged);
        return into;
      },
    };
  }
}

function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}

async function read(source: Source): Promise<StoredFile> {
  const library = await loadLibrary();
  const medium = await sourceMedium(source);
  let file: Hdf5File | undefined;
  const close = (): void => {
    file?.abandon();
    medium.close();
  };
  try {
    try {
      file = new Hdf5File(library, medium);
    } catch (error) {
      throw error instanceof FileError
        ? error
        : corrupt(source.name, "in its header", messageOf(error), error);
    }
    const netcdf = new Netcdf4(source.name, file, medium.check);
    netcdf.explore("/", () => [], []);
    return { groups: netcdf.groups, close };
  } catch (error) {
    close();
    throw error;
  }
}

export const reader: Reader = { read };
