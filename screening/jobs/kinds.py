"""Kinds of job. Each app declares its own in its `jobs.py`."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from django.utils.module_loading import autodiscover_modules

from codes.errors import Refused
from codes.wording import Message, Phrase
from screening.accounts.access import Action
from screening.jobs.context import Context
from screening.jobs.models import Queue
from screening.jobs.wording import TOO_BIG


@dataclass(frozen=True)
class Outcome:
    summary: Message
    link: str = ""
    # Items that were left out, each with why.
    problems: Sequence[Message] = ()


@dataclass(frozen=True, kw_only=True)
class Kind:
    name: str
    title: Phrase
    action: Action
    queue: Queue
    limit: int
    unit: Phrase
    # May run again after an interruption, so it must be safe to repeat.
    run: Callable[[Context], Outcome]
    # A job larger than this goes to the long queue.
    long_above: int | None = None

    def queue_for(self, size: int) -> Queue:
        return Queue.LONG if self.long_above is not None and size > self.long_above else self.queue

    def check_size(self, size: int) -> None:
        if size > self.limit:
            raise Refused.field("size", TOO_BIG(size=size, unit=self.unit(), limit=self.limit))


_kinds: dict[str, Kind] = {}


def declare(kind: Kind) -> Kind:
    if _kinds.setdefault(kind.name, kind) is not kind:
        raise ValueError(f"Two kinds of job share the name {kind.name!r}")
    return kind


@cache
def kinds() -> dict[str, Kind]:
    autodiscover_modules("jobs")
    for module in os.environ.get("QUAKESCREEN_JOB_MODULES", "").split():
        import_module(module)
    return _kinds
