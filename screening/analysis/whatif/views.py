from typing import Any
from uuid import UUID

from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_safe

from codes.editions import Edition
from codes.facts import FACTS, Facts
from codes.facts.damage import UNSAFE
from codes.methods import METHODS
from codes.result import MethodResult
from codes.retrofit import MATERIALS, WALL_SPACING_M, least_walls, with_walls
from codes.screen import screen
from screening.accounts.access import Action, SignedInRequest, requires
from screening.analysis.whatif.forms import ChangesForm
from screening.buildings.evidence import evidence_of
from screening.buildings.record import Record, requested_record
from screening.buildings.summary import Evidence, verdict_of
from screening.buildings.tables.editions import edition_of


@requires(Action.READ)
@require_safe
def what_if(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """The changes are in the address, so a trial can be sent to a colleague. Nothing is stored."""
    record = requested_record(request, uid)
    facts, edition = record.result.facts, edition_of(record.building.organisation_id)
    before = screen(facts, edition)
    form = ChangesForm(request.GET, facts)
    context = {"record": record, "form": form, "edition": edition.name}
    if form.is_valid():
        tried = form.facts_after()
        after = screen(tried, edition)
        evidence = _evidence(record)
        context |= {
            "is_changed": tried != facts,
            "before": verdict_of(before["risk"], facts, evidence),
            "after": verdict_of(after["risk"], tried, evidence),
            "reasons": after["risk"]["reasons"],
            "failed_a_check": "fail" in evidence.check_outcomes,
            "methods": [_compared(name, before["methods"][name], after["methods"][name]) for name in METHODS],
            "judgement_stands": _judgement_stands(tried),
            "dpt_notes": after["methods"]["dpt"].get("notes", []),
            "ncree": _shown("ncree", after["methods"]["ncree"]),
            "is_unsafe": facts.get("damage_state") in UNSAFE,
            "wall_spacing_m": WALL_SPACING_M,
            "walls": _walls(form, edition, evidence, request.GET),
        }
    return render(request, "analysis/whatif/building.html", context)


def _evidence(record: Record) -> Evidence:
    """Overrulings and checks bear on the current record only."""
    building = record.building
    return evidence_of([building])[building.pk] if record.is_current else Evidence(building.reference, ())


def _shown(name: str, result: MethodResult) -> dict[str, Any]:
    if result["status"] == "scored":
        return {**result, "score": METHODS[name].shown(result["score"])}
    return {**result, "missing": [FACTS[key].label() for key in result.get("missing", ()) if key in FACTS]}


def _compared(name: str, before: MethodResult, after: MethodResult) -> dict[str, Any]:
    return {
        "method": METHODS[name],
        "before": _shown(name, before),
        "after": _shown(name, after),
        "moved": before.get("score") != after.get("score"),
    }


def _judgement_stands(facts: Facts) -> bool:
    """The surveyor's own finding of an irregularity still costs points."""
    return facts.get("vertical_irregularity", "none") != "none" or bool(facts.get("plan_irregularity"))


def _walls(form: ChangesForm, edition: Edition, evidence: Evidence, query: QueryDict) -> list[dict[str, Any]]:
    """By material: the least wall that fits, the risk that is left, and the address that tries it."""
    facts = form.facts_after(with_walls=False)
    needs, walls = least_walls(facts), []
    for name, material in MATERIALS.items() if form.walls else ():
        own = [need for need in needs if need.material == name]
        lengths = {f"{name}_{need.way}": str(need.length_m) for need in own if need.length_m}
        walled, trial = with_walls(facts, own), query.copy()
        for field in form.walls:
            trial.pop(field, None)
        trial.update(lengths)
        walls.append(
            {
                "label": material.label,
                "cm": round(100 * material.thickness_m),
                "needs": own,
                "verdict": verdict_of(screen(walled, edition)["risk"], walled, evidence),
                "query": trial.urlencode() if lengths else "",
            }
        )
    return walls
