"""What looks wrong in a survey. The limits are our own decision; a flag never changes or blocks anything."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from django.utils.translation import gettext as _

from codes.facts import Facts
from codes.facts.reading import is_doubt
from codes.methods import METHODS
from codes.methods.method import LEVELS
from codes.thailand.places import PROVINCES
from codes.wording import render
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Building, Outcome, OutlineLevel
from screening.buildings.nearby import METRES_PER_DEGREE
from screening.buildings.outlines import Polygons, polygons_for
from screening.buildings.review.duplicates import Duplicate, likely_duplicates
from screening.buildings.review.queue import Entry
from screening.core.language import current_language

# How far a position lies outside its province. Outlines are coarse, so this may warn but never decide.


def kilometres_outside(polygons: Polygons, latitude: float, longitude: float) -> float:
    outline = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in polygons])
    squeeze = math.cos(math.radians(latitude))
    flat = shapely.transform(outline, lambda points: points * (squeeze, 1))
    return flat.distance(shapely.Point(longitude * squeeze, latitude)) * METRES_PER_DEGREE / 1000


BORDER_KM = 1  # an outline can be this far out on any coast
LOWEST_STOREY_M, TALLEST_STOREY_M, ROOF_M = 2.3, 5, 3


@dataclass(frozen=True)
class Flag:
    kind: str
    title: str
    detail: str
    other: Building | None = None


def flags_of(entries: Sequence[Entry], user: User) -> list[list[Flag]]:
    """The flags of each entry, in a fixed number of queries."""
    outlines = polygons_for(user.organisation_id, OutlineLevel.PROVINCE)
    duplicates = likely_duplicates(entries, Building.objects.visible_to(user, Action.REVIEW))
    return [
        [*_position(entry.revision.facts, outlines), *map(_duplicate, others), *_answers(entry)]
        for entry, others in zip(entries, duplicates, strict=True)
    ]


def _position(facts: Facts, outlines: dict[str, Polygons]) -> Iterator[Flag]:
    if "latitude" not in facts or facts.get("province") not in outlines:
        return
    kilometres = kilometres_outside(outlines[facts["province"]], facts["latitude"], facts["longitude"])
    if kilometres > BORDER_KM:
        text = _("It is about %(km).0f km outside %(province)s. Outlines are rough near borders.")
        province = PROVINCES[facts["province"]].name(current_language())
        yield Flag("position", _("Outside its province"), text % {"km": kilometres, "province": province})


def _duplicate(found: Duplicate) -> Flag:
    if found.metres is None:
        text = _("Same name and place:")
    else:
        text = _("Same name, %(metres).0f m away:") if found.same_name else _("%(metres).0f m away:")
        text %= {"metres": found.metres}
    return Flag("duplicate", _("Likely duplicate"), text, found.building)


def _answers(entry: Entry) -> Iterator[Flag]:
    if entry.has_conflict:
        yield Flag(
            "conflict", _("Two versions"), _("Another version was kept. The building's page shows it.")
        )
    if entry.survey.outcome != Outcome.SURVEYED:
        return
    yield from _height(entry.revision.facts)
    screened = entry.result.screened
    if screened["risk"]["disagreement"]:
        yield Flag("disagreement", _("Methods disagree"), _votes(screened["methods"]))
    if not entry.photos():
        yield Flag("no_photo", _("No photo"), _("None has arrived. A phone sends photos after the answers."))
    for warning in filter(is_doubt, screened["warnings"]):
        yield Flag("doubt", _("Doubtful answer"), render(warning, current_language()))


def _height(facts: Facts) -> Iterator[Flag]:
    storeys, height = facts.get("storeys"), facts.get("height_m")
    if (
        storeys
        and height
        and not LOWEST_STOREY_M <= round(height / storeys, 6) <= TALLEST_STOREY_M + ROOF_M / storeys
    ):
        text = _("A height of %(height)g m is %(each).1f m a storey, with %(storeys)g stated.")
        values = {"height": height, "storeys": storeys, "each": height / storeys}
        yield Flag("height", _("Storeys against height"), text % values)


def _votes(results: dict[str, dict[str, str]]) -> str:
    language = current_language()
    titles: dict[str, list[str]] = {level: [] for level in ("high", "medium", "low")}
    for name, method in METHODS.items():
        if method.votes and (level := results.get(name, {}).get("level")):
            titles[level].append(method.title.text(language))
    return " · ".join(
        f"{LEVELS[level].text(language)}: {', '.join(names)}" for level, names in titles.items() if names
    )
