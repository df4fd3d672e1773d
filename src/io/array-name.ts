import type { Frame } from "../labels/frame.js";

/** The names under which xarray stores a DataArray that has no usable name of its own. */
const ARRAY_VARIABLE = "__xarray_dataarray_variable__";
const ARRAY_NAME = "__xarray_dataarray_name__";

/** The frame of a Dataset, or that of a DataArray as a Dataset of one variable. */
export function asDataset(frame: Frame): Frame {
  if (!frame.isArray) return frame;
  const { name, variable, coords, sizes } = frame;
  if (name !== undefined && !coords.has(name) && !sizes.has(name))
    return frame.with({ isArray: false });
  const dataVars = new Map([[ARRAY_VARIABLE, variable]]);
  return frame.with({ isArray: false, dataVars, attrs: { [ARRAY_NAME]: name } });
}
