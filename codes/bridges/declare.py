"""Short ways to declare a bridge's inputs in both languages."""

from typing import Any

from codes.facts import Choice, Fact
from codes.wording import phrase

MM = phrase("bridge.unit.mm", "mm")
METRES = phrase("bridge.unit.m", "m")
MPA = phrase("bridge.unit.mpa", "MPa")
KN = phrase("bridge.unit.kn", "kN")
DEGREES = phrase("bridge.unit.degrees", "degrees")


def declare(key: str, kind: str, group: str, label: str, hint: str | None = None, **details: Any) -> Fact:
    return Fact(
        key,
        kind,
        group,
        phrase(f"bridge.input.{key}", label),
        phrase(f"bridge.input.{key}.help", hint) if hint else None,
        **details,
    )


def choices(group: str, *rows: tuple[str, str]) -> tuple[Choice, ...]:
    return tuple(Choice(value, phrase(f"bridge.{group}.{value}", en)) for value, en in rows)
