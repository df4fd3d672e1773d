import { getScalar } from "../../array/scalar.js";
import type { Dataset } from "../../containers/dataset.js";
import { DimwiseError } from "../../errors/error.js";
import { defineOptions } from "../../errors/options.js";
import { show } from "../../errors/show.js";
import type { Container } from "../../labels/container.js";
import { parseData } from "../../labels/parse-data.js";
import { toValue, type Value } from "../../labels/value.js";
import { Variable } from "../../labels/variable.js";
import { datasetOf, indexShape, ROW, type TableOptions, toGrid } from "./grid.js";
import { tableFrame, toColumns } from "./long.js";

/** Records may leave out fields, but not so many that the table is nearly all holes. */
const MAX_HOLES = 2 ** 26;

export const placeOfRecord = (row: number): string => `record ${row}`;

/** The values of each field, with `null` where a record has none. */
export function fieldsOf(op: string, records: readonly unknown[]): Map<string, unknown[]> {
  const fields = new Map<string, unknown[]>();
  let given = 0;
  for (const [row, record] of records.entries()) {
    if (typeof record !== "object" || record === null || Array.isArray(record)) {
      const message = `${op}: ${placeOfRecord(row)} is ${show(record)}, but must be an object such as { x: 1 }.`;
      throw new DimwiseError("INVALID_DATA", message);
    }
    for (const [name, value] of Object.entries(record)) {
      let values = fields.get(name);
      given++;
      if (!values) {
        if ((fields.size - given / (row + 1)) * records.length > MAX_HOLES) {
          const message = `${op}: the ${records.length} records have over ${fields.size} different fields. Give them the same ones.`;
          throw new DimwiseError("LIMIT_EXCEEDED", message);
        }
        fields.set(name, (values = new Array<unknown>(records.length).fill(null)));
      }
      values[row] = value ?? null;
    }
  }
  return fields;
}

/** A column of the dtype that its values have. */
export function columnOf(op: string, name: string, values: readonly unknown[]): Variable {
  const subject = `${op}: the field ${show(name)}`;
  const array = parseData(subject, values);
  if (array.shape.length === 1) return new Variable([ROW], array);
  throw new DimwiseError(
    "INVALID_DATA",
    `${subject} holds lists. Give each of their values a record of its own.`,
  );
}

const readOptions = defineOptions(indexShape);

/**
 * Builds a Dataset from one object to a row. Several index columns make it a grid.
 *
 * @example
 * fromRecords([{ city: "Oslo", year: 2020, rain: 1063 }], { index: ["city", "year"] });
 */
export function fromRecords(records: Iterable<object>, options?: TableOptions): Dataset {
  const op = "fromRecords";
  const chosen = readOptions(op, options);
  if (typeof records?.[Symbol.iterator] !== "function") {
    throw new DimwiseError(
      "INVALID_ARGUMENT",
      `${op}: expected a list of objects, but got ${show(records)}.`,
    );
  }
  const all = [...records];
  // With no records, there are still the columns that were asked for.
  const fields =
    all.length > 0
      ? [...fieldsOf(op, all)]
      : [chosen.index ?? []].flat().map((name) => [name, []] as const);
  const columns = new Map(fields.map(([name, values]) => [name, columnOf(op, name, values)]));
  return datasetOf(toGrid(columns, chosen, placeOfRecord));
}

/**
 * Lists a Dataset or a DataArray as one object for each cell of its grid, with the cell's labels.
 *
 * @example
 * toRecords(ds); // [{ city: "Oslo", year: 2020, rain: 1063 }, ...]
 */
export function toRecords(x: Container): Record<string, Value>[] {
  const columns = [...toColumns(tableFrame("toRecords", x))];
  return Array.from({ length: columns.at(0)?.[1].size ?? 0 }, (_, row) =>
    Object.fromEntries(
      columns.map(([name, v]) => [name, toValue(getScalar(v.data, v.dtype, row), v)]),
    ),
  );
}
