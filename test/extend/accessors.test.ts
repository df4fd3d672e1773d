import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { inspect } from "node:util";
import { dataArray, dataset, dataTree, methods, registerAccessor, takesContainers } from "dimwise";
import { expect, onTestFinished, test, vi } from "vitest";
import { yieldingMembers } from "../../src/extend/register-accessor.js";
import { failure } from "../failure.js";

const array = (): any => dataArray([1, 2, 3], { dims: "x" });
const containers = (): any[] => [array(), dataset({ v: array() }), dataTree({ "a/v": array() })];

function register(name, factory, options?) {
  const unregister = registerAccessor(name, factory, options);
  onTestFinished(unregister);
  return unregister;
}

class Notes {
  notes = [];
  constructor(readonly owner) {}
}

test("a class or a function serves all three containers, or those named", () => {
  register("notes", Notes);
  register("scaled", (x) => (by) => x.multiply(by), { on: "DataArray" });
  for (const x of containers()) expect(x.notes.owner).toBe(x);
  expect(array().scaled(2).values).toEqual([2, 4, 6]);
  expect(containers().map((x) => "scaled" in x)).toEqual([true, false, false]);
});

test("methods() passes the object to each function", () => {
  register("stats", methods({ spread: (x: any, dim) => x.max(dim).subtract(x.min(dim)) }));
  expect(array().stats.spread("x").item()).toBe(2);
  expect(failure(() => methods({ spread: 3 as any })).message).toContain("spread");
});

test("it is built once for an object, unless the cache is off", () => {
  register("notes", Notes);
  register("fresh", Notes, { cache: false });
  const x = array();
  expect(x.notes).toBe(x.notes);
  expect(x.fresh).not.toBe(x.fresh);
});

test("no derived object sees its parent's accessor state", () => {
  register("notes", Notes);
  for (const x of containers()) {
    x.notes.notes.push("mine");
    const derived = [
      x.isel({}),
      x.transpose(),
      x.add(0),
      x.assignAttrs({}),
      x.copy(),
      x.apply((v) => v.add(0)),
    ];
    for (const each of derived) expect(each.notes.notes).toEqual([]);
  }
});

test("a cached accessor keeps no object alive", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  register("notes", Notes);
  const references = containers().map((x) => new WeakRef(x.notes.owner));
  for (let round = 0; round < 3; round++) await sleep(0).then(collect);
  expect(references.map((each) => each.deref())).toEqual([undefined, undefined, undefined]);
});

test("a failure names the accessor and keeps its cause", () => {
  const cause = new TypeError("no latitude");
  register(
    "geo",
    class {
      constructor() {
        throw cause;
      }
    },
  );
  const error = failure(() => array().geo);
  expect(error.message).toMatch(/"geo".*no latitude/);
  expect(error.cause).toBe(cause);
});

test("printing, comparing and serialising build no accessor", () => {
  const factory = vi.fn(() => ({}));
  register("costly", (x) => factory(x));
  for (const x of containers()) {
    expect([
      String(x),
      inspect(x, { getters: true }),
      JSON.stringify(x),
      x.identical(x),
      { ...x },
    ]).toHaveLength(5);
  }
  expect(factory).not.toHaveBeenCalled();
});

test("a taken name is an error, and nothing is half registered", () => {
  register("taken", () => 1, { on: "Dataset" });
  expect(failure(() => registerAccessor("taken", () => 2)).message).toContain("override: true");
  expect("taken" in array()).toBe(false);
  for (const name of ["mean", "dims", "kind", "constructor", "__proto__", "then"]) {
    expect(failure(() => registerAccessor(name, () => 1, { override: true })).message).toContain(
      "built-in",
    );
  }
});

test("unregistering brings the earlier accessor back, in any order", () => {
  const x = array();
  const undo = [1, 2, 3].map((n) => register("layer", () => n, { override: true }));
  const seen = [x.layer];
  for (const i of [1, 2, 2, 0]) {
    undo[i]();
    seen.push(x.layer);
  }
  expect(seen).toEqual([3, 3, 1, 1, undefined]);
});

test("a member added after the first release yields to an accessor", () => {
  yieldingMembers.add("cosh");
  onTestFinished(() => void yieldingMembers.delete("cosh"));
  const unregister = register("cosh", () => "toolkit");
  expect(array().cosh).toBe("toolkit");
  unregister();
  expect(array().multiply(0).cosh().values).toEqual([1, 1, 1]);
});

test("apply gives a function each variable, unless it is marked as taking containers", () => {
  const ds = dataset(
    { a: array(), b: 5 },
    { coords: { x: [4, 5, 6], z: [0] }, attrs: { title: "t" } },
  );
  const kinds = [];
  const spy = (x, by) => (kinds.push(x.kind), x.add(by));
  expect(ds.apply(spy, 1).identical(ds.pipe(spy, 1))).toBe(true);
  ds.apply(takesContainers(spy), 1);
  expect(kinds).toEqual(["DataArray", "DataArray", "Dataset", "Dataset"]);
  expect(
    ds
      .apply((v) => v.size)
      .get("a")
      .item(),
  ).toBe(3);
});
