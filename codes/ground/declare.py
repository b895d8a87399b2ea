"""Short ways to declare a check's inputs and sentences in both languages."""

from typing import Any

from codes.facts import Choice, Fact
from codes.wording import Phrase, phrase


def phrases(prefix: str, **texts: str) -> dict[str, Phrase]:
    return {name: phrase(f"{prefix}.{name}", text) for name, text in texts.items()}


def choices(prefix: str, **labels: str) -> tuple[Choice, ...]:
    return tuple(Choice(value, label) for value, label in phrases(prefix, **labels).items())


UNITS = phrases(
    "ground.unit",
    mm="mm",
    m="m",
    km="km",
    cm2="cm²",
    mm2_m="mm²/m",
    mm_yr="mm/year",
    yr="years",
    s="s",
    pa="Pa",
    kpa="kPa",
    mpa="MPa",
    kn="kN",
    kn_m="kN/m",
    pct="%",
)


def declare(group: str, key: str, kind: str, label: str, hint: str, **details: Any) -> Fact:
    name = f"ground.input.{group}.{key}"
    return Fact(key, kind, group, phrase(name, label), phrase(f"{name}.help", hint), **details)


def number(
    group: str,
    key: str,
    unit: str | None,
    limits: tuple[float, float],
    label: str,
    hint: str,
    **details: Any,
) -> Fact:
    unit_name = UNITS[unit] if unit else None
    return declare(
        group, key, "number", label, hint, unit=unit_name, minimum=limits[0], maximum=limits[1], **details
    )
