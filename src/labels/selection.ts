import { type Frame, mapVariables } from "./frame.js";

/** The result of a selection without the coordinates that it has made single values. */
export function dropNewScalars(before: Frame, after: Frame): Frame {
  const coords = mapVariables(after.coords, (coord, name) =>
    coord.dims.length === 0 && before.coords.get(name) !== coord ? undefined : coord,
  );
  return after.with({ coords });
}
