"""Try inputs on a target, and count what becomes of them."""

import random
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError

from codes.errors import Refused
from screening.core.backups.archive import BackupError


@dataclass(frozen=True)
class Target:
    make: Callable[[random.Random], bytes]
    read: Callable[[bytes], object]
    refusal: type[Exception] = Refused  # the one that its callers catch


@dataclass
class Tally:
    accepted: int = 0
    refused: int = 0
    crashes: list[tuple[bytes, str]] = field(default_factory=list)

    @property
    def tried(self):
        return self.accepted + self.refused + len(self.crashes)

    def attempt(self, target, content):
        try:
            try:
                target.read(content)
            except target.refusal as refusal:
                check_reasons(refusal)
                self.refused += 1
            else:
                self.accepted += 1
        except Exception:
            self.crashes.append((content, traceback.format_exc()))


def check_reasons(refusal):
    """There is a reason, and it can be sent to a browser."""
    match refusal:
        case Refused():
            reasons = [refusal.summary("en"), refusal.summary("th")]
        case ValidationError():
            reasons = refusal.messages
        case BackupError():
            reasons = [str(refusal)]
    assert reasons and all(reason.encode() for reason in reasons)


def assert_survives(target, seed, count):
    tally, dice = Tally(), random.Random(seed)
    for _ in range(count):
        tally.attempt(target, target.make(dice))
    assert not tally.crashes, "{!r:.2000}\n{}".format(*tally.crashes[0])
    return tally
