import {
  columnFromArray,
  dictionary,
  list,
  int8,
  tableFromArrays,
  tableFromColumns,
  tableToIPC,
  timestamp,
  TimeUnit,
  utf8,
} from "@uwdata/flechette";
import { dataArray, dataset } from "dimwise";
import { encode, fromArrow, fromRecords, openDataset, toArrow, toRecords } from "dimwise/io";
import { describe, expect, it } from "vitest";
import { unpackLz4Frame } from "../../src/io/compression/lz4.js";
import { collectWarnings, failure } from "../failure.js";

const RAIN = [
  { city: "Oslo", year: 2021, rain: 3, dry: true },
  { city: "Bern", year: 2020, rain: 1, dry: false },
  { city: "Oslo", year: 2020, rain: 2, dry: true },
];

describe("records", () => {
  it("become a sorted grid on their index, with holes missing", () => {
    const ds = fromRecords(RAIN, { index: ["city", "year"] });
    expect([ds.coords.city.values, ds.coords.year.values]).toEqual([
      ["Bern", "Oslo"],
      [2020, 2021],
    ]);
    expect(ds.get("rain").values).toEqual([
      [1, NaN],
      [2, 3],
    ]);
    expect(ds.get("dry").values).toEqual([
      [0, NaN],
      [1, 1],
    ]);
  });

  it("lie along row if nothing serves as an index, and may leave out fields", () => {
    const ds = fromRecords([{ a: 2 }, { a: 1, b: "x" }, { a: undefined }]);
    expect([ds.sizes, ds.get("a").values, ds.get("b").values]).toEqual([
      { row: 3 },
      [2, 1, NaN],
      [null, "x", null],
    ]);
    expect(fromRecords([], { index: ["x", "y"] }).sizes).toEqual({ x: 0, y: 0 });
  });

  it("list each cell with its labels, and come back in their order", () => {
    const days = [new Date("2020-01-02"), new Date("2020-01-01")];
    const ds = dataset(
      {
        v: [
          ["day", "k"],
          [
            [1, 2],
            [3, 4],
          ],
        ],
      },
      { coords: { day: days, k: ["b", "a"] } },
    );
    expect(toRecords(ds)[1]).toEqual({ day: days[0], k: "a", v: 2 });
    expect(fromRecords(toRecords(ds), { index: ["day", "k"] }).identical(ds)).toBe(true);
    expect(toRecords(dataArray([[5], [6]], { dims: ["x", "y"] }))).toEqual([
      { x: 0, y: 0, value: 5 },
      { x: 1, y: 0, value: 6 },
    ]);
    expect(toRecords(dataset({ a: 1 }))).toEqual([{ a: 1 }]);
  });

  it.each([
    [[...RAIN, RAIN[0]], ["city", "year"], /record 0 and record 3 have the same/],
    [[...RAIN, { year: 1 }], ["city", "year"], /record 3 has no value in the index column "city"/],
    [RAIN, "cty", /Did you mean "city"/],
    [[{ a: 1 }, { a: "x" }], [], /the field "a".*mixes/],
    [[{ a: [1] }], [], /holds lists/],
    [[1], [], /record 0 is 1/],
    [
      Array.from({ length: 5000 }, (_, k) => ({ a: k, b: k })),
      ["a", "b"],
      /5000 rows over a grid of 5000 x 5000/,
    ],
  ])("refuse what makes no grid (%#)", (records: any, index, message) => {
    expect(failure(() => fromRecords(records, { index })).message).toMatch(message);
  });
});

describe("Arrow", () => {
  const typed = (values, dtype, more = {}) => dataArray(values, { dims: "x", dtype, ...more });
  const ds = dataset(
    {
      grid: [
        ["y", "x"],
        [
          [1.5, NaN],
          [-0, 4],
          [5, 6],
        ],
        { units: "K", range: Float32Array.of(0, 1) },
      ],
      turned: [
        ["x", "y"],
        [
          [1, 2, 3],
          [4, 5, 6],
        ],
      ],
      small: typed([1, -2], "int8"),
      big: typed([2n ** 64n - 1n, 0n], "uint64"),
      flag: typed([true, false], "bool"),
      text: typed(["é", null], "string"),
      when: typed(["1969-12-31T23:59:59.999999", null], "datetime"),
      model: typed(["2001-02-30", null], "datetime", { calendar: "360_day" }),
      span: typed(["-1 us", null], "timedelta"),
      height: 2,
    },
    { coords: { x: Float32Array.of(0.5, 0.5), run: "r1" }, attrs: { title: "all kinds" } },
  );

  it("restores a Dataset whole, from a table and from a file", async () => {
    expect(toArrow(ds).numRows).toBe(6);
    expect(fromArrow(toArrow(ds)).toDict()).toEqual(ds.toDict());
    expect((await openDataset(await encode(ds, "arrow"))).toDict()).toEqual(ds.toDict());
    expect((await openDataset(tableToIPC(toArrow(ds), { format: "stream" }))).identical(ds)).toBe(
      true,
    );
  });

  it.each([dataset(), dataset({ a: 1 }), dataset({ a: ["row", new Int16Array()] })])(
    "restores an object with few cells (%#)",
    (x) => {
      expect(fromArrow(toArrow(x)).toDict()).toEqual(x.toDict());
    },
  );

  it("goes by the labels once the rows have been moved", () => {
    const x = dataset(
      {
        v: [
          ["a", "b"],
          [
            [1, 2],
            [3, 4],
          ],
          { units: "m" },
        ],
      },
      { coords: { a: [10, 20], b: [1, 2] } },
    );
    const moved = tableFromArrays({
      a: Float64Array.of(10, 20, 20, 10),
      b: Float64Array.of(1, 1, 2, 2),
      v: Float64Array.of(1, 3, 4, 2),
    });
    moved.schema.metadata = toArrow(x).schema.metadata;
    expect(fromArrow(moved).identical(x)).toBe(true);
  });

  it("makes a grid of another program's table", () => {
    const warnings = collectWarnings();
    const table = tableFromColumns({
      city: columnFromArray(["b", "a", "b"], dictionary(utf8())),
      day: columnFromArray([1_000_000_001n, 1_000_000_001n, 0n], timestamp(TimeUnit.NANOSECOND)),
      n: columnFromArray([1, null, 3], int8()),
      parts: columnFromArray([[1], [2], [3]], list(int8())),
    });
    const grid = fromArrow(table, { index: ["city", "day"] });
    expect(grid.get("n").values).toEqual([
      [NaN, NaN],
      [3, 1],
    ]);
    expect(grid.coords.day.values).toEqual([new Date(0), new Date(1000)]);
    expect(warnings.map(({ code }) => code)).toEqual(["NANOSECONDS_DROPPED", "NOT_READ"]);
  });

  it("expands LZ4, where a match may overlap its own output", () => {
    const frame = (...block) =>
      Uint8Array.of(
        4,
        0x22,
        0x4d,
        0x18,
        0x60,
        0x40,
        0x82,
        block.length,
        0,
        0,
        0,
        ...block,
        0,
        0,
        0,
        0,
      );
    expect(Buffer.from(unpackLz4Frame(frame(0x2f, 97, 98, 2, 0, 1, 0x10, 99), 23)).toString()).toBe(
      `${"ab".repeat(11)}c`,
    );
    expect(() => unpackLz4Frame(frame(0x20, 97, 98, 3, 0), 6)).toThrow("damaged");
  });

  it("refuses a file that is cut short, a later version, and what it cannot hold", async () => {
    const bytes = await encode(ds, "arrow");
    await expect(openDataset(bytes.subarray(0, -20))).rejects.toThrow(
      /damaged.*without its footer/,
    );
    const later = toArrow(ds);
    later.schema.metadata.set("dimwise", '{"dimwise_format":2}');
    expect(failure(() => fromArrow(later)).message).toMatch("Upgrade dimwise");
    expect(failure(() => toArrow(dataArray({ re: 1, im: 2 }, { dims: [] }))).code).toBe(
      "UNSTORABLE",
    );
    expect(failure(() => fromArrow({} as never)).code).toBe("INVALID_ARGUMENT");
  });
});
