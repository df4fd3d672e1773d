import { dataArray, dataset, dataTree, type Dataset } from "dimwise";
import { encode, openDataset, save } from "dimwise/io";
import fc from "fast-check";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { collectWarnings } from "../failure.js";
import { scratch } from "../scratch.js";

const read = (text, options?) => openDataset(Buffer.from(text), options);
const refusal = (text, options?) =>
  read(text, options).then(
    (ds) => expect.fail(`opened ${ds}`),
    (error) => error,
  );
const columns = (ds: Dataset) =>
  Object.fromEntries(Object.entries(ds.variables).map(([name, v]) => [name, v.values]));
const written = async (x, options?) => Buffer.from(await encode(x, "csv", options)).toString();
const dates = (...texts) => texts.map((text) => new Date(`${text}Z`));

const CLEAN = `time,temp (°C),flow,site
2020-01-12 09:30:00,4.5,1016.25,Zürich
2020-01-13 13:00:00,-3.25,998,Bern
2020-01-14 00:00:00,,1234567.5,Bern
`;
const [HEADER, ...ROWS] = CLEAN.trimEnd().split("\n");
const lines = (...all) => `${all.join("\n")}\n`;
const withTimes = (...times) => lines(HEADER, ...ROWS.map((row, k) => times[k] + row.slice(19)));
const SEMICOLONS = CLEAN.replaceAll(",", ";");

const expected = dataset(
  {
    "temp (°C)": ["time", [4.5, -3.25, NaN], { units: "°C" }],
    flow: ["time", [1016.25, 998, 1234567.5]],
    site: ["time", ["Zürich", "Bern", "Bern"]],
  },
  { coords: { time: dates("2020-01-12T09:30", "2020-01-13T13:00", "2020-01-14T00:00") } },
);

describe("a table as people save it", () => {
  it.each(
    Object.entries({
      "as it is": CLEAN,
      "with a byte-order mark": `\ufeff${CLEAN}`,
      "in UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "in big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
      "in a Western code page": Buffer.from(CLEAN, "latin1"),
      "with accents apart": CLEAN.normalize("NFD"),
      "with Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
      "with old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "with mixed line ends and none last": `${HEADER}\r\n${ROWS[0]}\r${ROWS[1]}\n${ROWS[2]}`,
      "with DOS's end mark": `${CLEAN}\x1a`,
      "with the RDB format's line of types": lines(
        "# a",
        HEADER,
        "20d,14n,14n,10s",
        ...ROWS,
      ).replaceAll(",", "\t"),
      "with a dash before the clock": CLEAN.replace(/(-\d\d) /g, "$1-"),
      "with semicolons": SEMICOLONS,
      "with tabs": CLEAN.replaceAll(",", "\t"),
      "with bars": CLEAN.replaceAll(",", " | "),
      "with spaces after commas": CLEAN.replaceAll(",", ", "),
      "with every cell quoted": CLEAN.replace(
        /^.+$/gm,
        (line) => `"${line.replaceAll(",", '","')}"`,
      ),
      "with only the data quoted": lines(
        HEADER,
        ...ROWS.map((row) => `"${row.replaceAll(",", '","')}"`),
      ),
      "with a line that declares the separator": `sep=;\n${SEMICOLONS}`,
      "aligned with spaces": lines(
        "time                 temp (°C)       flow  site",
        "2020-01-12 09:30:00        4.5    1016.25  Zürich",
        "2020-01-13 13:00:00      -3.25        998  Bern",
        "2020-01-14 00:00:00             1234567.5  Bern",
      ),
      "with single spaces": CLEAN.replace(",,", ",NaN,").replaceAll(",", " "),
      "with decimal commas": SEMICOLONS.replaceAll(".", ","),
      "with quoted decimal commas": CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
      "with thousands commas": CLEAN.replace("1016.25", '"1,016.25"').replace(
        "1234567.5",
        '"1,234,567.5"',
      ),
      "with thousands points": SEMICOLONS.replaceAll(".", ",")
        .replace("1016", "1.016")
        .replace("1234567", "1.234.567"),
      "with thousands spaces": SEMICOLONS.replaceAll(".", ",")
        .replace("1016", "1\u00a0016")
        .replace("1234567", "1 234 567"),
      "with Swiss and Indian groups": SEMICOLONS.replace("1016", "1’016").replace(
        "1234567",
        "12,34,567",
      ),
      "with the unit in each cell": CLEAN.replace("4.5", "4.5 °C").replace("-3.25", "-3.25 °C"),
      "with exponents": CLEAN.replace("4.5", "45E-1").replace("998", "9.98D+02"),
      "with a typographic minus": CLEAN.replace("-3.25", "−3.25"),
      "with an accountant's minus": CLEAN.replace("-3.25", "(3.25)"),
      "with trailing separators": CLEAN.replaceAll("\n", ",\n"),
      "with trailing separators in the data alone": lines(HEADER, ...ROWS.map((row) => `${row},`)),
      "with a trailing separator in the header alone": lines(`${HEADER},`, ...ROWS),
      "with empty rows": lines("", HEADER, "", ROWS[0], "   ", ROWS[1], ",,,", ROWS[2], ",,,", ""),
      "under a title": `Readings, January 2020\n${CLEAN}`,
      "under a title padded by a spreadsheet": `Readings,,,\n,,,\n${CLEAN}`,
      "under comments": `# by "A, B, C, D\n% 1,2,3,4\n${CLEAN}`,
      "with comments among the rows": lines(
        HEADER,
        ROWS[0],
        "# checked, twice, by, hand",
        `#${ROWS[0]}`,
        ROWS[1],
        ROWS[2],
      ),
      "under an instrument's settings": `Model,X200\nRate,250,Hz\nStart,2020-01-12\n\n[Data]\n${CLEAN}`,
      "under more settings than it has rows": `${Array.from({ length: 200 }, (_, k) => `Gain ${k}: ${k},5\n`).join("")}${CLEAN}`,
      "under a row of groups": `,Weather,Water,\n${CLEAN}`,
      "with its header in a comment": `# ${CLEAN}`,
      "with dashes for units": lines(HEADER, ",-,-,", ...ROWS),
      "with a rule below its header": lines(HEADER, "----,----,----,----", ...ROWS),
      "in a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "with American dates and a 12-hour clock": withTimes(
        "1/12/2020 9:30 AM",
        "1/13/2020 1:00:00 pm",
        "1/14/2020 12:00 AM",
      ),
      "with American dates in capitals": withTimes(
        "1/12/2020 9:30 AM",
        "1/13/2020 1:00:00 PM",
        "1/14/2020 12:00 AM",
      ),
      "with American dates and a 24-hour clock": withTimes(
        "01/12/2020 09:30",
        "01/13/2020 13:00",
        "01/14/2020",
      ),
      "with offsets in ISO's form": withTimes(
        "2020-01-12T10:30+01:00",
        "2020-01-13T07:30:00-05:30",
        "2020-01-14T00:00:00.000Z",
      ),
      "with European dates": withTimes("12/01/2020 09:30", "13/01/2020 13:00", "14/01/2020 00:00"),
      "with dotted dates": withTimes("12.01.2020 09:30", "13.1.2020 13:00", "13.01.2020 24:00"),
      "with years of two digits": withTimes("12/01/20 09:30", "13/01/20 13:00", "14/01/20 00:00"),
      "with named months": withTimes(
        "12-Jan-2020 09:30",
        '"Mon, January 13th, 2020 1 PM"',
        "14 janv. 2020",
      ),
      "with offsets": withTimes(
        "2020-01-12T10:30:00+01:00",
        "2020-01-13 08:00 -0500",
        "2020-01-14T00:00:00.000Z",
      ),
      "with named zones": withTimes(
        "2020-01-12 10:30 CET",
        "2020-01-13 08:00 EST",
        "20200114T000000Z",
      ),
      "with date and time apart": CLEAN.replace("time,", "date,time,").replace(
        /(\d) (\d)/g,
        "$1,$2",
      ),
      ...Object.fromEntries(
        ["NA", "n/a", "NaN", "null", "None", "-", "#N/A", "#DIV/0!", "?", "."].map((word) => [
          `with ${word} for no value`,
          CLEAN.replace(",,", `,${word},`),
        ]),
      ),
    }),
  )("reads the same %s", async (_, text) => {
    collectWarnings();
    expect((await read(text)).toDict()).toEqual(expected.toDict());
  });

  it.each([
    ["plain", "t,U,I\ns,mV,A\n0,1,2\n1,3,4\n"],
    ["in brackets", "t;U;I\n[s];[mV];(A)\n0;1;2\n1;3;4\n"],
    ["in comments", "#t U I\n#s mV A\n0 1 2\n1 3 4\n"],
    ["above a logger's remarks", "TOA5,site,CR1000,7\nt,U,I\ns,mV,A\n,Avg,Smp\n0,1,2\n1,3,4\n"],
  ])("takes a row of units: %s", async (_, text) => {
    const ds = await read(text);
    expect(columns(ds)).toEqual({ t: [0, 1], U: [1, 3], I: [2, 4] });
    expect(["t", "U", "I"].map((name) => ds.get(name).attrs.units)).toEqual(["s", "mV", "A"]);
  });

  it.each([
    ["no header", "1,5\n1,7\n", { column1: [1, 1], column2: [5, 7] }],
    [
      "no header, under settings",
      "Rate,250\n1,5,6\n1,7,8\n",
      { column1: [1, 1], column2: [5, 7], column3: [6, 8] },
    ],
    [
      "a title that ends in a number",
      "Station Bern, 2020\nname,v\nA,1\nB,2\n",
      { name: ["A", "B"], v: [1, 2] },
    ],
    ["units of its own", "t,a,b\nseconds,widgets,gadgets\n0,1,2\n", { t: [0], a: [1], b: [2] }],
    [
      "network addresses",
      "ip,v\n10.0.0.1,1\n192.168.100.200,2\n",
      { ip: ["10.0.0.1", "192.168.100.200"], v: [1, 2] },
    ],
    [
      "no header, and a separator at each end",
      "1,5,\n1,7,\n",
      { column1: [1, 1], column2: [5, 7] },
    ],
    ["one column", "v\n3\n1\n", { v: [3, 1] }],
    ["one column of decimal commas", "v\n3,5\n1,25\n", { v: [3.5, 1.25] }],
    [
      "one column of names",
      "full name\nAnn Lee\nBo Chan\n",
      { "full name": ["Ann Lee", "Bo Chan"] },
    ],
    [
      "only text",
      "name,city\nAnn Lee,New York\nBo,Oslo\n",
      { name: ["Ann Lee", "Bo"], city: ["New York", "Oslo"] },
    ],
    ["only a header", "a,b\n", { a: [], b: [] }],
    ["one row", "a,b\n1,2", { a: [1], b: [2] }],
    ["repeated names", "v,v,v_2,v\n1,2,3,4\n", { v: [1], v_3: [2], v_2: [3], v_4: [4] }],
    ["an unnamed index", ",v\n0,5\n1,6\n", { column1: [0, 1], v: [5, 6] }],
    ["R's row names", '"a" "b"\n"x" 1 2\n"y" 3 4\n', { column1: ["x", "y"], a: [1, 3], b: [2, 4] }],
    [
      "years as names",
      "land,2019,2020\nFR,1.5,2\nDE,3,4\n",
      { land: ["FR", "DE"], 2019: [1.5, 3], 2020: [2, 4] },
    ],
    [
      "wavelengths as names",
      "t,400,415\n0,1.5,2\n1,3,4\n",
      { t: [0, 1], 400: [1.5, 3], 415: [2, 4] },
    ],
    [
      "names and numbers under settings",
      "Gain,2\nRate,250\n\nname,v\nAnn,1\nBo,2\n",
      { name: ["Ann", "Bo"], v: [1, 2] },
    ],
    ["two columns under settings", "Model,X\nGain,2\nt,v\n0,1\n1,2\n", { t: [0, 1], v: [1, 2] }],
    ["a first column called #", "#,v\n1,5\n2,6\n", { "#": [1, 2], v: [5, 6] }],
    [
      "cells that start with #",
      "colour,v\n#f00,5\nred,6\n#00f,7\nblue,8\n",
      { colour: ["#f00", "red", "#00f", "blue"], v: [5, 6, 7, 8] },
    ],
    [
      "quotes and breaks in text",
      'v,s\n2,"a ""b"",\nc"\n1,5" nail\n',
      { v: [2, 1], s: ['a "b",\nc', '5" nail'] },
    ],
    ["NA among country codes", "c,v\nDE,1\nNA,2\n", { c: ["DE", "NA"], v: [1, 2] }],
    ["NA among words", "c,v\nred,1\nNA,2\nNone,3\n", { c: ["red", null, "None"], v: [1, 2, 3] }],
    ["a first row with nothing in it", "a,b\nNA,NA\n1,2\n", { a: [NaN, 1], b: [NaN, 2] }],
    ["truth values", "a,b\nTRUE,true\nFalse,\n", { a: [true, false], b: [1, NaN] }],
    ["infinities", "a,b\ninf,1\n-Infinity,2\n", { a: [Infinity, -Infinity], b: [1, 2] }],
    [
      "integers past 2^53",
      "a,b\n9007199254740993,1\n-1,2\n",
      { a: [9007199254740993n, -1n], b: [1, 2] },
    ],
    [
      "a date beside a sunrise",
      "date,sunrise\n2020-01-01,08:15\n",
      { date: dates("2020-01-01T00:00"), sunrise: [29_700_000] },
    ],
    [
      "dates as eight digits",
      "date,v\n20200131,1\n20200201,2\n",
      { date: dates("2020-01-31T00:00", "2020-02-01T00:00"), v: [1, 2] },
    ],
    [
      "months",
      "m,v\n2020-01,1\n2020-02,2\n",
      { m: dates("2020-01-01T00:00", "2020-02-01T00:00"), v: [1, 2] },
    ],
    [
      "names that objects have",
      "__proto__,constructor\n2,1\n1,2\n",
      Object.fromEntries([
        ["__proto__", [2, 1]],
        ["constructor", [1, 2]],
      ]),
    ],
  ])("reads a table with %s", async (_, text, values) => {
    collectWarnings();
    expect(Object.entries(columns(await read(text))).sort()).toEqual(Object.entries(values).sort());
  });

  it("takes the units from signs of money and percentages", async () => {
    const ds = await read('price,share\n"$1,200.50",12.5%\n-$3,7%\n');
    expect(columns(ds)).toEqual({ price: [1200.5, -3], share: [12.5, 7] });
    expect([ds.get("price").attrs, ds.get("share").attrs]).toEqual([
      { units: "$" },
      { units: "%" },
    ]);
  });

  it("keeps the lines above the table in its encoding", async () => {
    expect((await read(`# Site 4\nRate,250\n${CLEAN}`)).encoding).toEqual({
      preamble: ["# Site 4", "Rate,250"],
    });
  });

  it("reads code pages, and says when it has guessed one", async () => {
    const warnings = collectWarnings();
    expect(columns(await read(Buffer.from("cost (\x80),v\n2,1\n1,2\n", "latin1")))).toHaveProperty([
      "cost (€)",
    ]);
    expect(warnings).toEqual([]);
    const polish = Buffer.from("s,v\nBia\xb3ystok,1\n", "latin1");
    expect(columns(await read(polish)).s).toEqual(["Białystok"]);
    expect(warnings[0].message).toMatch(/windows-1250.*charset/);
    const russian = Buffer.from(
      "\xe4\xe0\xf2\xe0,\xf2\xe5\xec\xef\xe5\xf0\xe0\xf2\xf3\xf0\xe0\n1,2\n",
      "latin1",
    );
    expect(columns(await read(russian))).toEqual({ дата: [1], температура: [2] });
    expect(
      columns(await read(Buffer.from("s,v\n\xe1,1\n", "latin1"), { charset: "iso-8859-7" })).s,
    ).toEqual(["α"]);
  });

  it("reads every number as Number does", async () => {
    const digits = fc.stringMatching(/^-?[0-9]{1,12}\.[0-9]{0,14}(e-?[0-9]{1,2})?$/);
    const texts = fc.sample(
      fc.oneof(
        digits,
        fc.double({ noNaN: true }).map((x) => x.toExponential()),
      ),
      { numRuns: 4000, seed: 1 },
    );
    texts.push(
      "9007199254740993.0",
      "9007199254740992.9",
      "0.30000000000000004",
      "4503599627370497.5",
      "-0.0",
    );
    for (let i = 1; i < 4000; i++) texts.push(String(Math.sin(i) * 10 ** (i % 9)));
    const ds = await read(lines("v,w", ...texts.map((text) => `${text},0`)), { index: [] });
    expect(ds.get("v").values).toEqual(texts.map(Number));
  });

  it("reads a file of several blocks, with a late change of spelling", async () => {
    const note = `"${"é".repeat(300)}\r\n"`;
    const rows = Array.from(
      { length: 4000 },
      (_, k) => `${k},${k === 3990 ? '"3,990.5"' : k + 0.5},${note}`,
    );
    const path = scratch()("long.csv");
    writeFileSync(path, `\ufeffk,v,note\r\n${rows.join("\r\n")}\r\n`);
    const ds = await openDataset(path);
    expect(ds.get("v").values).toEqual(rows.map((_, k) => k + 0.5));
    expect([...new Set(ds.get("note").data as string[])]).toEqual([note.slice(1, -1)]);
    writeFileSync(path, `k,v,note\r\n${rows.join("\r\n").replace("3995.5", "oops")}`);
    await expect(openDataset(path)).rejects.toThrow(`${path}, line ${2 + 2 * 3995}: "oops"`);
  });
});

describe("the index of a table", () => {
  it.each([
    ["the first column of dates", "v,day\n1,2020-01-02\n2,2020-01-01\n", {}, { day: 2 }],
    ["else the first column if it strictly rises", "x,v\n1,5\n2,5\n", {}, { x: 2 }],
    ["else row", "x,v\n1,5\n1,6\n", {}, { row: 2 }],
    ["a name that is free", "row,v\n1,5\n1,6\n", {}, { row_2: 2 }],
    ["the column that is named", "x,v\n1,5\n2,6\n", { index: "v" }, { v: 2 }],
    ["a grid of several", "x,y,v\n1,a,5\n2,a,6\n1,b,7\n", { index: ["x", "y"] }, { x: 2, y: 2 }],
  ])("is %s", async (_, text, options, sizes) => {
    expect((await read(text, options)).sizes).toEqual(sizes);
  });
});

describe("a table that is in doubt", () => {
  it.each([
    [
      "d,v\n03/04/2020,1\n04/04/2020,2\n",
      /line 2: "03\/04\/2020".*dayFirst/,
      { dayFirst: true },
      "d",
      dates("2020-04-03T00:00", "2020-04-04T00:00"),
    ],
    [
      "d,v\n20/03/14,1\n20/03/15,2\n",
      /line 2.*yearFirst/,
      { yearFirst: true },
      "d",
      dates("2020-03-14T00:00", "2020-03-15T00:00"),
    ],
    ["k\tv\n1\t7\n2\t1,234\n", /line 3: "1,234".*decimal/, { decimal: "." }, "v", [7, 1234]],
    ["k;v\n1;1.234\n2;7\n", /line 2: "1.234".*decimal/, { decimal: "," }, "v", [1234, 7]],
  ])("names the option that settles %j", async (text, message, options, name, values) => {
    expect(await refusal(text)).toMatchObject({
      code: "AMBIGUOUS_FILE",
      message: expect.stringMatching(message),
    });
    expect(columns(await read(text, options))[name]).toEqual(values);
  });

  it("lets one column settle another", async () => {
    expect(columns(await read("a;b\n1.234;0,5\n7;1,25\n")).a).toEqual([1234, 7]);
    expect(columns(await read("a;b\n1.234;0.5\n7;1.25\n")).a).toEqual([1.234, 7]);
    expect(columns(await read("a,b\n03/04/2020,03/14/2020\n")).a).toEqual(
      dates("2020-03-04T00:00"),
    );
  });

  it.each([
    ["t,v\n0,oops\n1,2\n2,3\n", 2],
    ["t,v\n0,1\n\n# note\n1,oops\n2,3\n", 5],
    ["t,v\n0,1\n1,2\n2,oops\n", 4],
    ["t,v\noops,1\n1,2\n2,3\n", 2],
    ["name,v\nAnn,oops\nBo,2\nCy,3\n", 2],
    ["v\n1\noops\n2\n", 3],
    ["v\noops\n1\n2\n", 2],
    ["1,oops\n2,3\n3,4\n", 1],
    ["d,v\n2020-01-01,1\noops,2\n2020-01-03,3\n", 3],
  ])("reports the stray word in %j with its line", async (text, line) => {
    expect((await refusal(text)).message).toMatch(new RegExp(`line ${line}: "oops".*missing`));
    expect(
      Object.values((await read(text, { missing: ["oops"], header: !text.startsWith("1") })).sizes),
    ).toEqual([3]);
  });

  it.each([
    [
      "a day that does not exist",
      "d,v\n2021-02-28,1\n2021-02-30,2\n",
      /line 3: "2021-02-30".*calendar/,
    ],
    ["two decimal marks", "k;v\n1;1.5\n2;2.5\n3;3,5\n", /line 4: "3,5"/],
    ["a row of totals", "t,v\n1,2\n2,3\nTotal,5\n", /line 4.*maxRows: 2/],
    ["a short row", "a,b,c\n1,2\n3,4,5\n6,7,8\n", /line 2: expected 3 cells, but got 2.*ragged/],
    ["a long row", "a,b\n1,2\n3,4,5\n6,7\n8,9\n", /line 3: expected 2 cells, but got 3/],
    ["a long last row", "a,b\n1,2\n3,4,5\n", /line 3: expected 2 cells, but got 3/],
    ["a file cut short", "a,b,c\n1,2,3\n4,5", /line 3.*cut short/],
    ["a file cut short in its first cell", "a,b,c\n1,2,3\n4", /line 3.*cut short/],
    ["an open quote", 'a,b\n1,x\n2,"y\n3,z\n', /line 3: a quote is opened/],
    ["a note among the rows", "a,b\n1,2\nrestart\n3,4\n", /line 3.*"restart"/],
    [
      "a mix of character sets",
      Buffer.concat([Buffer.from("s,v\nZürich,1\nGen"), Buffer.of(0xe8), Buffer.from("ve,2\n")]),
      /line 3.*charset/,
    ],
  ])("refuses %s", async (_, text, message) => {
    expect((await refusal(text)).message).toMatch(message);
  });

  it("warns of what it leaves out, keeps as text or suspects", async () => {
    const warnings = collectWarnings();
    expect(columns(await read("t,v\n1,2\n2,3\nSource: a survey\n")).v).toEqual([2, 3]);
    expect((await read("id,v\n1,0\n2,0\n3,0\n4,0\nA1,0\nB2,0\nC3,0\nD4,0\n")).get("id").dtype).toBe(
      "string",
    );
    expect(columns(await read("t,v\n1,315\n2,-99.99\n3,317\n")).v).toEqual([315, -99.99, 317]);
    expect(columns(await read("a,b\n9007199254740993,1\n,2\n")).a).toEqual([
      "9007199254740993",
      null,
    ]);
    expect(columns(await read("name,v\nAnn,2\nTotal,2\n")).v).toEqual([2, 2]);
    await read("t,v\n2020-01-01T00:00:00.123456789,1\n2020-01-01T00:00:01.123456789,1\n");
    expect(warnings.map(({ code }) => code)).toEqual([
      "FOOTER_SKIPPED",
      "MIXED_COLUMN",
      "MISSING_MARKER",
      "MIXED_COLUMN",
      "TOTALS_ROW",
      "NANOSECONDS_DROPPED",
    ]);
  });

  it("reads a spreadsheet's serial dates once it is told that they are", async () => {
    const warnings = collectWarnings();
    const text = "date,v\n43831,1\n43831.3958333333,2\n";
    expect((await read(text)).get("date").dtype).toBe("float64");
    expect(warnings[0].message).toMatch('{ dtypes: { "date": "datetime" } }');
    expect(columns(await read(text, { dtypes: { date: "datetime" } })).date).toEqual(
      dates("2020-01-01T00:00", "2020-01-01T09:30"),
    );
  });

  it("finds a last column that is empty for a long way", async () => {
    expect((await read(`${"1,2,\n".repeat(100)}1,2,3\n`)).get("column3").data[100]).toBe(3);
  });

  it("says when there is a table above the one that it reads, or a zone that it does not know", async () => {
    const warnings = collectWarnings();
    const text = "t,v\n0,1\n1,2\n\nk,w,z\n0,1,2\n1,2,3\n2,3,4\n3,4,5\n";
    expect((await read(text)).sizes).toEqual({ k: 4 });
    expect(columns(await read(text, { skipRows: 0, maxRows: 2 }))).toEqual({
      t: [0, 1],
      v: [1, 2],
    });
    expect((await read("d,v\n2020-01-01 10:00 IST,1\n")).get("d").dtype).toBe("string");
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/line 2: rows of values/),
      expect.stringMatching(/line 2.*zone/),
    ]);
  });

  it("does as its options say", async () => {
    expect(columns(await read("t,v\n1,315\n2,-99.990\n", { missing: [-99.99] })).v).toEqual([
      315,
      NaN,
    ]);
    expect(columns(await read("a,b,c\n1,2\n3,4,5\n", { ragged: true })).c).toEqual([NaN, 5]);
    expect(
      columns(
        await read("9:9\n7:8\n1:2\n3:4\n", {
          delimiter: ":",
          skipRows: 1,
          header: true,
          maxRows: 1,
        }),
      ),
    ).toEqual({ 7: [1], 8: [2] });
    expect(columns(await read("a,b\nc,d\n", { header: false })).column1).toEqual(["a", "c"]);
    const ds = await read("zip,n,d\n01234,7,2021-02-30\n", {
      dtypes: { zip: "string", n: "int8" },
      calendar: "360_day",
    });
    expect([columns(ds), ds.get("n").dtype]).toEqual([
      { zip: ["01234"], n: [7], d: ["2021-02-30T00:00:00"] },
      "int8",
    ]);
    expect((await refusal(CLEAN, { index: "tiem" })).message).toMatch('Did you mean "time"');
    expect((await refusal(CLEAN, { dtypes: { flow: "int8" } })).message).toMatch(
      /column "flow".*int8 cannot hold/,
    );
  });
});

describe("writing a table", () => {
  it("writes a row for each cell of the grid, and reads it back", async () => {
    const x = dataArray(
      [
        [1.5, NaN],
        [-0, 1e21],
      ],
      {
        dims: ["day", "k"],
        name: "v",
        coords: { day: dates("2020-01-01T00:00", "2020-01-02T00:00"), k: ["b", "a"] },
      },
    );
    const text = await written(x);
    expect(text).toBe(
      "day,k,v\n2020-01-01,b,1.5\n2020-01-01,a,\n2020-01-02,b,-0.0\n2020-01-02,a,1e+21\n",
    );
    expect((await read(text, { index: ["day", "k"] })).get("v").identical(x)).toBe(true);
  });

  it("gives all the times in a column one pattern", async () => {
    const x = dataArray([new Date(0), new Date(1500)], { dims: "row", name: "t" });
    expect(await written(x)).toBe("t\n1970-01-01T00:00:00.000\n1970-01-01T00:00:01.500\n");
  });

  it("keeps every value", async () => {
    const typed = (values, dtype) => dataArray(values, { dims: "row", dtype });
    const ds = dataset({
      big: typed([2n ** 63n + 1n, 0n], "uint64"),
      flag: typed([true, false], "bool"),
      when: typed(["2020-01-01T00:00:00.000001", null], "datetime"),
      span: typed([-90_000_000.5, 1], "timedelta"),
      code: typed(["007", "12"], "string"),
      word: typed(["NA", ""], "string"),
    });
    expect((await read(await written(ds), { index: [] })).toDict()).toEqual(ds.toDict());
    expect(await written(typed([0.1, NaN, 16777216], "float32"))).toBe(
      "value\n0.1\nNaN\n16777216\n",
    );
  });

  it("writes formulas so that they stay text, and reads them back", async () => {
    const texts = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "\t=x", " =x", "'=1", "'tis", "-5"];
    const ds = dataset({ "=name": ["row", texts], v: ["row", texts.map((_, k) => -k - 1)] });
    const text = await written(ds);
    expect(text.split("\n").slice(0, 3)).toEqual([`"'=name",v`, `"'=1+1",-1`, `"'+SUM(A1)",-2`]);
    expect(text).not.toMatch(/^"?\s*[=+@-]/m);
    expect((await read(text)).identical(ds)).toBe(true);
  });

  it("reads back any text", async () => {
    const unit = fc.constantFrom(..."ab1,;\t\n\r\"' #%=-.:/é".split(""), "NA", "e\u0301", "null");
    for (const texts of fc.sample(
      fc.array(fc.option(fc.string({ unit, maxLength: 4 })), { maxLength: 4 }),
      { numRuns: 150, seed: 2 },
    )) {
      const ds = dataset(
        { s: ["k", [...texts, "end"]] },
        { coords: { k: [...texts, 0].map((_, k) => k) } },
      );
      const text = await written(ds);
      expect(columns(await read(text)), text).toEqual(columns(ds));
    }
  });

  it("writes tabs for .tsv, and units if asked", async () => {
    const path = scratch()("a.tsv");
    const ds = dataset(
      { v: ["t", [1, 2], { units: "widgets" }] },
      { coords: { t: ["t", [0, 1], { units: "s" }] } },
    );
    await save(ds, path, { unitsRow: true });
    expect(readFileSync(path, "utf8")).toBe("t\tv\n[s]\t[widgets]\n0\t1\n1\t2\n");
    expect((await openDataset(path)).identical(ds)).toBe(true);
  });

  it("refuses what a table cannot hold", async () => {
    await expect(written(dataArray([{ re: 1, im: 2 }], { dims: "x" }))).rejects.toThrow("complex");
    await expect(written(dataTree({ a: expected, b: expected }))).rejects.toThrow("tree");
  });
});

describe("a first line with one word among numbers", () => {
  const BELOW = "0.5,1.75,-2.25\n1.0,2.5,12.5\n";

  it("is an error that names the line, until header settles it", async () => {
    const text = `about 0,1.25,-3.5\n${BELOW}`;
    expect((await refusal(text)).message).toMatch(
      /line 1: "about 0" is the only word.*header: true/,
    );
    expect((await read(text, { header: true })).get("1.25").values).toEqual([1.75, 2.5]);
    expect((await refusal(text, { header: false })).message).toMatch(
      /line 1: "about 0".*does not fit/,
    );
  });

  it("is a header, with a warning, if the numbers are in order", async () => {
    const warnings = collectWarnings();
    expect(columns(await read(`t,0.1,0.25\n${BELOW}`))).toEqual({
      t: [0.5, 1],
      0.1: [1.75, 2.5],
      0.25: [-2.25, 12.5],
    });
    expect(warnings.map(({ code }) => code)).toEqual(["HEADER_GUESSED"]);
  });
});

it("saves a .txt file with tabs", async () => {
  const path = scratch()("a.txt");
  await save(dataset({ v: ["x", [5]] }, { coords: { x: [1] } }), path);
  expect(readFileSync(path, "utf8")).toBe("x\tv\n1\t5\n");
});

describe("the lines above the first row", () => {
  it("give one name to a column, where pandas wrote several levels", async () => {
    const text = lines(
      "Price,Close,High",
      "Ticker,AB,AB",
      "Date,,",
      "2020-01-13,1,2",
      "2020-01-14,3,4",
    );
    expect(columns(await read(text))).toEqual({
      Date: dates("2020-01-13T00:00", "2020-01-14T00:00"),
      "Close AB": [1, 3],
      "High AB": [2, 4],
    });
  });

  it("are not left out in silence if they are a row whose numbers ran together", async () => {
    const warnings = collectWarnings();
    await read(lines(" 1.0E+00-2.0E+00 3.0", " 2.0E+00 2.0E+00 3.0", " 3.0E+00 2.0E+00 3.0"));
    expect(warnings).toMatchObject([
      { code: "ROWS_SKIPPED", message: expect.stringMatching(/line 1/) },
    ]);
  });
});
