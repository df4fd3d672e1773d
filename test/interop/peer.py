"""Runs the Python that peer.ts sends: one line of JSON in, one line out."""

import json
import sys
import traceback
import warnings
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "conformance"))

import numpy as np
import pandas as pd
import xarray as xr
from wire import encode

answers, sys.stdout = sys.stdout, sys.stderr
warnings.simplefilter("ignore")

for line in sys.stdin:
    request = json.loads(line)
    scope = dict(np=np, pd=pd, xr=xr, **request["variables"])
    try:
        exec(request["code"], scope)
        arrays = {}
        answer = json.dumps(dict(value=encode(scope.get("result"), arrays), arrays=list(arrays)))
    except Exception:
        answer = json.dumps(dict(error=traceback.format_exc()))
    print(answer, file=answers, flush=True)
