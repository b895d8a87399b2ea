"""Share buildings among people, so that each has about as many, and has them close together."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

THAILAND_LATITUDE = 14  # about its middle


class Site(NamedTuple):
    """As `values_list(*Site._fields)` gives it for a building."""

    pk: int
    campus: int | None
    province: str
    district: str
    longitude: float | None
    latitude: float | None


class _Stop(NamedTuple):
    """A campus, or a building that is on none: one journey."""

    keys: list[int]
    place: tuple[str, str]
    point: tuple[float, float] | None


def divide_by_area(sites: Iterable[Site], people: int) -> list[list[int]]:
    """The keys for each person. A campus is never split, so shares can differ, and some can be empty."""
    return _divided(_stops(list(sites)), people)


def _stops(sites: list[Site]) -> list[_Stop]:
    """One with no position stands at the middle of the others in its district, or else its province."""
    by_journey, by_place = defaultdict(list), defaultdict(list)
    for site in sorted(sites, key=lambda each: each.pk):
        by_journey[site.campus or -site.pk].append(site)
        for code in filter(None, (site.district, site.province)):
            by_place[code].append(site)
    middles = {code: _middle(each) for code, each in by_place.items()}
    return [
        _Stop(
            [each.pk for each in (first, *others)],
            (first.province, first.district),
            _middle([first, *others]) or middles.get(first.district) or middles.get(first.province),
        )
        for first, *others in by_journey.values()
    ]


def _middle(sites: list[Site]) -> tuple[float, float] | None:
    """East and north, in equal units."""
    points = [
        (each.longitude, each.latitude)
        for each in sites
        if each.longitude is not None and each.latitude is not None
    ]
    if not points:
        return None
    longitude, latitude = map(fmean, zip(*points, strict=True))
    return longitude * math.cos(math.radians(THAILAND_LATITUDE)), latitude


def _divided(stops: list[_Stop], people: int) -> list[list[int]]:
    """Cuts the area across its longer side, and each part again, until there is one for each person."""
    if people == 1:
        return [[key for stop in stops for key in stop.keys]]
    points = [stop.point for stop in stops if stop.point]
    spans = [max(each) - min(each) for each in zip(*points, strict=True)] or [0.0]
    axis = spans.index(max(spans))
    # Those with no position at all come last, each district's together.
    stops = sorted(stops, key=lambda stop: (stop.point[axis] if stop.point else math.inf, stop.place))
    fewer = people // 2
    before = list(accumulate((len(stop.keys) for stop in stops), initial=0))
    cut = min(range(len(before)), key=lambda at: abs(before[at] * people - before[-1] * fewer))
    return _divided(stops[:cut], fewer) + _divided(stops[cut:], people - fewer)
