"""Short ways to declare a check's inputs and sentences in both languages."""

from typing import Any

from codes.facts import Choice, Fact
from codes.wording import Phrase, phrase

Texts = tuple[str, str]  # English, Thai


def phrases(prefix: str, **texts: Texts) -> dict[str, Phrase]:
    return {name: phrase(f"{prefix}.{name}", *pair) for name, pair in texts.items()}


def choices(prefix: str, **labels: Texts) -> tuple[Choice, ...]:
    return tuple(Choice(value, label) for value, label in phrases(prefix, **labels).items())


UNITS = phrases(
    "ground.unit",
    mm=("mm", "มม."),
    m=("m", "ม."),
    km=("km", "กม."),
    cm2=("cm²", "ตร.ซม."),
    mm2_m=("mm²/m", "ตร.มม./ม."),
    mm_yr=("mm/year", "มม./ปี"),
    yr=("years", "ปี"),
    s=("s", "วินาที"),
    pa=("Pa", "ปาสกาล"),
    kpa=("kPa", "กิโลปาสกาล"),
    mpa=("MPa", "เมกะปาสกาล"),
    kn=("kN", "กิโลนิวตัน"),
    kn_m=("kN/m", "กิโลนิวตัน/ม."),
    pct=("%", "%"),
)


def declare(group: str, key: str, kind: str, label: Texts, hint: Texts, **details: Any) -> Fact:
    name = f"ground.input.{group}.{key}"
    return Fact(key, kind, group, phrase(name, *label), phrase(f"{name}.help", *hint), **details)


def number(
    group: str,
    key: str,
    unit: str | None,
    limits: tuple[float, float],
    label: Texts,
    hint: Texts,
    **details: Any,
) -> Fact:
    unit_name = UNITS[unit] if unit else None
    return declare(
        group, key, "number", label, hint, unit=unit_name, minimum=limits[0], maximum=limits[1], **details
    )
