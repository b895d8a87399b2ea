"""The command line: `manage.py` in a checkout, `quakescreen` when installed."""

import io
import os
import sys


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    _print_thai_anywhere()
    from django.core.management import execute_from_command_line
    from django.db import OperationalError

    try:
        execute_from_command_line(sys.argv)
    except (OperationalError, OSError) as error:
        # The database or the storage is down or full: the operator's to cure, not a fault in the code.
        if "--traceback" in sys.argv:
            raise
        from screening.core.operations.outages import for_operator

        sys.exit(f"Could not finish: {for_operator(error)}")


def _print_thai_anywhere() -> None:
    """Under a locale with no Thai, as cron often has, a building's name would crash the command."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not "ก".encode(stream.encoding, "ignore"):
            stream.reconfigure(encoding="utf-8", errors=stream.errors)
