// flechette reads past the end of a buffer as zeros or nulls, so each must be as long as its rows need.
import { type Batch, type Column, Type } from "@uwdata/flechette";
import { viewBytes, viewFields } from "../source/bytes.js";

/** With what only some kinds of batch have. */
type AnyBatch = Batch<unknown> & { dictionary?: Column<unknown>; data?: Uint8Array[] };

function nullsAgree({ length, nullCount, validity }: AnyBatch): boolean {
  if (!validity?.length) return nullCount === 0;
  let nulls = 0;
  for (let i = 0; i < length; i++) nulls += ~(validity[i >> 3] >> (i & 7)) & 1;
  return length <= 8 * validity.length && nulls === nullCount;
}

function rises(ends: ArrayLike<number | bigint>, count: number, limit: number): boolean {
  for (let i = 1; i < count; i++) if (!(ends[i - 1] <= ends[i])) return false;
  return ends[0] >= 0 && ends[count - 1] <= limit;
}

/** A view is a length, and either up to 12 bytes or a place in another buffer. */
function viewsFit({ length, values, data = [], validity, nullCount }: AnyBatch): boolean {
  const views = viewFields(viewBytes(values));
  if (views.byteLength < 16 * length) return false;
  for (let i = 0; i < length; i++) {
    if (nullCount > 0 && !((validity[i >> 3] >> (i & 7)) & 1)) continue;
    const word = (k: number): number => views.getUint32(16 * i + 4 * k, true);
    if (word(0) > 12 && !(word(3) + word(0) <= data[word(2)]?.length)) return false;
  }
  return true;
}

/** Whether a batch of numbers, times or text holds all its rows. */
export function isWhole(batch: AnyBatch): boolean {
  const { type, length, values, offsets, children } = batch;
  if (length === 0 || type.typeId === Type.Null) return true;
  if (type.typeId === Type.RunEndEncoded) {
    const [{ values: ends, length: runs }, each] = children;
    const covered = rises(ends, runs, Infinity) && ends[runs - 1] >= length;
    return covered && each.length >= runs && children.every(isWhole);
  }
  if (!nullsAgree(batch)) return false;
  switch (type.typeId) {
    case Type.Utf8:
    case Type.LargeUtf8:
      return rises(offsets, length + 1, values.length);
    case Type.Utf8View:
      return viewsFit(batch);
    case Type.Bool:
      return length <= 8 * values.length;
    case Type.Decimal:
      return length * type.bitWidth <= 8 * values.byteLength;
    default:
      return length <= values.length;
  }
}

/** The batches of a column, and of the dictionaries that they use. */
export function batchesOf({ data }: Column<unknown>): Set<AnyBatch> {
  const batches: readonly AnyBatch[] = data;
  const dictionaries = new Set(batches.map(({ dictionary }) => dictionary));
  return new Set([...batches, ...[...dictionaries].flatMap((each) => each?.data ?? [])]);
}
