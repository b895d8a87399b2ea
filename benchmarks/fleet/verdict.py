"""A benchmark that finds a wrong or lost record ends with a failing status."""

import sys

SHOWN, WIDTH = 20, 1000


def require_none(problems: list[str]) -> None:
    if problems:
        shown = [problem[:WIDTH] for problem in problems[:SHOWN]]
        sys.exit("\n".join([f"FAILED. Problems: {len(problems):,}", *shown]))
