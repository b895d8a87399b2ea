"""A run's parts put together: totals, and the short lists."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from codes.shaking.damage import MEASURES, REACHED_BY_OBSERVED
from codes.shaking.spectra import Array
from screening.analysis.scenarios.estimating import COUNTS, KEPT, Arrays

MOST_LISTED = 200
LEAST_LISTED_CHANCE = 0.001
ESSENTIAL_USES = {"hospitals": (b"hospital",), "schools": (b"school", b"nursery")}
_WIDTH = len(COUNTS) + 3 * len(MEASURES)


def gather(parts: Iterable[Arrays]) -> dict[str, Any]:
    groups: dict[str, dict[str, Array]] = {
        name: defaultdict(lambda: np.zeros(_WIDTH)) for name in ("place", "use", "unsurveyed")
    }
    lists = {name: np.empty(0, KEPT) for name in ("inspect_first", *ESSENTIAL_USES)}
    with_plan = []
    for part in parts:
        for name, group in groups.items():
            for key, sums in zip(part[f"{name}_keys"].tolist(), part[f"{name}_sums"], strict=True):
                group[key] += sums
        if "with_plan" in part:
            with_plan.append(part["with_plan"])
        rows = part["buildings"]
        # A building that is known to be wrecked needs no first look, but is unusable whatever the shaking.
        wrecked = rows["reached"] >= REACHED_BY_OBSERVED["severe"]
        harmed = rows["extensive"] >= LEAST_LISTED_CHANCE
        found = np.concatenate([lists["inspect_first"], rows[harmed & ~wrecked]])
        lists["inspect_first"] = _greatest(found, found["extensive"] * np.maximum(found["people"], 1))
        for name, uses in ESSENTIAL_USES.items():
            found = np.concatenate([lists[name], rows[harmed & np.isin(rows["use"], uses)]])
            lists[name] = _greatest(found, found["extensive"])
    surveyed, unsurveyed = (groups["unsurveyed"][str(flag)] for flag in (False, True))
    return {
        "totals": _totals(surveyed + unsurveyed),
        "surveyed": _totals(surveyed),
        "unsurveyed": _totals(unsurveyed),
        "with_plan": _totals(sum(with_plan)) if with_plan else None,
        "places": {code: _totals(sums) for code, sums in groups["place"].items()},
        "uses": {use: _totals(sums) for use, sums in groups["use"].items()},
        **{name: as_dicts(rows) for name, rows in lists.items()},
    }


def as_dicts(rows: Array) -> list[dict[str, Any]]:
    """Rows of KEPT as JSON holds them. What was not estimated is None."""
    columns = {}
    for name in KEPT.names or ():
        values = rows[name]
        if values.dtype.kind == "f":  # through text, so that a short float gains no false digits
            values = np.where(np.isnan(values), None, values.astype(str).astype(float))  # type: ignore[call-overload]
        columns[name] = (values.astype(str) if values.dtype.kind == "S" else values).tolist()
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _greatest(rows: Array, scores: Array) -> Array:
    return rows[np.argsort(-scores, kind="stable")[:MOST_LISTED]]


def _totals(sums: Any) -> dict[str, Any]:
    totals: dict[str, Any] = {name: round(count) for name, count in zip(COUNTS, sums.tolist(), strict=False)}
    estimated = totals["buildings"] - totals["not_estimated"]
    expected, low, high = (
        dict(zip(MEASURES, case.tolist(), strict=True)) for case in sums[len(COUNTS) :].reshape(3, -1)
    )
    mean_pga = float(sums[COUNTS.index("pga_g")]) / estimated if estimated else None
    return totals | {"estimated": estimated, "pga_g": mean_pga, **expected, "low": low, "high": high}
