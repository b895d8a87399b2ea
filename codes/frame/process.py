"""Run one analysis in a process of its own: OpenSees holds global state, and can crash or hang."""

import json
import logging
import os
import subprocess
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from codes.errors import Refused
from codes.frame.model.layout import Frame
from codes.frame.script import standalone
from codes.frame.wording import SAY

TIME_LIMIT_S = 900.0

_log = logging.getLogger(__name__)
_LOGGED_BYTES = 2000
_GRACE_S = 10


class Stopped(Exception):
    """The process gave no result. `reason` is "time_limit" or "crashed"."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


def available() -> bool:
    """Whether OpenSeesPy is installed and loads. It is never imported into this process."""
    return find_spec("openseespy") is not None and _loads()


def require_opensees() -> None:
    if not available():
        raise Refused.field("input", SAY["install"]())


def analyse(frame: Frame, job: dict[str, Any], time_limit_s: float) -> dict[str, Any]:
    """The answer of `model.command.run_job`. Raises `Stopped`, or `Refused` if the frame cannot stand."""
    require_opensees()
    with TemporaryDirectory(prefix="frame-") as folder:
        script, asked, answered, log = (Path(folder, name) for name in ("frame.py", "job", "result", "log"))
        script.write_text(standalone(frame), encoding="utf-8")
        asked.write_text(json.dumps(job | {"alarm_s": int(time_limit_s) + _GRACE_S}))
        try:
            with log.open("wb") as output:
                # Not multiprocessing: a daemonic Celery worker may not have such children.
                code = subprocess.run(
                    [sys.executable, script, asked, answered],
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
                    timeout=time_limit_s,
                ).returncode
        except subprocess.TimeoutExpired:
            raise Stopped("time_limit") from None
        if code or not answered.exists():
            _log.warning("OpenSees ended with %s: %r", code, log.read_bytes()[-_LOGGED_BYTES:])
            raise Stopped("crashed")
        result: dict[str, Any] = json.loads(answered.read_text())
    if result.get("overloaded"):
        raise Refused.field("columns", SAY["overloaded"]())
    return result


@cache
def _loads() -> bool:
    """It installs without the BLAS and LAPACK libraries, but does not load."""
    command = [sys.executable, "-c", "import openseespy.opensees"]
    return subprocess.run(command, capture_output=True).returncode == 0
