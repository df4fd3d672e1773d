"""Runs Python with the pinned peers: `python3 scripts/peers.py SCRIPT [ARGS]`.

The virtual environment in .venv is made on first use, and again when the pins change.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

REQUIREMENTS = Path(__file__).resolve().with_name("requirements.txt")
HOME = REQUIREMENTS.parent.parent / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = HOME / "installed.txt"

if not STAMP.exists() or STAMP.read_text() != REQUIREMENTS.read_text():
    print(f"Installing the peers in {HOME}", file=sys.stderr)
    venv.create(HOME, with_pip=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "-qr", REQUIREMENTS], check=True, stdout=sys.stderr)
    STAMP.write_text(REQUIREMENTS.read_text())

if len(sys.argv) > 1:
    os.execv(PYTHON, [str(PYTHON), *sys.argv[1:]])
