import { DimwiseError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { alignFrames, type JoinOptions } from "./align.js";
import { Frame, mapVariables, type Variables } from "./frame.js";
import { entriesOf, parseVariable } from "./input.js";
import { LEVEL, levelsOf } from "./levels.js";
import type { Variable } from "./variable.js";
import { mergeCoords } from "./zip.js";

/** A new data variable as an array's frame, or a new coordinate in a frame of coordinates alone. */
function parseAddition(
  op: string,
  base: Frame,
  name: string,
  input: unknown,
  asCoord: boolean,
): Frame {
  const isCoord = asCoord || base.coords.has(name);
  const array = parseVariable(op, name, input, isCoord);
  const { variable } = array;
  if (!isCoord && !variable.dims.includes(name)) return array;
  if (base.isArray && variable.dims.some((dim) => !base.sizes.has(dim))) {
    throw new DimwiseError(
      "UNKNOWN_DIMENSION",
      `${op}: the coordinate ${show(name)} lies along ${showNames(variable.dims)}, but the array's ` +
        `dimensions are ${showNames(base.sizes.keys())}. Give it as [dims, data] along those.`,
    );
  }
  // Labels that replace the frame's own stand for themselves, whatever they were derived from.
  return new Frame({ coords: new Map(array.coords).set(name, variable) });
}

function parseAdditions(
  op: string,
  base: Frame,
  dataVars: unknown,
  coords: unknown,
): Map<string, Frame> {
  const additions = new Map<string, Frame>();
  for (const [name, input] of entriesOf(op, coords)) {
    additions.set(name, parseAddition(op, base, name, input, true));
  }
  for (const [name, input] of entriesOf(op, dataVars)) {
    if (additions.has(name)) {
      const message = `${op}: ${show(name)} is both a data variable and a coordinate. Rename one.`;
      throw new DimwiseError("NAME_CONFLICT", message);
    }
    additions.set(name, parseAddition(op, base, name, input, false));
  }
  return withSiblingLevels(base, additions);
}

/** Levels arrive one by one, but only together do they say which cell a position is. */
function withSiblingLevels(base: Frame, additions: Map<string, Frame>): Map<string, Frame> {
  const added = [...additions].flatMap(([name, { coords }]) => {
    const coord = coords.get(name);
    return coord && LEVEL in coord.attrs ? [[name, coord] as const] : [];
  });
  for (const [name, { dims }] of added) {
    const frame = additions.get(name) as Frame;
    const siblings = [...levelsOf(base, dims[0]), ...added].filter(
      ([, v]) => v.dims[0] === dims[0],
    );
    additions.set(name, frame.with({ coords: new Map([...siblings, ...frame.coords]) }));
  }
  return additions;
}

const omit = (variables: Variables, test: (name: string) => boolean): Variables =>
  mapVariables(variables, (variable, name) => (test(name) ? undefined : variable));

/**
 * The frame with data variables and coordinates added or replaced. Those given as DataArrays are
 * aligned with it and bring their coordinates; the frame's own win where they differ.
 */
export function assignToFrame(
  op: string,
  base: Frame,
  inputs: { dataVars?: unknown; coords?: unknown },
  options?: JoinOptions,
): Frame {
  const additions = parseAdditions(op, base, inputs.dataVars ?? {}, inputs.coords ?? {});
  const isAdded = (name: string): boolean => additions.has(name);

  // What is being replaced takes no part in the alignment.
  const rest = base.with({
    dataVars: base.isArray ? base.dataVars : omit(base.dataVars, isAdded),
    coords: omit(base.coords, isAdded),
  });
  const [kept, ...aligned] = alignFrames(op, [rest, ...additions.values()], options);

  // Starting from the base lets a replacement keep its place in the order.
  const dataVars = new Map([...base.dataVars, ...kept.dataVars]);
  const coords = new Map([...base.coords, ...kept.coords]);
  [...additions.keys()].forEach((name, i) => {
    const addition = aligned[i];
    if (addition.isArray) dataVars.set(name, addition.variable);
    else coords.set(name, addition.coords.get(name) as Variable);
    if (!addition.isArray && !base.isArray) dataVars.delete(name);
  });

  const isTaken = (name: string): boolean =>
    coords.has(name) || (!base.isArray && dataVars.has(name));
  const brought = aligned.map((frame) => frame.with({ coords: omit(frame.coords, isTaken) }));
  for (const [name, coord] of mergeCoords(op, [kept, ...brought], "error")) {
    if (!isTaken(name)) coords.set(name, coord);
  }
  return kept.with({ dataVars, coords });
}
