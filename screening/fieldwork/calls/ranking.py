"""The order of the queue. Reported collapse comes first; these weights, which are our own, order the rest."""

import math
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from codes.facts import display_value
from codes.thailand.coverage import ESSENTIAL
from screening.buildings.models import Building
from screening.core.language import current_language
from screening.fieldwork.models.calls import Call, Case, Severity

# Points out of 100.
COMPLAINT, DAMAGE, PEOPLE, USE = 45, 25, 15, 15
# A complaint that we cannot read ranks with cracks, and so does a visit that the office asks for.
SHARE_OF_SEVERITY = {
    Severity.UNCLEAR: 0.3,
    Severity.CRACKS: 0.3,
    Severity.FALLING: 0.6,
    Severity.STRUCTURE: 1,
}
SHARE_OF_USE = dict.fromkeys(("school", "nursery", "care_home", "prison"), 0.6) | dict.fromkeys(
    (*ESSENTIAL, "hazardous"), 1.0
)
# What stands in for a figure that is not known. Neither is zero: unknown does not mean undamaged or empty.
UNKNOWN_CHANCE, UNKNOWN_PEOPLE = 0.25, 30
MOST_PEOPLE = 1000


def grounds_of(calls: list[Call], building: Building | None, chance: float | None) -> dict[str, Any]:
    people = [call.people for call in calls]
    uses = [call.use for call in calls]
    if building:
        people.append(building.occupants or (round(building.people) if building.people else None))
        uses.append(building.use)
    return {
        "calls": len(calls),
        "severity": max((call.severity for call in calls), default=None),
        "chance": chance,
        "people": max((each for each in people if each is not None), default=None),
        "use": max((use for use in uses if use in SHARE_OF_USE), key=SHARE_OF_USE.__getitem__, default=None),
    }


def priority(grounds: dict[str, Any]) -> float:
    chance = UNKNOWN_CHANCE if grounds["chance"] is None else grounds["chance"]
    people = UNKNOWN_PEOPLE if grounds["people"] is None else min(grounds["people"], MOST_PEOPLE)
    return (
        COMPLAINT * SHARE_OF_SEVERITY[grounds["severity"] or Severity.UNCLEAR]
        + DAMAGE * chance
        + PEOPLE * math.log1p(people) / math.log1p(MOST_PEOPLE)
        + USE * SHARE_OF_USE.get(grounds["use"], 0)
    )


def reasons(case: Case) -> list[str]:
    """Why the case is where it is in the queue, in the reader's language."""
    grounds, said = case.grounds, []
    if case.waiting_since and case.inspected_at:
        said.append(_("To reinspect") if case.sent_at else _("Called again after its inspection"))
    elif case.sent_at:
        said.append(_("Added by the office"))
    if grounds.get("severity") or (grounds.get("calls") and not case.collapse_reported):
        said.append(str(Severity(grounds["severity"]).label))
    if grounds.get("chance") is not None:
        said.append(_("Scenario: {chance:.0%} chance of heavy damage").format(chance=grounds["chance"]))
    if people := grounds.get("people"):
        said.append(ngettext("{count:,} person", "{count:,} people", people).format(count=people))
    if grounds.get("use"):
        said.append(display_value("use", grounds["use"], current_language()))
    if (calls := grounds.get("calls", 0)) > 1:
        said.append(ngettext("{count:,} call", "{count:,} calls", calls).format(count=calls))
    if case.unsure:
        said.append(_("May be one of several buildings"))
    return said
