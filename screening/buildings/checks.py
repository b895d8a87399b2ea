"""What saved checks and an inspector do to a building's call for a detailed evaluation."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from codes.calculators import CALCULATORS
from codes.verdict import EVALUATE
from codes.wording import render
from screening.buildings.inspections.standing import standing_on
from screening.buildings.models import Building, CheckOutcome, SavedCheck
from screening.buildings.summary import evaluation_needed
from screening.core.language import current_language

# A building's checks that failed or could not be decided: the outcome by calculator name.
Doubts = dict[str, str]


def doubts_by_building(keys: Iterable[int]) -> dict[int, Doubts]:
    checks = SavedCheck.objects.counting().filter(
        building__in=keys, outcome__in=(CheckOutcome.FAIL, CheckOutcome.UNKNOWN)
    )
    found: dict[int, Doubts] = defaultdict(dict)
    for building, tool, outcome in checks.values_list("building", "tool", "outcome"):
        if found[building].get(tool) != CheckOutcome.FAIL:
            found[building][tool] = outcome
    return found


def doubts_of(building: Building) -> Doubts:
    return doubts_by_building([building.pk])[building.pk]


def tools_with(outcome: str, doubts: Doubts) -> list[str]:
    return sorted(tool for tool in doubts if doubts[tool] == outcome)


def verdict_with_checks(risk: dict[str, Any], building: Building) -> dict[str, Any]:
    """`risk` is a result's, already in the reader's language."""
    if not risk["detailed_evaluation"] and standing_on(building).asks_evaluation:
        risk = _as_the_inspector_asks(risk)
    if not (doubts := doubts_of(building)):
        return risk
    screened = risk["detailed_evaluation"]
    verdict = risk | {"detailed_evaluation": evaluation_needed(screened, doubts.values())}
    if risk["level"] == "low" and verdict["detailed_evaluation"]:
        verdict["level"] = "medium"
    # The screening's own sentence may say that nothing calls for an evaluation.
    sentences = [] if screened is False else [risk["verdict"]]
    if failed := _titles(CheckOutcome.FAIL, doubts):
        sentences.append(
            _(
                "The building failed a check (%(checks)s), so an engineer should evaluate it in detail, "
                "whatever its screening level."
            )
            % {"checks": ", ".join(failed)}
        )
        reasons = [_("It failed a check: %(check)s.") % {"check": title} for title in failed]
        verdict["reasons"] = [*reasons, *risk["reasons"]]
        if not screened:
            verdict["next_steps"] = [render(EVALUATE, current_language()), *risk["next_steps"]]
    if undecided := _titles(CheckOutcome.UNKNOWN, doubts):
        sentences.append(
            _("A check could not be decided (%(checks)s), so do not take it as passed.")
            % {"checks": ", ".join(undecided)}
        )
    return verdict | {"verdict": " ".join(sentences)}


def _as_the_inspector_asks(risk: dict[str, Any]) -> dict[str, Any]:
    why = _("The inspector who came after an earthquake asked for a detailed evaluation.")
    return risk | {
        "level": "medium" if risk["level"] == "low" else risk["level"],
        "detailed_evaluation": True,
        "verdict": why if risk["detailed_evaluation"] is False else f"{risk['verdict']} {why}",
        "next_steps": [render(EVALUATE, current_language()), *risk["next_steps"]],
    }


def _titles(outcome: str, doubts: Doubts) -> list[str]:
    return [CALCULATORS[tool].title.text(current_language()) for tool in tools_with(outcome, doubts)]
