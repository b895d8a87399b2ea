"""A finished scenario, arranged for its page and its brief."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext as _

from codes.shaking.calculators import NOTICE
from codes.shaking.damage import STATES
from codes.shaking.ruptures import Rupture
from codes.shaking.sources import BASIN, MECHANISM
from codes.thailand.places import DISTRICTS, PROVINCES
from screening.accounts.models import User
from screening.bridges.models import Bridge
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building
from screening.core.maps import Point, Shaded, small_map
from screening.core.templatetags.components import rough
from screening.core.templatetags.display import as_fact, say
from screening.hazards.models import Scenario

PGA_STEPS_G = (0.05, 0.1, 0.2, 0.4)
CHANCE_STEPS = (0.01, 0.03, 0.1, 0.3)
MOST_POINTS = 50
MOST_PROVINCES = 15  # the small map fetches each one's districts
TAB_OF = {
    "inspect_first": "first",
    "hospitals": "essential",
    "schools": "essential",
    "places": "districts",
    "bridges": "bridges",
}
COLUMNS = ("extensive", "deaths_day", "deaths_night", "injured_day", "injured_night", "loss_baht")
Totals = Mapping[str, Any]


def many(value: float) -> str:
    """An expected number of buildings or people."""
    return "0" if value == 0 else "<1" if value < 0.5 else rough(round(value), 2)


def percent(chance: float) -> str:
    return "<1%" if chance < 0.005 else ">99%" if chance > 0.995 else f"{chance:.0%}"


def present(scenario: Scenario, user: User, most: int) -> dict[str, Any]:
    results: Any = scenario.results
    totals = results["totals"]
    groups = [(_("Surveyed"), results["surveyed"]), (_("Records not yet surveyed"), results["unsurveyed"])]
    planned = [(_("As they stand"), totals), (_("With the plan"), results["with_plan"])]
    buildings = Building.objects.visible_to(user).select_related("campus")
    lists = {key: _listed(buildings, results[key]) for key in ("inspect_first", "hospitals", "schools")}
    for row in (row for rows in lists.values() for row in rows):
        row |= {"chance": percent(row["extensive"]), "where": _place_name(row["place"])}
    places = _rows({_place_name(code): each for code, each in results["places"].items()})
    uses = {as_fact(use, "use") or _("Not given"): each for use, each in results["uses"].items()}
    long = lists | {"places": places, "bridges": _listed(Bridge.objects.visible_to(user), results["bridges"])}
    return {
        "scenario": scenario,
        "notice": NOTICE,
        "described": described(scenario, user),
        "totals": totals,
        "all": _row("", totals),
        "states": _states(totals),
        "groups": [_row(name, each) for name, each in groups if each["buildings"]],
        "planned": [_row(name, each) for name, each in planned if results["with_plan"]],
        "uses": _rows(uses),
        **{key: rows[:most] for key, rows in long.items()},
        "cut": {TAB_OF[key] for key, rows in long.items() if len(rows) > most},
        "bridges_unchecked": results["bridges_shaken"] - len(results["bridges"]),
        "bridges_not_estimated": results["bridges_not_estimated"],
        "maps": _maps(scenario, lists["inspect_first"][:MOST_POINTS]),
    }


def described(scenario: Scenario, user: User) -> str:
    """Its inputs in one line."""
    match scenario.shaking:
        case {"earthquake": given}:
            words = [_("Magnitude %(size)s") % {"size": f"{given['magnitude']:g}"}]
            words += [say(each.label) for each in MECHANISM.choices[1:] if each.value == given["mechanism"]]
            if "geometry" not in given:
                words.append(f"{given['latitude']:.2f}, {given['longitude']:.2f}")
        case {"spectrum": given}:
            words = [_("Recorded spectrum") + f" × {given['scale']:g}"]
            if area := given.get("area"):
                words.append(_("Bangkok basin") if area == BASIN else as_fact(area, "province"))
        case _:
            words = [f"ShakeMap {scenario.shaking['grid']['event_id']}"]
    if scenario.query and (filters := BuildingFilter(QueryDict(scenario.query), user)).is_valid():
        words += [f"{each['label']}: {each['value']}" for each in filters.applied()]
    return " · ".join(words)


def outline(geometry: Any) -> list[tuple[float, float]]:
    """A rupture as the one line of (latitude, longitude) that a map draws."""
    corners = np.concatenate([corners for corners, _is_ring in Rupture(geometry).parts])
    return [(latitude, longitude) for longitude, latitude in corners.tolist()]


def _place_name(code: str) -> str:
    if code in DISTRICTS:
        return f"{as_fact(code, 'district')}, {as_fact(code[:2], 'province')}"
    return as_fact(code, "province") if code in PROVINCES else _("Not given")


def _listed(records: QuerySet[Any], rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    found = records.in_bulk([row["id"] for row in rows])
    return [row | {"record": found[row["id"]]} for row in rows if row["id"] in found]


def _rows(groups: Mapping[str, Totals]) -> list[dict[str, Any]]:
    ranked = sorted(groups.items(), key=lambda pair: (not pair[1]["estimated"], -pair[1]["extensive"]))
    return [_row(name, each) for name, each in ranked]


def _row(name: str, totals: Totals) -> dict[str, Any]:
    row = {"name": name, "estimated": totals["estimated"], "not_estimated": totals["not_estimated"]}
    for key in ("collapse", *COLUMNS):
        value, low, high = (
            each[key] / (1e6 if key == "loss_baht" else 1) for each in (totals, totals["low"], totals["high"])
        )
        row[key] = {"value": many(value), "range": _span(low, high)}
    return row | {"cells": [row[key] for key in COLUMNS]}


def _span(low: float, high: float) -> str:
    return "" if many(low) == many(high) else f"{many(round(low))}–{many(high)}"


def _states(totals: Totals) -> list[tuple[str, str]]:
    """How many buildings end in each state."""
    names = _("Undamaged"), _("Slight"), _("Moderate"), _("Extensive"), _("Complete")
    reaching = [totals["estimated"], *(totals[state] for state in STATES), 0]
    return [(name, many(more - fewer)) for name, (more, fewer) in zip(names, pairwise(reaching), strict=True)]


def _maps(scenario: Scenario, first: list[dict[str, Any]]) -> list[dict[str, Any]]:
    places: dict[str, Totals] = scenario.results["places"]
    districts = {code: each for code, each in places.items() if code in DISTRICTS}
    harm: Counter[str] = Counter()
    for code, each in districts.items():
        if each["estimated"]:
            harm[code[:2]] += each["extensive"]
    shown = dict(harm.most_common(MOST_PROVINCES))
    shaking, damage = {}, {}
    for code, each in districts.items():
        if code[:2] in shown and each["estimated"]:
            share = each["extensive"] / each["estimated"]
            shaking[code] = Shaded(_step(PGA_STEPS_G, each["pga_g"]), f"{each['pga_g']:.2f} g")
            damage[code] = Shaded(_step(CHANCE_STEPS, share), percent(share))
        elif code[:2] in shown:
            shaking[code] = damage[code] = Shaded("unknown", _("Not estimated"))
    given = scenario.shaking.get("earthquake", {})
    line = outline(given["geometry"]) if "geometry" in given else []
    if given and not line:  # a cross on the epicentre
        arms = ((-1, -1), (1, 1), (0, 0), (1, -1), (-1, 1))
        line = [
            (given["latitude"] + 0.025 * north, given["longitude"] + 0.025 * east) for north, east in arms
        ]
    points = [
        Point(
            row["latitude"],
            row["longitude"],
            _step(CHANCE_STEPS, row["extensive"]),
            f"{row['record']}: {row['chance']}",
            row["record"].get_absolute_url(),
        )
        for row in first
        if row["latitude"] is not None and row["longitude"] is not None and not row["at_district_centre"]
    ]
    return [
        small_map(_("Shaking at the buildings (PGA)"), _legend(PGA_STEPS_G, 1, " g"), shaking, (), line),
        small_map(
            _("Chance of extensive damage or worse"), _legend(CHANCE_STEPS, 100, "%"), damage, points, line
        ),
    ]


def _step(steps: tuple[float, ...], value: float) -> str:
    return f"step{bisect_right(steps, value)}"


def _legend(steps: tuple[float, ...], scale: int, unit: str) -> dict[str, str]:
    ends = [f"{scale * step:g}" for step in steps]
    names = [f"<{ends[0]}", *(f"{low}–{high}" for low, high in pairwise(ends)), f"≥{ends[-1]}"]
    return {f"step{at}": name + unit for at, name in enumerate(names)} | {"unknown": _("Not estimated")}
