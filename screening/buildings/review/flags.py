"""What looks wrong in a survey. The limits are our own decision; a flag never changes or blocks anything."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from codes.facts import Facts
from codes.facts.reading import is_doubt
from codes.methods import METHODS
from codes.methods.method import LEVELS
from codes.thailand.position import POSITION_WARNINGS, position_warnings
from codes.wording import KEY, render
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Building, Outcome
from screening.buildings.review.duplicates import Duplicate, likely_duplicates
from screening.buildings.review.queue import Entry
from screening.core.language import current_language

LOWEST_STOREY_M, TALLEST_STOREY_M, ROOF_M = 2.3, 5, 3


@dataclass(frozen=True)
class Flag:
    kind: str
    title: str
    detail: str
    other: Building | None = None


def flags_of(entries: Sequence[Entry], user: User) -> list[list[Flag]]:
    """The flags of each entry, in a fixed number of queries."""
    duplicates = likely_duplicates(entries, Building.objects.visible_to(user, Action.REVIEW))
    return [
        [*_position(entry.revision.facts), *map(_duplicate, others), *_answers(entry)]
        for entry, others in zip(entries, duplicates, strict=True)
    ]


def _position(facts: Facts) -> Iterator[Flag]:
    """Worked out afresh, because older surveys were stored without this warning."""
    for warning in position_warnings(facts):
        yield Flag("position", _("Doubtful position"), render(warning, current_language()))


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
        if warning[KEY] not in POSITION_WARNINGS:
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
