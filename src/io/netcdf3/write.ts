import type { DType } from "../../array/dtype.js";
import { copyRun } from "../../array/runs.js";
import { is } from "../../errors/is.js";
import { show, showNames } from "../../errors/show.js";
import { type Container, NODES } from "../../labels/container.js";
import { bigEndian } from "../binary.js";
import { prepare, type PreparedGroup, type PreparedVariable } from "../cf/prepare.js";
import { inTurn } from "../concurrently.js";
import { unstorable } from "../file-error.js";
import type { Writer } from "../format.js";
import { requireName, toAttributes } from "../netcdf/attributes.js";
import { splitCharacters } from "../netcdf/characters.js";
import {
  checkUnlimited,
  type NetcdfOptions,
  netcdfShape,
  unlimitedIn,
} from "../netcdf/unlimited.js";
import type { Outflow, Target } from "../target.js";
import { formatHeader } from "./format-header.js";
import {
  type Declaration,
  type Dimension,
  extentOf,
  type Header,
  inRecords,
  padded,
  recordSize,
  type Version,
} from "./header.js";
import { spansOf } from "./spans.js";

export interface Netcdf3Options extends NetcdfOptions {
  /** For netCDF-3: 1 is classic, 2 has 64-bit offsets, and 5 also 64-bit data. Default 2. */
  readonly version?: Version;
}

const NETCDF4 = `Use { format: "netcdf4" }, which needs h5wasm, or Zarr.`;
const ONLY_IN_VERSION_5: readonly DType[] = ["uint8", "uint16", "uint32", "int64", "uint64"];

/** The one dimension that may be unlimited, which must come first wherever it is used. */
function chooseRecordDim(group: PreparedGroup, options: NetcdfOptions): string | undefined {
  const leads = (dim: string): boolean =>
    [...group.variables.values()].every(({ dims }) => dims.indexOf(dim) < 1);
  const wanted = unlimitedIn(group, options);
  const needed = wanted.filter(
    (dim) => options.unlimitedDims !== undefined || group.sizes.get(dim) === 0,
  );
  if (needed.length === 0) return wanted.find(leads);
  if (needed.length === 1 && leads(needed[0])) return needed[0];
  throw unstorable(
    `netCDF-3 can have one unlimited or empty dimension, and only as the first of each variable, but here that is ${showNames(needed)}. ${NETCDF4}`,
  );
}

/** Sets where each variable begins, and returns the size of the file. */
function layOut(header: Header): number {
  const { version, variables, records = 0 } = header;
  const fixed = variables.filter((v) => !inRecords(v));
  const ordered = [...fixed, ...variables.filter(inRecords)];
  let end = formatHeader(header).length;
  for (const variable of ordered) {
    variable.begin = end;
    end += padded(extentOf(variable));
    const longest = Math.max(records, ...variable.dims.map(({ length }) => length));
    const reach = version === 1 ? end : extentOf(variable) / 2 + 2;
    if (version < 5 && Math.max(longest, reach) >= 2 ** 31) {
      throw unstorable(
        `${show(variable.name)} is too large for version ${version} of netCDF-3. Pass { version: 5 }.`,
      );
    }
  }
  return (ordered.at(fixed.length)?.begin ?? end) + records * recordSize(variables);
}

function outflows(
  target: Target,
  declared: readonly Declaration[],
  variables: readonly PreparedVariable[],
): Outflow[] {
  const step = recordSize(declared);
  // Runs that share a span with other data are patched into it, so no two writes may overlap in time.
  const alone = inTurn();
  let patch = new Uint8Array(0);
  return variables.map(({ array }, k) => ({
    array,
    write: (region, block) =>
      alone(async () => {
        const bytes = bigEndian(block);
        for (const { offset, length, at, runLength, runs } of spansOf(declared[k], step, region)) {
          if (runs.length > 1 && patch.length < length) patch = new Uint8Array(length);
          const span =
            runs.length > 1 ? patch.subarray(0, length) : bytes.subarray(at, at + length);
          if (runs.length > 1) {
            await target.readBack(span, offset);
            runs.forEach((start, i) =>
              copyRun(span, start, 1, bytes, at + i * runLength, 1, runLength),
            );
          }
          await target.write(span, offset);
        }
      }),
  }));
}

async function write(x: Container, target: Target, options: Netcdf3Options): Promise<void> {
  const { version = 2 } = options;
  if (x[NODES].size > 1) throw unstorable(`netCDF-3 has no groups to hold a tree. ${NETCDF4}`);
  const lacks: DType[] = [
    "bool",
    "complex128",
    "string",
    ...(version < 5 ? ONLY_IN_VERSION_5 : []),
  ];
  const [group] = (
    await prepare(x, target, options, { title: "netCDF-3", lacks, advice: NETCDF4 })
  ).values();
  checkUnlimited([group], options);
  const recordDim = chooseRecordDim(group, options);

  const dims = new Map<string, Dimension>();
  const dimension = (name: string, length: number): Dimension => {
    requireName("a dimension", name);
    if (!dims.has(name)) dims.set(name, { name, length: name === recordDim ? 0 : length });
    return dims.get(name) as Dimension;
  };
  // SciPy takes only the first dimension of a file to be the record dimension.
  if (recordDim !== undefined) dimension(recordDim, 0);
  const taken = (dim: string): boolean => group.sizes.has(dim) || group.variables.has(dim);
  const variables: PreparedVariable[] = [];
  const declared = [...group.variables].map(([name, given]): Declaration => {
    requireName("a variable", name);
    const isText = given.array.dtype === "string";
    const v = isText ? splitCharacters(name, given, taken) : given;
    variables.push(v);
    return {
      name,
      dims: v.dims.map((dim, axis) => dimension(dim, v.array.shape[axis])),
      attributes: toAttributes(show(name), v.attrs, lacks, {
        stored: given.array.dtype,
        original: v.original,
      }),
      type: isText ? "char" : v.array.dtype,
      begin: 0,
    };
  });
  const header: Header = {
    version,
    records: recordDim === undefined ? 0 : group.sizes.get(recordDim),
    dims: [...dims.values()],
    attributes: toAttributes("the file", group.attrs, lacks),
    variables: declared,
  };
  await target.write(new Uint8Array(1), layOut(header) - 1);
  await target.stream(outflows(target, declared, variables));
  // Last, so that what a crash leaves under the temporary name is not a netCDF file.
  await target.write(formatHeader(header), 0);
}

export const writer: Writer<Netcdf3Options> = {
  options: () => ({ ...netcdfShape(), version: is.oneOf([1, 2, 5]).optional() }),
  streams: true,
  write,
};
