"""Two buildings side by side, and the likely duplicates of one."""

from dataclasses import replace
from typing import Any, NamedTuple

from django.db.models import QuerySet

from codes.facts import FACTS, Facts
from screening.buildings.evidence import statements_of
from screening.buildings.models import Building, Photo
from screening.buildings.nearby import surveyed_near
from screening.buildings.record import find_record
from screening.buildings.search import matching
from screening.buildings.summary import counts, in_precedence

MOST_CANDIDATES = 20
PHOTOS_SHOWN = 4


class Row(NamedTuple):
    key: str
    kept: Any
    duplicate: Any


def compare(kept: Building, duplicate: Building) -> dict[str, Any]:
    ours, theirs = _facts(kept), _facts(duplicate)
    keys = [key for key in FACTS if key != "reference" and (key in ours or key in theirs)]
    rows = [Row(key, ours.get(key), theirs.get(key)) for key in keys]
    return {
        "sides": [_side(kept), _side(duplicate)],
        "different": [row for row in rows if row.kept != row.duplicate],
        "same": [row for row in rows if row.kept == row.duplicate],
        "current": _current_after_merging(kept, duplicate),
    }


def candidates(building: Building, listed: QuerySet[Building], words: str) -> list[Building]:
    """Buildings that match the words. With no words: its neighbours, namesakes and campus, in that order."""
    others = listed.filter(whole_campus=building.whole_campus).exclude(pk=building.pk).order_by("name", "pk")
    if words.split():
        return list(others.filter(matching(words))[:MOST_CANDIDATES])
    found = []
    if building.latitude is not None and building.longitude is not None:
        found += [each for each, _ in surveyed_near(others, building.latitude, building.longitude)]
    namesakes = others.filter(province=building.province, district=building.district, name=building.name)
    found += namesakes[:MOST_CANDIDATES]
    if building.campus_id:
        found += others.filter(campus=building.campus_id)[:MOST_CANDIDATES]
    return list(dict.fromkeys(found))[:MOST_CANDIDATES]


def _current_after_merging(kept: Building, duplicate: Building) -> int | None:
    said = statements_of([kept.pk, duplicate.pk])
    brought = [replace(each, merged_from=duplicate.reference) for each in said[duplicate.pk]]
    return next((each.survey for each in in_precedence([*said[kept.pk], *brought]) if counts(each)), None)


def _facts(building: Building) -> Facts:
    return find_record(building).result.facts


def _side(building: Building) -> dict[str, Any]:
    photos = Photo.objects.current().filter(survey__building=building)
    return {
        "building": building,
        "surveys": building.surveys.order_by("-pk"),
        "photos": photos[:PHOTOS_SHOWN],
        "photo_count": photos.count(),
    }
