import { dataset, dataTree, slice } from "dimwise";
import { expect, test } from "vitest";
import { predictionEnsemble } from "../../examples/ensemble/index.js";
import { failure } from "../failure.js";

// The members lie 1 either side of their mean, which is [2, 4, 3] at lead 1 and [5, 1, 9] at lead 2.
// prettier-ignore
const sst = [[[1, 3], [4, 6]], [[3, 5], [0, 2]], [[2, 4], [8, 10]]];
const hindcast = dataset(
  { sst: [["init", "lead", "member"], sst] },
  { coords: { init: [2000, 2001, 2002], lead: [1, 2] } },
);
const series = (values) =>
  dataset({ sst: ["time", values] }, { coords: { time: [2001, 2002, 2003] } });
const ensemble = predictionEnsemble(hindcast)
  .ensemble.addObservations(series([1, 2, 3]))
  .ensemble.addUninitialized(series([2, 2, 2]));
const scores = (tree, ...args) => tree.ensemble.score(...args).get("sst").values;
const near = (values) => values.map((value) => expect.closeTo(value, 12));

test("each lead is scored against the observations at init + lead", () => {
  // Lead 1 meets [1, 2, 3]. Lead 2 meets [2, 3], and its last forecast has no observation.
  expect(scores(ensemble, "rmse")).toEqual(near([Math.sqrt(5 / 3), Math.sqrt(13 / 2)]));
  expect(scores(ensemble, "acc")).toEqual(near([0.5, -1]));
  expect(scores(ensemble, "rmse", "uninitialized")).toEqual(
    near([Math.sqrt(2 / 3), Math.sqrt(1 / 2)]),
  );
  expect(scores(ensemble.sel({ lead: 2 }), "acc")).toEqual(near([-1]));
});

test("a perfect model is scored by its own members", () => {
  expect(scores(predictionEnsemble(hindcast, "perfect model"), "rmse")).toEqual([2, 2]);
});

test("it says what it holds, and what it lacks", () => {
  expect(ensemble.ensemble.summary()).toBe(
    "A hindcast ensemble\n  hindcast: sst (init: 3, lead: 2, member: 2)\n  observations: sst (time: 3)\n  uninitialized: sst (time: 3)",
  );
  expect(failure(() => predictionEnsemble(hindcast).ensemble.score("acc")).message).toContain(
    "no observations",
  );
  expect(failure(() => dataTree({ hindcast }).ensemble).message).toContain("attrs.kind");
});

const dated = ensemble.mapDatasets((ds) =>
  ds.has("time")
    ? ds.assignCoords({
        time: ["2001-01-01", "2001-07-01", "2002-01-01"].map((day) => new Date(day)),
      })
    : ds,
);

test.each([
  ["sel", (x) => x.sel({ time: "2001" }), [1, 2]],
  ["isel", (x) => x.isel({ time: slice(1, null), member: 0 }), [2, 3]],
  ["squeeze", (x) => x.isel({ time: [2], lead: [0] }).squeeze(), 3],
  ["groupby", (x) => x.groupby("time.month").sum(), [4, 2]],
  ["rolling", (x) => x.rolling({ time: 2 }).sum(), [NaN, 3, 5]],
  ["resample", (x) => x.resample({ time: "YS" }).mean(), [1.5, 3]],
  ["coarsen", (x) => x.coarsen({ time: 3 }).max(), [3]],
  ["interp", (x) => x.interp({ time: [new Date("2001-10-01")] }), [2.5]],
  ["roll", (x) => x.roll({ time: 1 }), [3, 1, 2]],
])("%s acts on the whole ensemble, and its kind survives", (_, verb, observed) => {
  const result = verb(dated.assignAttrs({ kind: "perfect model" }));
  expect(result.getArray("observations/sst").values).toEqual(observed);
  expect(result.getArray("uninitialized/sst").shape).toEqual(
    result.getArray("observations/sst").shape,
  );
  expect(result.ensemble.summary()).toMatch(/^A perfect model ensemble\n {2}hindcast: sst/);
});
