import { DenseArray } from "../../array/dense.js";
import { bytesOf } from "../../array/dtype.js";
import { copyRun } from "../../array/runs.js";
import { show } from "../../errors/show.js";
import { bytesIn } from "../binary.js";
import { concurrently } from "../concurrently.js";
import { corrupt } from "../file-error.js";
import type { Reader } from "../format.js";
import { fromAttributes } from "../netcdf/attributes.js";
import { joinCharacters } from "../netcdf/characters.js";
import { swapBytes } from "../reorder/bytes.js";
import type { Bytes } from "../source/bytes.js";
import type { Source } from "../source/source.js";
import type { StoredFile, StoredVariable } from "../stored.js";
import { type Declaration, dtypeOf, extentOf, inRecords, recordSize } from "./header.js";
import { parseHeader } from "./parse-header.js";
import { spansOf } from "./spans.js";

function storedVariable(
  bytes: Bytes,
  declared: Declaration,
  records: number,
  step: number,
): StoredVariable {
  const dtype = dtypeOf(declared.type);
  return {
    dims: declared.dims.map(({ name }) => name),
    dtype,
    shape: declared.dims.map(({ length }) => length || records),
    ...fromAttributes(declared.attributes),
    async read(region, signal, into = new DenseArray(dtype, region.shape)) {
      const out = bytesIn(into);
      await concurrently(
        spansOf(declared, step, region),
        async ({ offset, length, at, runLength, runs }) => {
          const part = out.subarray(at, at + runs.length * runLength);
          if (runs.length === 1) await bytes.readInto(part, offset, signal);
          else {
            const span = await bytes.read(offset, length, signal);
            runs.forEach((start, k) => copyRun(part, k * runLength, 1, span, start, 1, runLength));
          }
          swapBytes(part, bytesOf(dtype));
        },
      );
      return into;
    },
  };
}

async function read(source: Source): Promise<StoredFile> {
  const bytes = await source.open();
  const header = await parseHeader(source.name, bytes, source.signal);
  const step = recordSize(header.variables);
  const inOrder = [...header.variables].sort((a, b) => a.begin - b.begin);
  const first = inOrder.find(inRecords);
  const records =
    header.records ??
    (first
      ? Math.max(0, Math.floor((bytes.size - first.begin + Math.min(3, step - 1)) / step))
      : 0);

  // The netCDF library reads zeros past the end of a file, so the whole layout is checked here.
  let [free, last] = [header.end, header.end];
  for (const each of inOrder.filter((v) => records > 0 || !inRecords(v))) {
    const end = each.begin + extentOf(each) + (inRecords(each) ? (records - 1) * step : 0);
    const place = `variable ${show(each.name)}`;
    if (each.begin < (inRecords(each) ? free : last))
      throw corrupt(
        source.name,
        place,
        `its values start at byte ${each.begin}, within other data`,
      );
    if (end > bytes.size)
      throw corrupt(
        source.name,
        place,
        `its values run to byte ${end}, but the file ends at ${bytes.size}`,
      );
    free = each.begin + extentOf(each);
    last = Math.max(last, end);
  }

  const piecewise = source.kind !== "url";
  const raw = header.variables.map(
    (v) => [v.name, { ...storedVariable(bytes, v, records, step), piecewise }] as const,
  );
  const characters = header.variables.filter(({ type }) => type === "char").map(({ name }) => name);
  const unlimitedDims = header.dims.filter(({ length }) => length === 0).map(({ name }) => name);
  const root = {
    variables: joinCharacters(new Map(raw), new Set(characters)),
    attrs: fromAttributes(header.attributes).attrs,
    encoding: unlimitedDims.length > 0 ? { unlimitedDims } : {},
  };
  return { groups: new Map([["/", root]]) };
}

export const reader: Reader = { read };
