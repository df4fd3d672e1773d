"""The Python side of one row. It answers each command on standard input with a line of JSON."""

import gc
import importlib
import json
import sys
import time
from pathlib import Path

import numpy as np

suite, row, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
answers, sys.stdout = sys.stdout, sys.stderr
has_suite = (Path(__file__).parent / "suites" / f"{suite}.py").exists()
make = getattr(importlib.import_module(f"suites.{suite}"), row, None) if has_suite else None
inputs, work = make(np.random.default_rng(1), folder) if make else ({}, None)
forms = work if isinstance(work, list) else [work]


def prepare():
    for name, array in inputs.items():
        np.ascontiguousarray(array).tofile(folder / f"{name}.input")
    if work:
        result = np.ravel(np.asarray([form() for form in forms][0]))
        flat = result.astype("complex128").view("float64") if np.iscomplexobj(result) else result
        flat.astype("float64").tofile(folder / "expected")
    return {name: dict(dtype=array.dtype.name, shape=array.shape) for name, array in inputs.items()}


def time_once(form):
    gc.collect()
    start = time.perf_counter()
    _result = form()  # Held, so that freeing it is not timed.
    return (time.perf_counter() - start) * 1000


COMMANDS = dict(prepare=prepare, time=lambda: min(map(time_once, forms)))
for line in sys.stdin:
    print(json.dumps(COMMANDS[json.loads(line)[0]]()), file=answers, flush=True)
