import * as arrow from "@uwdata/flechette";
import { DimwiseError } from "dimwise";
import { fromArrow } from "dimwise/io";
import { describe, expect, it } from "vitest";
import { collectWarnings } from "../failure.js";

const ROWS = 77;
const column = (each, type) =>
  arrow.columnFromArray(
    Array.from({ length: ROWS }, (_, i) => each(i)),
    type,
  );
const bytesOf = (columns, format: "file" | "stream" = "stream") =>
  arrow.tableToIPC(arrow.tableFromColumns(columns), { format }) as Uint8Array;
const long = (...values: number[]) => new Uint8Array(BigInt64Array.from(values, BigInt).buffer);
const short = (...values: number[]) => new Uint8Array(Int32Array.from(values).buffer);

/** A copy in which the first such bytes are replaced. */
function patched(bytes: Uint8Array, from: Uint8Array, to: Uint8Array): Uint8Array {
  const copy = bytes.slice();
  const at = Buffer.from(bytes).indexOf(from);
  expect(at).toBeGreaterThan(0);
  copy.set(to, at);
  return copy;
}

describe("damaged Arrow data", () => {
  const floats = bytesOf({ v: column((i) => (i % 20 === 3 ? null : i), arrow.float64()) });
  const texts = bytesOf({ v: column(() => "abc", arrow.utf8()) });
  const nulls = bytesOf({ v: column(() => null, arrow.nullType()) });

  it.each([
    [
      "a column shorter than its table",
      floats,
      long(ROWS, 4),
      long(ROWS - 1, 4),
      /differs in length/,
    ],
    [
      "a count of nulls that is lost",
      floats,
      long(ROWS, 4),
      long(ROWS, 0),
      /do not hold its 77 rows/,
    ],
    [
      "a buffer past its batch",
      floats,
      long(8 * ROWS),
      long(8 * ROWS + 8),
      /the buffer at byte \d+/,
    ],
    ["a buffer that is too short", floats, long(8 * ROWS), long(8 * ROWS - 8), /do not hold/],
    ["text that ends before it starts", texts, short(3, 6, 9), short(3, 2, 9), /do not hold/],
    [
      "a billion nulls",
      nulls,
      long(ROWS, ROWS),
      long(2 ** 30, 2 ** 30),
      /number of rows at byte \d+/,
    ],
    ["a message that leads backwards", floats, short(-1, 0), short(-1, -8), /runs from byte/],
    [
      "a scale that takes for ever",
      bytesOf({ v: column(() => 0, arrow.decimal(30, 23)) }),
      short(23),
      short(2 ** 30),
      /scale/,
    ],
  ])("is refused for %s", (_, bytes, from, to, message) => {
    expect(fromArrow(bytes).sizes).toEqual({ row: ROWS });
    expect(() => fromArrow(patched(bytes, from, to))).toThrow(message);
  });

  it.each(["file", "stream"] as const)(
    "keeps its rows or is refused, whichever word of a %s is huge",
    (format) => {
      collectWarnings();
      const few = (values, type) => arrow.columnFromArray(values, type);
      const bytes = bytesOf(
        {
          text: few(["a", null, "bc"], arrow.utf8()),
          word: few(["x", "y", "x"], arrow.dictionary(arrow.utf8())),
          price: few([1.5, 2, null], arrow.decimal(20, 2)),
          none: few([null, null, null], arrow.nullType()),
          runs: few([4, 4, 5], arrow.runEndEncoded(arrow.int32(), arrow.int32())),
          list: few([[1], [], [2, 3]], arrow.list(arrow.int32())),
        },
        format,
      );
      const outcomes = new Set();
      for (let at = 0; at + 4 <= bytes.length; at += 4) {
        for (const word of [2 ** 31 - 1, -8]) {
          const copy = bytes.slice();
          copy.set(short(word), at);
          try {
            outcomes.add(fromArrow(copy, { index: [] }).sizes.row);
          } catch (error) {
            expect(error, `at ${at}`).toBeInstanceOf(DimwiseError);
            outcomes.add("refused");
          }
        }
      }
      expect(outcomes).toEqual(new Set([3, "refused"]));
    },
  );
});
