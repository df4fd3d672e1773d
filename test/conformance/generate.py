"""Writes the conformance cases: `npm run conformance [-- SUITE ...]`.

A suite is a module in suites/ whose `cases(rng)` yields `Case`s. Each is saved in cases/, from where
`npm test` replays it without Python.
"""

import gzip
import importlib
import json
import sys
import zlib
from pathlib import Path

import numpy as np

from wire import encode

HERE = Path(__file__).parent


def write(name):
    rng = np.random.default_rng(zlib.crc32(name.encode()))
    arrays = {}
    cases = [encode(vars(case), arrays) for case in importlib.import_module(f"suites.{name}").cases(rng)]
    text = json.dumps({"arrays": list(arrays), "cases": cases}, separators=(",", ":"), allow_nan=False)
    packed = gzip.compress(text.encode(), mtime=0)
    (HERE / "cases" / f"{name}.json.gz").write_bytes(packed)
    print(f"{name}: {len(cases)} cases, {len(packed) // 1000} kB")


for suite in sys.argv[1:] or sorted(path.stem for path in (HERE / "suites").glob("*.py")):
    write(suite)
