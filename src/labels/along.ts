import { type DType, isNumeric, isReal } from "../array/dtype.js";
import type { Call, LaneKernel } from "../array/kernel.js";
import { replaceAxis, sameItems, sizeOf } from "../array/shape.js";
import { broadcastTo, mapLanes, reshape } from "../backend/primitives.js";
import { DimwiseError, SampleError } from "../errors/error.js";
import { show, showNames } from "../errors/show.js";
import { type Alignment, alignFrames, type JoinOptions } from "./align.js";
import type { Attrs } from "./attrs.js";
import { type Container, requireDims, zipFrames } from "./container.js";
import { type Frame, showVariable, without } from "./frame.js";
import { assignToFrame } from "./assign.js";
import type { CoordInputs } from "./input.js";
import { showScalar } from "./show-scalar.js";
import { checkTolerance } from "./tolerance.js";
import type { Many } from "./types.js";
import { unionOfDims, type Variable } from "./variable.js";
import { mergeCoords, zipVariables } from "./zip.js";

/** What a lane operation and a reduction need to know about labels. */
export interface Labelling extends JoinOptions {
  /** Further inputs, such as weights. They are aligned with the first and broadcast by name. */
  readonly with?: readonly Container[] | undefined;
  /** The names of the dimensions that the kernel's `shape` gives. */
  readonly outputDims?: readonly string[] | undefined;
  /** Coordinates to put on the result, usually along `outputDims`. */
  readonly coords?: CoordInputs | undefined;
  /** A result's attrs from those of its inputs. By default the first input's. */
  readonly attrs?: ((attrs: Attrs, ...others: Attrs[]) => Attrs) | undefined;
  /**
   * The dtypes that the kernel takes; by default the real ones. A Dataset's text or time variable of
   * another dtype is kept if its shape still fits, and else dropped. Anything else is an error.
   */
  readonly accepts?: ((dtype: DType) => boolean) | undefined;
}

export interface Along extends Labelling {
  /** The dimension of the lanes. Several are flattened into one lane, in row-major order. */
  readonly dim: Many<string>;
  /** Set to let the other inputs have their own labels and length along `dim`. */
  readonly unaligned?: boolean | undefined;
}

/** Whether the kernel is to run on these variables, as `Labelling.accepts` lays down. */
export function isAccepted(
  op: string,
  host: Frame,
  name: string,
  variables: readonly Variable[],
  { accepts = isReal }: Labelling,
): boolean {
  const refused = variables.find((variable) => !accepts(variable.dtype));
  if (!refused) return true;
  if (!host.isArray && refused === variables[0] && !isNumeric(refused.dtype)) return false;
  const which = refused === variables[0] ? showVariable(name) : "another input";
  const advice =
    refused.dtype === "complex128" ? "Take its real, imag or abs" : "Convert it with astype";
  const message = `${op} is not defined for ${refused.dtype}, the dtype of ${which}. ${advice}.`;
  throw new DimwiseError("WRONG_DTYPE", message);
}

/** The attrs of the result for some inputs. */
export function resultAttrs([first, ...others]: readonly Variable[], { attrs }: Labelling): Attrs {
  return attrs?.(first.attrs, ...others.map((other) => other.attrs)) ?? first.attrs;
}

/** Puts the given coordinates on a result. */
export function withCoords(op: string, frame: Frame, { coords }: Labelling): Frame {
  if (!coords) return frame;
  const lost = frame.isArray
    ? undefined
    : Object.keys(coords).find((name) => frame.dataVars.has(name));
  if (lost === undefined) return assignToFrame(op, frame, { coords });
  const message = `${op}: the result gets the coordinate ${show(lost)}, which is the name of a variable.`;
  throw new DimwiseError("NAME_CONFLICT", `${message} Rename that one first.`);
}

/** The fault with its place given by name and label, where the kernel knew only an index. */
function locate(error: SampleError, frame: Frame, name: string, dims: readonly string[]): Error {
  const places = dims.map((dim, axis) => {
    const [at, labels] = [error.index[axis], frame.labelsOf(dim)];
    const label = labels && at < labels.size ? showScalar(labels.dense.at(at), labels) : undefined;
    return label === undefined ? `${dim} position ${at}` : `${dim} = ${label} (position ${at})`;
  });
  const place = `in ${showVariable(name)} at ${places.join(", ")}`;
  return new SampleError(error.code, error.problem, error.advice, error.index, place);
}

export function checkOutputDims(
  op: string,
  frame: Frame,
  core: readonly string[],
  out: readonly string[],
): void {
  const taken = out.find(
    (dim) =>
      !core.includes(dim) && (frame.sizes.has(dim) || (!frame.isArray && frame.dataVars.has(dim))),
  );
  if (taken === undefined) return;
  const message = `${op}: the result gets the dimension ${show(taken)}, a name that the input already uses.`;
  throw new DimwiseError("NAME_CONFLICT", `${message} Rename that one first.`);
}

/** Runs a lane kernel on each variable of a frame that has the dimension. */
export function mapFrameLanes(
  op: string,
  call: Call<LaneKernel>,
  given: readonly Frame[],
  options: Along,
): Frame {
  const core = typeof options.dim === "string" ? [options.dim] : options.dim;
  const alignment: Alignment = { ...options, exclude: options.unaligned ? core : undefined };
  const frames = alignFrames(op, given, alignment);
  const [host] = frames;
  const { outputDims = core } = options;
  checkOutputDims(op, host, core, outputDims);
  const coreShape = core.map((dim) => host.sizeOf(dim));
  const lengths = frames.map((frame) => {
    const whole = !options.unaligned && core.some((dim) => frame.sizes.has(dim));
    return sizeOf(whole ? coreShape : core.map((dim) => frame.sizes.get(dim) ?? 1));
  });
  const outputShape = call.kernel.shape?.(lengths, call.params) ?? coreShape;
  if (outputShape.length !== outputDims.length) {
    throw new DimwiseError(
      "SHAPE_MISMATCH",
      `${op}: each lane gives a result of shape [${outputShape.join(", ")}], but the names for it are ` +
        `${showNames(outputDims)}. Name each of its axes in outputDims.`,
    );
  }
  const relabelled = core.some((dim) => options.coords && Object.hasOwn(options.coords, dim));
  const fits =
    !relabelled && core.every((dim, i) => outputShape[outputDims.indexOf(dim)] === coreShape[i]);

  const compute = (variables: Variable[], name: string): Variable | undefined => {
    const [first] = variables;
    if (!first.dims.some((dim) => core.includes(dim))) return first;
    if (!isAccepted(op, host, name, variables, options)) return fits ? first : undefined;
    if (!core.every((dim) => first.dims.includes(dim))) {
      const message = `${op}: ${showVariable(name)} has some of the dimensions ${showNames(core)} but not all.`;
      throw new DimwiseError("UNKNOWN_DIMENSION", `${message} Broadcast it, or leave it out.`);
    }
    const all = unionOfDims(variables);
    const axis = all.findIndex((dim) => core.includes(dim));
    const loop = all.filter((dim) => !core.includes(dim));
    const around = <T>(items: readonly T[], middle: readonly T[], skip: number): T[] => [
      ...items.slice(0, axis),
      ...middle,
      ...items.slice(axis + skip),
    ];
    const arrays = variables.map((variable) => {
      let array = variable.arrayOver(around(loop, core, 0));
      // An input with only some of the core dimensions stretches along the rest.
      if (!options.unaligned && variable.dims.some((dim) => core.includes(dim))) {
        array = broadcastTo(array, around(array.shape, coreShape, core.length));
      }
      const length = sizeOf(array.shape.slice(axis, axis + core.length));
      return reshape(array, around(array.shape, [length], core.length));
    });
    const restate = (error: SampleError): Error =>
      core.length > 1 ? error : locate(error, host, name, all);
    try {
      let array = mapLanes({ ...call, restate }, arrays, axis);
      if (!call.kernel.shape) array = reshape(array, replaceAxis(array.shape, axis, ...coreShape));
      const result = first.computed(
        around(loop, outputDims, 0),
        array,
        resultAttrs(variables, options),
      );
      return sameItems(outputDims, core)
        ? result.with({ dims: all, array: result.arrayOver(all) })
        : result;
    } catch (error) {
      throw error instanceof SampleError ? restate(error) : error;
    }
  };

  const others = frames
    .slice(1)
    .map((frame) => frame.with({ coords: without(frame.coords, core) }));
  const coords = mergeCoords(op, [host, ...others]);
  return withCoords(
    op,
    zipVariables(op, frames, compute, fits ? coords : without(coords, core)),
    options,
  );
}

/** Runs a lane kernel on each variable of an object that has the dimension. */
export function mapAlong<Result>(
  op: string,
  call: Call<LaneKernel>,
  x: Container,
  options: Along,
): Result {
  const core = requireDims(op, options.dim, x);
  const objects = [x, ...(options.with ?? [])];
  checkTolerance(op, options.tolerance, objects);
  return zipFrames(op, objects, (frames) =>
    core.some((dim) => frames[0].sizes.has(dim))
      ? mapFrameLanes(op, call, frames, options)
      : frames[0],
  );
}
