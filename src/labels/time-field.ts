import { type ElementwiseKernel, registerKernel } from "../array/kernel.js";
import { isDense } from "../backend/dispatch.js";
import { convert, elementwise } from "../backend/primitives.js";
import type { Calendar } from "../time/calendar.js";
import { TIME_FIELDS, timeField, type TimeFieldName } from "../time/fields.js";
import type { Variable } from "./variable.js";

interface Params {
  readonly field: TimeFieldName;
  readonly calendar: Calendar;
}

const fieldKernel: ElementwiseKernel<Params> = registerKernel({
  name: "timeField",
  plan(_, { field, calendar }: Params) {
    const { dtype } = TIME_FIELDS[field];
    if (dtype === "string")
      return { dtype, each: (at) => timeField(field, at as number, calendar) };
    return {
      dtype: dtype === "int32" ? "float64" : dtype,
      loop(out, [instants], n) {
        for (let i = 0; i < n; i++) out[i] = timeField(field, instants[i], calendar) as number;
      },
    };
  },
});

/** A field of datetimes. Whole numbers are int32 where it is known that no time is missing. */
export function deriveField(times: Variable, field: TimeFieldName): Variable {
  const params = { field, calendar: times.calendar };
  const array = elementwise({ kernel: fieldKernel, params }, [times.array]);
  const whole =
    TIME_FIELDS[field].dtype === "int32" &&
    isDense(array) &&
    !(array.storage as Float64Array).includes(NaN);
  return times.computed(times.dims, whole ? convert(array, "int32") : array, {});
}
