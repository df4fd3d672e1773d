import operator

import numpy as np
import xarray as xr

from wire import Case

BINARY = dict(add=operator.add, subtract=operator.sub, multiply=operator.mul, divide=operator.truediv, pow=operator.pow, mod=operator.mod)
COMPARISONS = {name: getattr(operator, name) for name in ["eq", "ne", "lt", "le", "gt", "ge"]}
UNARY = "abs negative sign floor ceil trunc round sqrt exp expm1 log log1p log2 log10 sin cos tan arcsin arccos arctan sinh cosh tanh deg2rad rad2deg real imag conj angle".split()


def cases(rng):
    np.seterr(all="ignore")
    x, y = [10.0, 20.0, 30.0, 40.0], ["a", "b", "c"]
    a = xr.DataArray(rng.normal(size=(3, 4)) * 3, dims=("y", "x"), coords=dict(x=x, y=y))
    a[0, :3] = [np.nan, 2.5, -0.5]
    b = xr.DataArray(rng.integers(-3, 4, size=(4, 2)), dims=("x", "z"), coords=dict(x=x[::-1]))
    for name, op in {**BINARY, **COMPARISONS}.items():
        for dtype in ["float64", "float32"]:
            left = a.astype(dtype)
            for other in ["float64", "int16", "int64"]:
                right = b.astype(other)
                yield Case(f"{name} of {dtype} and {other}", left, [(name, right)], op(left, right.sel(x=x)), check_dtype=True)
            yield Case(f"{name} of {dtype} and a number", left.T, [(name, 2.5)], op(left.T, 2.5), check_dtype=True)
    shifted = b.assign_coords(x=[50.0, 30.0, 5.0, 10.0])
    for join in ["inner", "outer", "left", "right"]:
        left, right = xr.align(a, shifted, join=join)
        yield Case(f"add with a {join} join", a, [("add", shifted, dict(join=join))], left + right)
    ds = xr.Dataset(dict(a=a, h=a.isel(y=1, drop=True)))
    yield Case("a Dataset times an array", ds, [("multiply", a)], ds * a)
    yield Case("an array minus a Dataset", a, [("subtract", ds)], a - ds)
    for name in UNARY:
        yield Case(name, a, [(name,)], a.copy(data=getattr(np, name)(a.values)))
    for decimals in [2, -1]:
        yield Case(f"round to {decimals}", a * 7, [("round", decimals)], (a * 7).round(decimals))
    z = a.fillna(1) + 1j * rng.normal(size=(3, 4))
    w = z.isel(y=2, drop=True).conj() - 1
    for name in ["add", "subtract", "multiply", "divide", "pow"]:
        yield Case(f"complex {name}", z, [(name, w)], BINARY[name](z, w))
        yield Case(f"real {name} complex", a.fillna(2), [(name, w)], BINARY[name](a.fillna(2), w))
    for name in "abs negative sqrt exp log real imag conj angle".split():
        yield Case(f"complex {name}", z, [(name,)], z.copy(data=getattr(np, name)(z.values)))
    times = xr.DataArray(np.array(["2001-03-04T05:06:07.000008", "NaT", "1750-01-01"], "M8[us]"), dims="t")
    yield Case("datetime minus datetime", times, [("subtract", times[0])], times - times[0])
    yield Case("datetime plus a duration", times, [("add", "36 h")], times + np.timedelta64(36, "h"))
    yield Case("datetime before a date", times, [("lt", "2000-01-01")], times < np.datetime64("2000-01-01"))
