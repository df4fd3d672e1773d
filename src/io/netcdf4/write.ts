import type { DType } from "../../array/dtype.js";
import { show } from "../../errors/show.js";
import type { Container } from "../../labels/container.js";
import { baseName, parentPath, underPath } from "../../labels/path.js";
import { isChunked } from "../../lazy/index.js";
import { bytesIn, encodeText } from "../binary.js";
import { compressionShape, lengthsAlong } from "../cf/encoding.js";
import { prepare, type PreparedGroup, type PreparedVariable } from "../cf/prepare.js";
import { storedChunks } from "../chunk-shape.js";
import { unstorable } from "../file-error.js";
import type { Writer } from "../format.js";
import { cut, slabShape, viewOf } from "../grid.js";
import { type Attribute, requireName, toAttributes } from "../netcdf/attributes.js";
import { textsOf } from "../netcdf/characters.js";
import {
  checkUnlimited,
  type NetcdfOptions,
  netcdfShape,
  unlimitedIn,
} from "../netcdf/unlimited.js";
import type { Outflow, Target } from "../target.js";
import { Hdf5File, type Library, loadLibrary } from "./library.js";
import { targetMedium } from "./medium.js";
import { BARE_DIMENSION, NOT_A_COORDINATE, RESERVED, typeFor } from "./types.js";
import { hyperslab } from "./values.js";

type WriteMetadata = Parameters<Library["create_dataset"]>[3];

const LACKS: readonly DType[] = ["bool"];
const UNLIMITED = 2n ** 64n - 1n;
/** netCDF's record of what wrote a file. The second number is the version of our conventions. */
const PROVENANCE = "version=2,dimwise=1";

interface Dimension {
  /** That of its scale. */
  readonly path: string;
  readonly length: number;
  readonly unlimited: boolean;
}

function checkedAttributes(...args: Parameters<typeof toAttributes>): Map<string, Attribute> {
  const attributes = toAttributes(...args);
  const reserved = [...attributes.keys()].find((key) => RESERVED.test(key));
  if (reserved === undefined) return attributes;
  throw unstorable(
    `${args[0]} has the attribute ${show(reserved)}, a name that netCDF-4 keeps for itself. Rename it.`,
  );
}

function writeAttributes(
  file: Hdf5File,
  path: string,
  attributes: Iterable<[string, Attribute]>,
): void {
  for (const [name, value] of attributes) {
    const isText = typeof value === "string";
    if (!isText && value.dtype === "string") {
      const type = { ...typeFor("string"), shape: [BigInt(value.size)] } as WriteMetadata;
      file.call((h5) => h5.create_vlen_str_attribute(file.id, path, name, value.storage, type));
      continue;
    }
    const bytes = isText ? encodeText(value || "\0") : bytesIn(value);
    const type = {
      ...typeFor(isText ? bytes.length : value.dtype),
      shape: isText ? [] : [BigInt(value.size)],
    };
    file.withMemory(bytes.length, (pointer, view) => {
      view().set(bytes);
      file.call((h5) => h5.create_attribute(file.id, path, name, pointer, type as WriteMetadata));
    });
  }
}

/** Creates a dataset, and gives what will fill it unless that is done already. */
function createDataset(
  file: Hdf5File,
  path: string,
  v: PreparedVariable,
  dims: readonly Dimension[],
): Outflow[] {
  const { array, encoding } = v;
  const { dtype, shape } = array;
  const chunks = storedChunks(
    array,
    lengthsAlong(encoding.chunks ?? encoding.chunksizes, v.dims),
  ).map((length, axis) => (dims[axis].unlimited ? length : Math.min(length, shape[axis])));
  const compressed = (encoding.compression ?? "none") !== "none" && dtype !== "string";
  const type = {
    ...typeFor(dtype),
    // h5wasm writes a whole dataset as it creates it, so one that comes in pieces starts empty.
    shape: shape.map((length) => BigInt(dtype === "string" ? length : 0)),
    maxshape: dims.map(({ length, unlimited }) => (unlimited ? UNLIMITED : BigInt(length))),
    chunks: shape.length > 0 ? chunks.map(BigInt) : null,
    compression: compressed ? file.library.H5Z_FILTER_DEFLATE : 0,
    compression_opts: [encoding.level ?? 4],
    track_order: true,
  } as unknown as WriteMetadata;
  if (dtype === "string") {
    const texts = textsOf(baseName(path), v);
    // The spare text keeps the pointer from being null when there are none.
    file.call((h5) => h5.create_vlen_str_dataset(file.id, path, [...texts, ""], type));
    return [];
  }
  file.withMemory(16, (pointer) =>
    file.call((h5) => h5.create_dataset(file.id, path, pointer, type)),
  );
  if (shape.length > 0) file.call((h5) => h5.resize_dataset(file.id, path, shape.map(BigInt)));
  const slab = slabShape(array, chunks);
  const write: Outflow["write"] = async (region, block) => {
    for (const part of cut(region, slab)) {
      const bytes = bytesIn(viewOf(block, part, region.start));
      file.withMemory(bytes.length, (pointer, view) => {
        view().set(bytes);
        file.call((h5) => h5.set_dataset_data(file.id, path, ...hyperslab(part), pointer));
      });
    }
  };
  // A compressed chunk that came in parts would be unpacked and packed again for each.
  return [{ array, chunks: !isChunked(array) ? slab : compressed ? chunks : undefined, write }];
}

/** Checks a group, and gives the function that writes all of it but the values. */
function planGroup(
  path: string,
  group: PreparedGroup,
  dims: Map<string, Dimension>,
  options: NetcdfOptions,
): (file: Hdf5File) => Outflow[] {
  if (path !== "/") requireName("a group", baseName(path));
  const labels = (name: string): boolean => group.variables.get(name)?.dims.join("/") === name;
  const own = [...group.sizes].filter(
    ([name, length]) => labels(name) || dims.get(name)?.length !== length,
  );
  const unlimited = unlimitedIn(group, options);
  for (const [name, length] of own) {
    requireName("a dimension", name);
    dims.set(name, {
      path: underPath(path, `/${name}`),
      length,
      unlimited: unlimited.includes(name),
    });
  }
  const dimension = (name: string): Dimension => dims.get(name) as Dimension;
  const variables = [...group.variables].map(([name, v]) => {
    requireName("a variable", name);
    if (v.array.dtype === "string") textsOf(name, v);
    const hidden = !labels(name) && own.some(([dim]) => dim === name);
    const attributes = checkedAttributes(show(name), v.attrs, LACKS, {
      stored: v.array.dtype,
      original: v.original,
    });
    return {
      name,
      v,
      attributes,
      at: underPath(path, `/${hidden ? NOT_A_COORDINATE : ""}${name}`),
    };
  });
  const attributes = checkedAttributes(`the group ${show(path)}`, group.attrs, LACKS);

  return (file) => {
    if (path !== "/") file.call((h5) => h5.create_group(file.id, path, true));
    writeAttributes(file, path, attributes);
    const outflows = variables.flatMap(({ at, v }) =>
      createDataset(file, at, v, v.dims.map(dimension)),
    );
    for (const [name, length] of own) {
      const dim = dimension(name);
      if (!labels(name)) {
        const array = { dtype: "float32", shape: [length] } as const;
        createDataset(
          file,
          dim.path,
          { dims: [name], array, attrs: {}, encoding: {}, original: "float32" },
          [dim],
        );
      }
      const title = labels(name) ? name : BARE_DIMENSION + String(length).padStart(10);
      file.call((h5) => h5.set_scale(file.id, dim.path, title));
    }
    for (const { name, v, at, attributes } of variables) {
      writeAttributes(file, at, attributes);
      if (labels(name)) continue;
      v.dims.forEach((dim, axis) =>
        file.call((h5) => h5.attach_scale(file.id, at, dimension(dim).path, axis)),
      );
    }
    return outflows;
  };
}

async function write(x: Container, target: Target, options: NetcdfOptions): Promise<void> {
  const library = await loadLibrary();
  const groups = await prepare(x, target, options, { title: "netCDF-4", lacks: LACKS });
  checkUnlimited(groups.values(), options);
  // A group sees the dimensions of those above it.
  const scopes = new Map<string, Map<string, Dimension>>();
  const plans = [...groups].map(([path, group]) => {
    const dims = new Map(scopes.get(parentPath(path)));
    scopes.set(path, dims);
    return planGroup(path, group, dims, options);
  });
  const file = new Hdf5File(library, await targetMedium(target));
  try {
    writeAttributes(file, "/", [["_NCProperties", PROVENANCE]]);
    await target.stream(plans.flatMap((plan) => plan(file)));
  } catch (error) {
    file.abandon();
    throw error;
  }
  file.close();
}

export const writer: Writer<NetcdfOptions> = {
  options: () => ({ ...netcdfShape(), ...compressionShape() }),
  streams: true,
  write,
};
