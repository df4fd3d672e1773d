import { dataArray, dataset, dataTree } from "dimwise";
import { encode, openDataset, openDataTree } from "dimwise/io";
import { describe, expect, it } from "vitest";

const read = (text, options?) => openDataset(Buffer.from(text), options);

const ds = dataset(
  { v: ["day", [1.5, NaN]], site: ["day", ["Zürich", "Bern"]] },
  { coords: { day: [new Date("2020-01-13"), new Date("2020-01-14")] } },
);
const DICT = JSON.stringify(ds, null, 2);
const RECORDS = [
  '{"day":"2020-01-13","v":1.5,"site":"Zürich"}',
  '{"day":"2020-01-14","v":NaN,"site":"Bern"}',
];

describe("JSON files", () => {
  it("keep each container, and record their version", async () => {
    const odd = ds.assign({
      big: dataArray([2n ** 53n + 1n, 0n], { dims: "day" }),
      edge: ["day", [-0, Infinity]],
    });
    const bytes = await encode(odd, "json");
    expect(Buffer.from(bytes).toString()).toMatch(/^\{"dimwise_format":1,/);
    expect((await openDataset(bytes)).toDict()).toEqual(odd.toDict());
    expect(
      (await openDataset(await encode(ds.get("v"), "json"))).get("v").identical(ds.get("v")),
    ).toBe(true);
    const tree = dataTree({ "/": dataset({ h: 2 }), "a/b": ds });
    expect((await openDataTree(await encode(tree, "json"))).identical(tree)).toBe(true);
  });

  it.each(
    Object.entries({
      "with a byte-order mark": `\ufeff${DICT}`,
      "in UTF-16": Buffer.from(`\ufeff${DICT}`, "utf16le"),
      "with a comment and a last comma": `// saved by hand\r\n${DICT.replace(/\n\}$/, ",\n}")}`,
      "in a code fence": `\`\`\`json\n${DICT}\n\`\`\``,
      "as records": `[${RECORDS}]`,
      "as a record to a line": `${RECORDS.join("\n")}\n`,
      "as records under data": `{"count":2,"data":[${RECORDS}]}`,
      "as records under any one key": `{"station":{"id":7},"readings":[${RECORDS}]}`,
      "with a block comment": `/* saved\n by hand */ [${RECORDS}]`,
      "as records deep within": `{"errors":[],"result":{"station":{"id":7},"series":{"points":[${RECORDS}]}}}`,
      "as a row to a line":
        '["day","v","site"]\n["2020-01-13",1.5,"Zürich"]\n["2020-01-14",null,"Bern"]\n',
      "as rows under a key":
        '{"range":"A1:C3","values":[["day","v","site"],["2020-01-13",1.5,"Zürich"],["2020-01-14",null,"Bern"]]}',
      "as lists among other members":
        '{"id":7,"day":["2020-01-13","2020-01-14"],"v":[1.5,null],"site":["Zürich","Bern"],"meta":{"tags":["a"]}}',
      "as lists within an object":
        '{"units":{"v":"K"},"daily":{"day":["2020-01-13","2020-01-14"],"v":[1.5,null],"site":["Zürich","Bern"]}}',
      "as rows under a header":
        '[["day","v","site"],["2020-01-13",1.5,"Zürich"],["2020-01-14",null,"Bern"]]',
      "with European dates and numbers as text": `[${RECORDS}]`
        .replace(/2020-01-(..)/g, "$1.01.2020")
        .replace("1.5", '"1.5"'),
      "as lists by name":
        '{"day":["2020-01-13","2020-01-14"],"v":[1.5,null],"site":["Zürich","Bern"]}',
      "as pandas' columns":
        '{"day":{"0":"2020-01-13","1":"2020-01-14"},"v":{"0":1.5,"1":null},"site":{"0":"Zürich","1":"Bern"}}',
      "as pandas' split":
        '{"columns":["day","v","site"],"index":[0,1],"data":[["2020-01-13",1.5,"Zürich"],["2020-01-14",null,"Bern"]]}',
    }),
  )("read the same %s", async (_, text) => {
    expect((await read(text)).toDict()).toEqual(ds.toDict());
  });

  it("flatten nested records, and keep codes and long integers exact", async () => {
    const read1 = await read(
      '[{"zip":"01234","id":9007199254740993,"wind":{"speed":3}},{"zip":"90210","id":1,"wind":{"speed":4}}]',
    );
    expect(["zip", "id", "wind.speed"].map((name) => read1.get(name).values)).toEqual([
      ["01234", "90210"],
      [9007199254740993n, 1n],
      [3, 4],
    ]);
  });

  it.each([
    ["[3, 1, null]", { column1: [3, 1, NaN] }],
    ["[-2.5]\n", { column1: [-2.5] }],
    ['["b", "a"]', { column1: ["b", "a"] }],
    ["[[3, 1], [2, 5]]", { column1: [3, 2], column2: [1, 5] }],
    ['{"only": {"a": [3, 2], "b": [1, 5]}}', { a: [3, 2], b: [1, 5] }],
    ['{"10": 1.5, "20": 2.5}', { index: [10, 20], column1: [1.5, 2.5] }],
    ['{"2020-01-13": {"a": 1, "b": 2}}', { index: [new Date("2020-01-13")], a: [1], b: [2] }],
    ['[{"wind": {"speed": 3}}, {"wind": null}]', { "wind.speed": [3, NaN] }],
    ['[{"a.b": 1, "a": {"b": 2}}]', { "a.b": [1], "a.b_2": [2] }],
  ])("read %j as columns", async (text, expected) => {
    const { variables } = await read(text);
    expect(
      Object.fromEntries(Object.entries(variables).map(([name, v]) => [name, v.values])),
    ).toEqual(expected);
  });

  it("read a log of one record, if its name says that it is one", async () => {
    const ds = await openDataset(new File(['{"t":1,"v":2}\n'], "log.jsonl"));
    expect(ds.get("v").values).toEqual([2]);
  });

  it("keep what stands beside a table", async () => {
    expect((await read(`{"id":7,"a":{"n":2,"rows":[${RECORDS}]}}`)).encoding).toEqual({
      preamble: ['{"id":7,"a":{"n":2}}'],
    });
    expect((await read(`{"id":7,"rows":[${RECORDS}]}`)).encoding).toEqual({
      preamble: ['{"id":7}'],
    });
  });

  it.each(
    Object.entries({
      records: [
        { n: 5, v: 1 },
        { n: 6, v: "oops" },
        { n: 7, v: 3 },
      ],
      "nested records": { note: '"[,{', data: [1, "oops", 3].map((v) => ({ n: 5, wind: { v } })) },
      rows: [
        ["n", "v"],
        [5, 1],
        [6, "oops"],
        [7, 3],
      ],
      values: [1, "oops", 3],
      "lists by name": { daily: { n: [5, 6, 7], v: [1, "oops", 3] } },
      "pandas' columns": { n: { a: 5, b: 6, c: 7 }, v: { a: 1, b: "oops", c: 3 } },
      "pandas' split": {
        columns: ["n", "v"],
        index: [4, 5, 6],
        data: [
          [5, 1],
          [6, "oops"],
          [7, 3],
        ],
      },
    }),
  )("report a stray word among %s with its line", async (_, json) => {
    const lines = ["// a comment", ...JSON.stringify(json, null, 1).split("\n")];
    const place = `line ${lines.findIndex((line) => line.includes("oops")) + 1}, record 1`;
    await expect(read(lines.join("\r\n"))).rejects.toMatchObject({ place });
  });

  it.each([
    ["a stray word in a log", '{"v":1}\n\n{"v":2}\n{"v":"oops"}\n', /line 4, record 2: "oops"/],
    ["a log cut short", '{"v":1}\n{"v":2}\n{"v":', /line 3 is not JSON/],
    ["a lost comma", "[[1, 2]\n[3, 4]]", /not JSON, on line 2/],
    ["a truth value among numbers", '[{"v":2},{"v":true},{"v":3}]', /record 1: "true"/],
    ["two tables", `{"a":[${RECORDS}],"b":[${RECORDS}]}`, /several tables, under "a".*"b"/],
    ["rows of different lengths", "[[1, 2], [3]]", /expected the layout of toDict/],
    ["a file cut short", DICT.slice(0, 200), /not JSON/],
    ["a stray word", '[{"v":1},{"v":"oops"},{"v":3}]', /record 1: "oops"/],
    ["dates in doubt", '[{"d":"03/04/2020"}]', /dayFirst/],
    ["a later version", '{"dimwise_format":2,"data_vars":{}}', /Upgrade dimwise/],
    ["what is no table", '{"width":2,"values":[1,2]}', /expected the layout of toDict/],
  ])("refuse %s", async (_, text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
