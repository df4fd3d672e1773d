import type { NDArray } from "../array/dense.js";
import { backendOf } from "../backend/dispatch.js";
import type { DataArray } from "../containers/data-array.js";
import { constructors } from "../containers/labelled.js";
import { DimwiseError } from "../errors/error.js";
import { show } from "../errors/show.js";
import { warn } from "../errors/warnings.js";
import { Frame } from "../labels/frame.js";
import { LabelIndex } from "../labels/label-index.js";
import { showScalar } from "../labels/show-scalar.js";
import { Variable } from "../labels/variable.js";
import { gt, lt } from "../verbs/logic.js";
import { count, max, min } from "../verbs/reduce.js";
import type { ArraySpec, Bound } from "./spec.js";

/** A check of values: what it asks, and a function that says what it found instead, if it fails. */
interface ValueCheck {
  readonly asks: string;
  /** Equal for checks that must give the same answer. By default `asks`. */
  readonly identity?: object;
  fault(x: DataArray): string | undefined;
}

function boundCheck(bound: Bound, side: "least" | "most"): ValueCheck {
  return {
    asks: `at ${side} ${show(bound)}`,
    fault(x) {
      if (x.size === 0) return undefined;
      const extreme: DataArray = side === "least" ? min(x) : max(x);
      const beyond = (side === "least" ? lt : gt)(extreme, bound).item();
      return beyond ? `found ${showScalar(extreme.variable.dense.at(0), x)}` : undefined;
    },
  };
}

/** A check of values along one dimension, which gives the position of the first that is wrong. */
function sequenceCheck(asks: string, firstFault: (index: LabelIndex) => number): ValueCheck {
  return {
    asks,
    fault(x) {
      if (x.ndim !== 1) return `that needs one dimension, and there are ${x.ndim}`;
      const index = LabelIndex.of(x.variable.array);
      const at = firstFault(index);
      return at < 0 ? undefined : `found ${showScalar(index.keys[at], x)} at position ${at}`;
    },
  };
}

function firstUnsorted({ keys }: LabelIndex, order: ArraySpec["sorted"]): number {
  const values = Array.from(keys) as number[];
  const falling = order === true ? values[0] > values[values.length - 1] : order === "descending";
  return values.findIndex(
    (value, i) => i > 0 && !(falling ? value <= values[i - 1] : value >= values[i - 1]),
  );
}

function firstUneven({ keys, float32 }: LabelIndex): number {
  const first = keys[0];
  const offsets = Float64Array.from(keys, (key) => Number((key as number) - (first as number)));
  const span = offsets[offsets.length - 1];
  const step = span / (offsets.length - 1);
  const rounding =
    typeof first === "bigint"
      ? 0
      : (Math.abs(first as number) + Math.abs(span)) * 2 ** (float32 ? -23 : -51);
  const slack = Math.max(1e-6 * Math.abs(step), rounding);
  return offsets.findIndex(
    (offset, i) => i > 0 && !(step !== 0 && Math.abs(offset - i * step) <= slack),
  );
}

export function valueChecks(spec: ArraySpec): ValueCheck[] {
  const { sorted, checks = {} } = spec;
  const complete: ValueCheck = {
    asks: "with none missing",
    fault(x) {
      const missing = x.size - Number(count(x).item());
      return missing > 0 ? `found ${missing} missing` : undefined;
    },
  };
  const all = [
    spec.min !== undefined && boundCheck(spec.min, "least"),
    spec.max !== undefined && boundCheck(spec.max, "most"),
    spec.missing === false && complete,
    sorted &&
      sequenceCheck(sorted === true ? "sorted" : sorted, (index) => firstUnsorted(index, sorted)),
    spec.unique &&
      sequenceCheck("unique", (index) =>
        index.unique ? -1 : Array.from(index.keys).findIndex((key, i) => index.find(key) !== i),
      ),
    spec.evenlySpaced && sequenceCheck("evenly spaced", firstUneven),
    ...Object.entries(checks).map(([words, passes]): ValueCheck => ({
      asks: `passing ${show(words)}`,
      identity: passes,
      fault: (x) => (passes(x) ? undefined : "they do not"),
    })),
  ];
  return all.filter((check) => typeof check === "object");
}

/** For each buffer and check, the fault found under each reading of the buffer, or `undefined`. */
const verdicts = new WeakMap<NDArray, Map<unknown, Map<string, string | undefined>>>();

function run(check: ValueCheck, { dims, array, calendar }: Variable): string | undefined {
  if (backendOf(array)?.deferred) {
    warn(
      "VALUES_NOT_CHECKED",
      `A schema asks for values ${check.asks}, which cannot be checked before compute().`,
    );
    return undefined;
  }
  const bare = Frame.ofArray(undefined, new Variable(dims, array, { calendar }));
  try {
    return check.fault(constructors.array(bare) as DataArray);
  } catch (error) {
    if (error instanceof DimwiseError)
      return `the check failed: ${error.message.replace(/\.$/, "")}`;
    throw error;
  }
}

/** A message for each check of the values that fails. Each runs once for a buffer. */
export function valueFaults(spec: ArraySpec, variable: Variable): string[] {
  // A custom check finds its axes by the names that the spec declares.
  const named = [...(spec.dims ?? []), ...Object.keys(spec.sizes ?? {})];
  const axes = named.map((dim) => variable.dims.indexOf(dim)).join();
  return valueChecks(spec).flatMap((check) => {
    const byCheck =
      verdicts.get(variable.array) ?? new Map<unknown, Map<string, string | undefined>>();
    const known =
      byCheck.get(check.identity ?? check.asks) ?? new Map<string, string | undefined>();
    verdicts.set(variable.array, byCheck.set(check.identity ?? check.asks, known));
    const reading = `${variable.calendar ?? ""} ${check.identity ? axes : ""}`;
    if (!known.has(reading)) known.set(reading, run(check, variable));
    const fault = known.get(reading);
    return fault === undefined ? [] : `expected values ${check.asks}, but ${fault}.`;
  });
}
