"""Conformance cases, and the JSON in which wire.ts reads them."""

import base64
import datetime
import math
from dataclasses import dataclass

import cftime
import numpy as np
import pandas as pd
import xarray as xr


@dataclass
class Case:
    """A chain of calls on `input`, and what the peer gives for it.

    A step is `(path, *args)`, such as `("dsp.lowpass", 0.2, {"order": 2})`; a bare path reads a
    property. With no input, the first step names an export of dimwise. `None` is `undefined`.
    """

    title: str
    input: object
    steps: list
    expected: object
    #: Whether the result's dimensions may come in another order than the peer's.
    any_order: bool = False
    #: Whether the result's dtype must be the peer's too.
    check_dtype: bool = False


def _stored(values):
    """The dtype, calendar and flat data with which dimwise stores an array."""
    flat = np.ravel(values)
    if flat.dtype.kind in "Mm":
        micros = flat.astype(f"{flat.dtype.kind}8[us]").astype("int64")
        times = np.where(np.isnat(flat), np.nan, micros // 1000 + micros % 1000 / 1000)
        return "datetime" if flat.dtype.kind == "M" else "timedelta", None, times
    dates = [v for v in flat if isinstance(v, cftime.datetime)] if flat.dtype == object else []
    if dates:
        epoch = cftime.datetime(1970, 1, 1, calendar=dates[0].calendar)
        one = datetime.timedelta(milliseconds=1)
        times = [(v - epoch) / one if isinstance(v, cftime.datetime) else np.nan for v in flat]
        return "datetime", dates[0].calendar, np.array(times)
    if flat.dtype.kind in "OUT":
        return "string", None, [None if v is None or v != v else str(v) for v in flat.tolist()]
    if flat.dtype.kind == "c":
        return "complex128", None, flat.astype("complex128")
    return flat.dtype.name, None, flat


def _variable(variable, arrays):
    dtype, calendar, data = _stored(variable.values)
    if dtype != "string":
        data = arrays.setdefault(base64.b64encode(data.tobytes()).decode(), len(arrays))
    attrs = encode(variable.attrs, arrays)
    return dict(dims=variable.dims, shape=variable.shape, dtype=dtype, calendar=calendar, data=data, attrs=attrs)


def encode(value, arrays):
    """Plain JSON for a value. Binary data goes once into `arrays`, and is referred to by number."""
    variables = lambda items: {str(k): _variable(v.variable, arrays) for k, v in items.items()}
    if isinstance(value, xr.DataArray):
        own = _variable(value.variable, arrays)
        return {"$": "DataArray", **own, "name": value.name, "coords": variables(value.coords)}
    if isinstance(value, xr.Dataset):
        attrs = encode(value.attrs, arrays)
        return {"$": "Dataset", "dataVars": variables(value.data_vars), "coords": variables(value.coords), "attrs": attrs}
    if isinstance(value, xr.DataTree):
        return {"$": "DataTree", "nodes": {node.path: encode(node.to_dataset(), arrays) for node in value.subtree}}
    if isinstance(value, slice):
        return {"$": "slice", "args": encode([value.start, value.stop, value.step], arrays)}
    if isinstance(value, (np.datetime64, datetime.datetime)):
        return {"$": "Date", "text": pd.Timestamp(value).isoformat() + "Z"}
    if isinstance(value, (np.ndarray, list, tuple)):
        return [encode(item, arrays) for item in value]
    if isinstance(value, dict):
        return {key: encode(item, arrays) for key, item in value.items()}
    if isinstance(value, np.generic):
        return encode(value.item(), arrays)
    if isinstance(value, complex):
        return encode({"re": value.real, "im": value.imag}, arrays)
    if isinstance(value, float) and not math.isfinite(value):
        return {"$": "number", "text": str(value).replace("inf", "Infinity")}
    return value
