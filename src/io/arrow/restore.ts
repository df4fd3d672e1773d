import { sizeOf } from "../../array/shape.js";
import { reshape } from "../../backend/primitives.js";
import { attrFromJson } from "../../containers/dict/attrs.js";
import { type Check, is } from "../../errors/is.js";
import { validate } from "../../errors/options.js";
import { parseJson } from "../../containers/dict/json.js";
import { isPlainObject } from "../../errors/show.js";
import { type Attrs, toAttrs } from "../../labels/attrs.js";
import { Frame, mapVariables, type Variables } from "../../labels/frame.js";
import { parseData } from "../../labels/parse-data.js";
import type { Variable } from "../../labels/variable.js";
import { type Calendar, CALENDARS } from "../../time/calendar.js";
import { requireKnownVersion, VERSION_KEY } from "../json/version.js";
import { positions } from "../table/long.js";

interface Described {
  readonly dims: readonly string[];
  readonly attrs: Attrs;
  readonly calendar: Calendar | undefined;
  readonly isCoord: boolean;
}

/** What `toArrow` recorded of the object that a table was made from. */
export interface Layout {
  readonly sizes: ReadonlyMap<string, number>;
  readonly variables: ReadonlyMap<string, Described>;
  readonly attrs: Attrs;
}

export function parseLayout(text: string): Layout {
  const byName = is.custom<Record<string, unknown>>(isPlainObject, "expected an object of names");
  const check = <T>(schema: Check<T>, value: unknown): T =>
    validate("the table's dimwise metadata", schema, value, "INVALID_DATA");
  const attrsOf = (dict: Record<string, unknown>): Attrs =>
    toAttrs(attrFromJson(toAttrs(dict.attrs), dict.attrs_types));
  const dict = check(byName, parseJson("the table's dimwise metadata", text));
  requireKnownVersion(dict[VERSION_KEY]);
  const variable = is.object({
    dims: is.array(is.string()),
    calendar: is.oneOf(CALENDARS).optional(),
  });
  const described = (key: string): [string, Described][] =>
    Object.entries(check(byName, dict[key])).map(([name, given]) => {
      const each = check(variable, given);
      return [
        name,
        {
          dims: each.dims,
          calendar: each.calendar,
          attrs: attrsOf(check(byName, given)),
          isCoord: key === "coords",
        },
      ];
    });
  return {
    sizes: new Map(
      Object.entries(check(byName, dict.dims)).map(([dim, size]) => [
        dim,
        check(is.int().min(0), size),
      ]),
    ),
    variables: new Map([...described("coords"), ...described("data_vars")]),
    attrs: attrsOf(dict),
  };
}

/** The columns with the attrs and the calendars that they had. */
export function describe(columns: Variables, { variables }: Layout): Variables {
  return mapVariables(columns, (column, name) => {
    const { attrs, calendar } = variables.get(name) ?? {};
    const array =
      calendar && column.dtype === "string"
        ? parseData(name, column.data, { dtype: "datetime", calendar })
        : column.array;
    return column.with({ array, attrs, calendar });
  });
}

function sameValues({ data: a }: Variable, { data: b }: Variable): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** The object that a table was made from; `undefined` if its rows have since been chosen or moved. */
export function restore(
  columns: Variables,
  { sizes, variables, attrs }: Layout,
): Frame | undefined {
  const [dims, shape] = [[...sizes.keys()], [...sizes.values()]];
  const [coords, dataVars] = [new Map<string, Variable>(), new Map<string, Variable>()];
  for (const [name, column] of columns) {
    const known = variables.get(name);
    const own = known?.dims ?? (sizes.has(name) ? [name] : dims);
    if (column.size !== sizeOf(shape) || (column.size === 0 && own.length < dims.length))
      return undefined;
    if (!own.every((dim) => sizes.has(dim))) return undefined;
    const grid = column.with({ dims, array: reshape(column.array, shape) });
    const variable = grid.index(
      new Map(dims.filter((dim) => !own.includes(dim)).map((dim) => [dim, 0])),
    );
    const numbered = !known && sizes.has(name);
    const expected = numbered ? positions(name, sizes.get(name) ?? 0) : variable;
    if (expected !== grid && !sameValues(expected.stretch(dims, sizes), grid)) return undefined;
    if (!numbered) (known?.isCoord ? coords : dataVars).set(name, variable.stretch(own, sizes));
  }
  return new Frame({ coords, dataVars, attrs });
}
