from typing import Any
from uuid import UUID

from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_safe

from codes.facts import FACTS, Facts
from codes.methods import METHODS
from codes.retrofit import MATERIALS, Need, least_walls
from codes.screen import screen
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.record import requested_record
from screening.tables.editions import edition_of
from screening.whatif.forms import ChangesForm


@requires(Action.READ)
@require_safe
def what_if(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """The changes are in the address, so a trial can be sent to a colleague. Nothing is stored."""
    record = requested_record(request, uid)
    facts, edition = record.revision.scored_facts, edition_of(record.building.organisation_id)
    before = screen(facts, edition)
    form = ChangesForm(request.GET, facts, takes_walls=before["methods"]["ncree"]["status"] == "scored")
    context = {"record": record, "form": form, "edition": edition.name}
    if form.is_valid():
        tried = form.facts_after()
        after = screen(tried, edition)
        context |= {
            "is_changed": tried != facts,
            "before": before["risk"],
            "after": after["risk"],
            "methods": [_compared(name, before["methods"][name], after["methods"][name]) for name in METHODS],
            "judgement_stands": _judgement_stands(tried, after),
            "dpt_notes": after["methods"]["dpt"].get("notes", []),
            "ncree": _shown("ncree", after["methods"]["ncree"]),
            "walls": _walls(least_walls(form.facts_after(with_walls=False)), request.GET, list(form.walls)),
        }
    return render(request, "whatif/building.html", context)


def _shown(name: str, result: dict[str, Any]) -> dict[str, Any]:
    if result["status"] == "scored":
        return result | {"score": METHODS[name].shown(result["score"])}
    return result | {"missing": [FACTS[key].label() for key in result.get("missing", ()) if key in FACTS]}


def _compared(name: str, before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    return {
        "method": METHODS[name],
        "before": _shown(name, before),
        "after": _shown(name, after),
        "moved": before.get("score") != after.get("score"),
    }


def _judgement_stands(facts: Facts, screened: dict[str, Any]) -> bool:
    """The surveyor's own finding of an irregularity still costs points."""
    found = screened["irregularity"]
    return ("vertical_irregularity" in facts and found["vertical"] != "none") or bool(
        facts.get("plan_irregularity")
    )


def _walls(needs: list[Need], query: QueryDict, wall_fields: list[str]) -> list[dict[str, Any]]:
    """By material, with the address that tries those lengths in place of any others."""
    walls = []
    for name, material in MATERIALS.items() if needs else ():
        own = [need for need in needs if need.material == name]
        trial = query.copy()
        for field in wall_fields:
            trial.pop(field, None)
        trial.update({f"{name}_{need.way}": str(need.length_m) for need in own if need.length_m})
        walls.append(
            {
                "label": material.label,
                "cm": round(100 * material.thickness_m),
                "needs": own,
                "query": trial.urlencode() if any(need.length_m for need in own) else "",
            }
        )
    return walls
