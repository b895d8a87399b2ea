"""A server that can be killed outright and started again. Linux only: it reads /proc."""

import os
import signal
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from scripts.with_services import NOT_UP_YET, START_SECONDS


def _status(pid: int | str) -> list[str]:
    """The fields of /proc/PID/stat after the name; none if the process has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


class Service:
    def __init__(self, command: list[str], log: Path, is_up: Callable[[], object], **options: Any) -> None:
        self.command, self.log, self.is_up, self.options = command, log, is_up, options
        self.process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def start(self) -> None:
        with self.log.open("ab") as log:
            self.process = process = subprocess.Popen(
                self.command, stdout=log, stderr=log, start_new_session=True, **self.options
            )
        deadline = time.monotonic() + START_SECONDS
        while process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError, *NOT_UP_YET):
                if self.is_up():
                    return
            time.sleep(0.2)
        raise RuntimeError(f"{self.log.stem} did not start:\n{self.log.read_text(errors='replace')[-3000:]}")

    def kill(self) -> None:
        """SIGKILL for it and its children. PostgreSQL's leave the process group, so each is named."""
        if not self.process:
            return
        self.process.send_signal(signal.SIGSTOP)  # so that it starts no more
        family = self._family()
        for pid in family:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.process.wait()
        self.process = None
        while any(_status(pid)[:1] not in ([], ["Z"]) for pid in family):
            time.sleep(0.01)

    def cpu_seconds(self) -> float:
        """So far, with that of its children, living or ended."""
        ticks = sum(int(field) for pid in self._family() for field in _status(pid)[11:15])
        return ticks / os.sysconf("SC_CLK_TCK")

    def _family(self) -> list[int]:
        if not self.process or self.process.returncode is not None:
            return []
        pids = [each.name for each in Path("/proc").glob("[0-9]*")]
        parents = {int(pid): int(fields[1]) for pid in pids if (fields := _status(pid))}
        family = [self.process.pid]
        for member in family:
            family += [pid for pid, parent in parents.items() if parent == member]
        return family
