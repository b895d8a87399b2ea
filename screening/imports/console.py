"""What the import commands share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management.base import CommandError, OutputWrapper

from codes.errors import Refused
from screening.imports.lock import Runner

BAR_WIDTH = 40


@contextmanager
def at_terminal(stderr: OutputWrapper) -> Iterator[Runner]:
    """Draws a progress bar when someone is watching, and turns a refusal into a plain message."""

    def draw(fraction: float) -> None:
        bar = f"[{'#' * round(fraction * BAR_WIDTH):<{BAR_WIDTH}}] {fraction:4.0%}"
        stderr.write(f"\x1b[K{bar}\r", style_func=str, ending="")
        stderr.flush()

    try:
        yield Runner(draw) if stderr.isatty() else Runner()
    except Refused as refusal:
        raise CommandError(" ".join(why for each in refusal.by_field().values() for why in each)) from refusal
    finally:
        clear_bar(stderr)


def clear_bar(stderr: OutputWrapper) -> None:
    if stderr.isatty():
        stderr.write("\x1b[K", style_func=str, ending="")
