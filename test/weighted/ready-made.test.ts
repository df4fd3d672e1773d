import { cellArea, cosLatitude, dataArray, dataset, dateRange, daysInMonth } from "dimwise";
import { describe, expect, test } from "vitest";
import { failure } from "../failure.js";

const close = (values) => values.map((value) => expect.closeTo(value, 12));
const grid = (coords, variables = {}) => dataset(variables, { coords });

describe("cosLatitude", () => {
  test.each([
    ["its name", grid({ Latitude: [0, 60, -60] })],
    ["its units", grid({ y: ["y", [0, 60, -60], { units: "degrees_north" }] })],
    [
      "its standard name",
      grid({
        y: ["y", [0, Math.PI / 3, -Math.PI / 3], { standard_name: "latitude", units: "radians" }],
      }),
    ],
    ["being the array", dataArray([0, 60, -60], { dims: "station", name: "lat" })],
  ])("finds the latitude by %s", (_, x) => {
    expect(cosLatitude(x).values).toEqual(close([1, 0.5, 0.5]));
    expect(cosLatitude(x).attrs).toEqual({});
  });

  test("is never negative at a float32 pole", () => {
    const lat = ["lat", Float32Array.of(Math.PI / 2), { units: "rad" }];
    expect(cosLatitude(grid({ lat })).item()).toBe(0);
  });

  test("refuses what is no latitude", () => {
    expect(failure(() => cosLatitude(grid({ y: [0] }))).message).toMatch(/Name one of "y"/);
    expect(failure(() => cosLatitude(grid({ y: [0, 120] }), "y")).code).toBe("OUT_OF_RANGE");
  });
});

describe("cellArea", () => {
  const inShares = (x, options = {}) => cellArea(x, { radius: 1, ...options }).divide(4 * Math.PI);

  test.each([
    [
      [-60, 0, 60],
      [0, 90, 180, 270],
    ],
    [
      [90, 45, 0, -45, -90],
      [180, 270, 0, 90],
    ],
  ])("covers the sphere once with midpoints between %j and %j", (lat, lon) => {
    const area = cellArea(grid({ lat, lon }));
    expect(area.sum().item() / (4 * Math.PI * 6_371_000 ** 2)).toBeCloseTo(1, 12);
    expect([area.dims, area.attrs, area.coords.lat.values]).toEqual([
      ["lat", "lon"],
      { units: "m2" },
      lat,
    ]);
  });

  test("follows the bounds that CF links, across the meridian too", async () => {
    const ds = grid(
      {
        lat: ["lat", [10, 50], { bounds: "lat_bnds" }],
        lon: ["lon", [0, 100], { bounds: "lon_bnds" }],
      },
      {
        lat_bnds: [
          ["lat", "nv"],
          [
            [0, 30],
            [90, 30],
          ],
        ],
        lon_bnds: [
          ["nv", "lon"],
          [
            [342, 18],
            [18, 342],
          ],
        ],
      },
    );
    const expected = [close([0.025, 0.225]), close([0.025, 0.225])];
    expect(inShares(ds).values).toEqual(expected);
    expect((await inShares(ds.chunk({ lat: 1 })).compute()).values).toEqual(expected);
  });

  test("takes bounds for a single cell, and cannot guess them", () => {
    const x = grid({ lat: [0], lon: [180] });
    const latBounds = dataArray([[-90, 90]], { dims: ["lat", "nv"] });
    const lonBounds = dataArray([[0, 360]], { dims: ["lon", "nv"] });
    expect(inShares(x, { latBounds, lonBounds }).item()).toBeCloseTo(1, 12);
    expect(failure(() => cellArea(x)).message).toMatch(/give the bounds/);
  });

  test("refuses points that make no grid", () => {
    const stations = grid({ lat: ["station", [0, 10]], lon: ["station", [5, 6]] });
    expect(failure(() => cellArea(stations)).message).toMatch(/no grid/);
  });
});

describe("daysInMonth", () => {
  test.each([
    ["standard", [31, 28]],
    ["julian", [31, 29]],
    ["noleap", [31, 28]],
    ["all_leap", [31, 29]],
    ["360_day", [30, 30]],
  ] as const)("follows the %s calendar", (calendar, days) => {
    const valid = dateRange("1900-01-01", { periods: 2, freq: "MS", calendar, dim: "valid" });
    expect(daysInMonth(grid({ valid })).values).toEqual(days);
  });

  test("refuses times that are plain numbers", () => {
    expect(failure(() => daysInMonth(grid({ time: [1, 2] }))).message).toMatch(/Only datetimes/);
  });
});
