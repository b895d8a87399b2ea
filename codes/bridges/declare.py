"""Short ways to declare a bridge's inputs in both languages."""

from typing import Any

from codes.facts import Choice, Fact
from codes.wording import phrase

Texts = tuple[str, str]  # English, Thai

MM = phrase("bridge.unit.mm", "mm", "มม.")
METRES = phrase("bridge.unit.m", "m", "ม.")
MPA = phrase("bridge.unit.mpa", "MPa", "เมกะปาสกาล")
KN = phrase("bridge.unit.kn", "kN", "กิโลนิวตัน")
DEGREES = phrase("bridge.unit.degrees", "degrees", "องศา")


def declare(key: str, kind: str, group: str, label: Texts, hint: Texts | None = None, **details: Any) -> Fact:
    return Fact(
        key,
        kind,
        group,
        phrase(f"bridge.input.{key}", *label),
        phrase(f"bridge.input.{key}.help", *hint) if hint else None,
        **details,
    )


def choices(group: str, *rows: tuple[str, str, str]) -> tuple[Choice, ...]:
    return tuple(Choice(value, phrase(f"bridge.{group}.{value}", en, th)) for value, en, th in rows)
