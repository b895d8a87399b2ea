"""Who is using the data folder. The system frees these locks when a process ends, however it ends."""

import fcntl
import os
from functools import cache
from typing import IO

from django.conf import settings
from django.core.management.base import CommandError

from config.environment import refuse

IN_USE, SERVING = "in-use.lock", "serving.lock"


def _lock(name: str, kind: int) -> IO[str] | None:
    """The open file that holds the lock, or None if another process is in the way."""
    file = (settings.DATA_DIR / name).open("a")
    try:
        fcntl.flock(file, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        return None
    return file


@cache  # which keeps the file open
def hold_off_restores() -> IO[str] | None:
    """Hold a lock that refuses restores for as long as this web server or worker runs."""
    if not os.access(settings.DATA_DIR, os.W_OK):
        return None  # it keeps its data elsewhere
    return _lock(IN_USE, fcntl.LOCK_SH) or refuse(
        "QUAKESCREEN_DATA", f"is {settings.DATA_DIR}, where a restore is running. Wait for it to end."
    )


def only_server() -> IO[str]:
    if held := _lock(SERVING, fcntl.LOCK_EX):
        return held
    raise CommandError(
        f"Another quakescreen is serving the data in {settings.DATA_DIR}. "
        "Stop it, or name another folder in QUAKESCREEN_DATA."
    )


def folder_to_itself() -> IO[str]:
    if held := _lock(IN_USE, fcntl.LOCK_EX):
        return held
    raise CommandError(
        f"The data in {settings.DATA_DIR} is in use. Stop the server and its workers, then restore. "
        "Nothing was changed."
    )
