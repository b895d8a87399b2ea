"""Facts in, explained result out: the site, the regulation, every method and the overall risk."""

from collections.abc import Sequence
from typing import Any

from codes.editions import BUILT_IN, Edition
from codes.facts import Facts
from codes.facts.irregularity import irregularity_warnings, plan_irregularity, vertical_irregularity
from codes.methods import METHODS, Building
from codes.risk import overall_risk
from codes.thailand.hazard import site_for
from codes.thailand.regulation import regulation_for, seismic_design_for
from codes.wording import Message


def building_of(facts: Facts, design: str) -> Building:
    return Building(facts, site_for(facts), design, vertical_irregularity(facts), plan_irregularity(facts))


def screen(facts: Facts, edition: Edition = BUILT_IN, warnings: Sequence[Message] = ()) -> dict[str, Any]:
    """Screen clean facts (see `read_facts`). `localise` turns the result's messages into text.

    Results share their constant parts with each other: copy before changing one.
    """
    regulation = regulation_for(facts)
    building = building_of(facts, seismic_design_for(facts, regulation))
    results = {name: method.assess(building, edition) for name, method in METHODS.items()}
    for name, credits in edition.credits.items():
        if "notes" in results[name]:
            results[name] = results[name] | {"notes": [*results[name]["notes"], *credits]}
    contradictions = irregularity_warnings(facts)
    return {
        "edition": edition.name,
        "site": building.site,
        "regulation": regulation,
        "seismic_design": building.design,
        "irregularity": {"vertical": building.vertical, "plan": building.plan},
        "methods": results,
        "risk": overall_risk(building, results, contradicted=bool(contradictions)),
        "warnings": [*warnings, *(warning for warning in contradictions if warning not in warnings)],
    }
