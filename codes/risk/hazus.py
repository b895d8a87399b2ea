"""Hazus's curves and casualty rates by building type, from public transcriptions."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

from codes.facts.findings import Findings

UNKNOWN_TYPE = "C3"
READ_AS = {"W1A": "W1"}
# Our own decisions, as is the cap on the share.
_WEAKER_BY = {"severe": 1.5, "moderate": 1.3}
_PLAN, _DETERIORATION, _POUNDING = 1.3, 1.2, 1.1
_FALLS_MORE_BY = {"severe": 4, "moderate": 2}
_PLAN_FALLS_MORE, _MOST_SHARE = 2, 0.5

Pairs = list[tuple[float, float]]


class Casualties(NamedTuple):
    """Shares of those inside, for moderate, extensive and complete damage, and collapse."""

    collapse_share: float
    dead: tuple[float, ...]
    injured: tuple[float, ...]


def hazus_curves(kind: str, storeys: int, design: str, found: Findings) -> Pairs:
    """Four pairs of period and median."""
    by_height = _curves()[READ_AS.get(kind, kind), design]
    weaker = (
        _WEAKER_BY.get(found.vertical or "", 1)
        * (_PLAN if found.plan else 1)
        * (_DETERIORATION if found.deterioration else 1)
        * (_POUNDING if found.pounding else 1)
    )
    row = by_height[max([start for start in by_height if start <= storeys])]
    return [(period, median / weaker) for period, median in row]


def collapse_share(kind: str, found: Findings) -> float:
    """The part of complete damage that falls."""
    more = _FALLS_MORE_BY.get(found.vertical or "", 1) * (_PLAN_FALLS_MORE if found.plan else 1)
    return min(casualties(kind).collapse_share * more, _MOST_SHARE)


@cache
def casualties(kind: str) -> Casualties:
    row = next(
        row for row in _rows("hazus_casualties.csv") if row["building_type"] == READ_AS.get(kind, kind)
    )
    dead, injured = (
        tuple(float(row[f"{harm}_{state}"]) for state in ("moderate", "extensive", "complete", "collapse"))
        for harm in ("dead", "injured")
    )
    return Casualties(float(row["collapse_share"]), dead, injured)


@cache
def _curves() -> dict[tuple[str, str], dict[int, Pairs]]:
    """By type and design, then by the fewest storeys of each height class."""
    curves: dict[tuple[str, str], dict[int, Pairs]] = {}
    for row in _rows("hazus_curves.csv"):
        by_height = curves.setdefault((row["building_type"], row["seismic_design"]), {})
        by_height.setdefault(int(row["from_storeys"]), []).append(
            (float(row["period_s"]), float(row["median_g"]))
        )
    return curves


def _rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
