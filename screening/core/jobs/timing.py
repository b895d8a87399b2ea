"""The times that jobs promise."""

import os
from datetime import timedelta

from django.core.exceptions import ImproperlyConfigured


def _seconds(name: str, default: int, most: int = 86_400) -> timedelta:
    given = os.environ.get(name) or str(default)
    if not given.isdecimal() or not 1 <= int(given) <= most:
        raise ImproperlyConfigured(f"{name} is {given!r}; give whole seconds from 1 to {most}.")
    return timedelta(seconds=int(given))


# Twice as long as a heartbeat can wait for SQLite's write lock.
SILENCE = _seconds("QUAKESCREEN_JOB_SILENCE", 60)
# Between heartbeats, and between sweeps.
BEAT = SILENCE / 6
# For one attempt, by queue.
TIME_LIMITS = {
    "short": _seconds("QUAKESCREEN_JOB_LIMIT_SHORT", 3600, most=30 * 86_400),
    "long": _seconds("QUAKESCREEN_JOB_LIMIT_LONG", 86_400, most=30 * 86_400),
}
MOST_ATTEMPTS = 3
OUTPUT_KEPT = timedelta(days=7)
