"""A benchmark that finds a wrong or lost record ends with a failing status."""

import sys

SHOWN = 20


def require_none(problems: list[str]) -> None:
    if problems:
        sys.exit("\n".join([f"FAILED. Problems: {len(problems):,}", *problems[:SHOWN]]))
