"""The command line: `manage.py` in a checkout, `quakescreen` when installed."""

import os
import sys


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.management import execute_from_command_line
    from django.db import OperationalError

    try:
        execute_from_command_line(sys.argv)
    except (OperationalError, OSError) as error:
        # The database or the storage is down or full: the operator's to cure, not a fault in the code.
        if "--traceback" in sys.argv:
            raise
        sys.exit(f"Could not finish: {error}")
