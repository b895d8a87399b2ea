"""Runs the real OpenQuake engine, in the environment that `install_openquake` in bin/lib.sh makes."""

import csv
import os
import subprocess
from pathlib import Path

import pytest

ENVIRONMENT = Path(os.environ.get("OPENQUAKE_ENV") or Path(__file__).parents[2] / ".venv/openquake")
# One process, since importing the engine takes longer than a small job.
SCRIPT = """
import sys
from openquake.commands.__main__ import oq
for arguments in (["--upgrade-db"], ["--run", "job.ini", "--exports", "csv"]):
    sys.argv = ["oq", "engine", *arguments]
    try:
        oq()
    except SystemExit as stop:
        if stop.code:
            raise
"""


def run_job(folder: Path) -> None:
    """Runs the folder's job.ini, and leaves the results beside it as CSV."""
    python = ENVIRONMENT / "bin/python"
    if not python.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Install OpenQuake with bin/test --all")
    home = folder / "home"
    home.mkdir(exist_ok=True)
    # CI stops it asking for updates. Compiling its loops would take two minutes, and small jobs do without.
    settings = {"HOME": str(home), "CI": "1", "OQ_DISTRIBUTE": "no", "NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(
        [python, "-c", SCRIPT], cwd=folder, env=settings, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr[-3000:]


def read_output(folder: Path, name: str) -> list[dict[str, str]]:
    """The rows of the one result whose file name starts so, such as "avg_damages"."""
    [path] = folder.glob(f"{name}*.csv")
    return list(csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")))
