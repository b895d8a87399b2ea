"""Facts in, explained result out: the site, the regulation, every method and the overall risk."""

from collections.abc import Sequence
from typing import Any

import codes.retired_phrases  # noqa: F401
from codes.editions import BUILT_IN, Edition
from codes.facts import FACTS, Facts, Reading
from codes.facts.irregularity import plan_irregularity, vertical_irregularity
from codes.methods import METHODS, Building
from codes.result import SCHEMA, Curve, MethodResult, Screened
from codes.risk import overall_risk
from codes.thailand.hazard import site_for
from codes.thailand.position import derived_district, place_of
from codes.thailand.regulation import regulation_for, seismic_design_for
from codes.wording import Message

_DESCRIPTIVE = frozenset(
    {key for key, fact in FACTS.items() if fact.group == "identity"}
    | {"latitude", "longitude", "damage_event", "damage_date"}
)


def scoring_facts(facts: Facts) -> Facts:
    """The facts that can change a score or a verdict. The order of level 2 items changes neither."""
    scoring = {key: value for key, value in facts.items() if key in FACTS and key not in _DESCRIPTIVE}
    if derived_district(facts):
        scoring["province"], scoring["district"] = place_of(facts)
    if "level2" in scoring:
        scoring["level2"] = sorted(set(scoring["level2"]))
    return scoring


def building_of(facts: Facts, design: str) -> Building:
    return Building(facts, site_for(facts), design, vertical_irregularity(facts), plan_irregularity(facts))


def screen(
    facts: Facts,
    edition: Edition = BUILT_IN,
    warnings: Sequence[Message] = (),
    curves: Sequence[Curve] | None = None,
) -> Screened:
    """Screen clean facts (see `read_facts`). `localise` turns the result's messages into text.

    `curves` replace the building's own (see `codes.risk.read_curves`).
    Results share their constant parts with each other: copy before changing one.
    """
    regulation = regulation_for(facts)
    building = building_of(facts, seismic_design_for(facts, regulation))
    results = {name: method.assess(building, edition) for name, method in METHODS.items()}
    return _finished(building, regulation, results, edition, warnings, curves)


def screen_many(readings: Sequence[Reading], edition: Edition = BUILT_IN) -> list[Screened]:
    """`screen` for each. One method at a time stays in the processor's cache, which saves a fifth."""
    regulations = [regulation_for(each.facts) for each in readings]
    buildings = [
        building_of(each.facts, seismic_design_for(each.facts, regulation))
        for each, regulation in zip(readings, regulations, strict=True)
    ]
    results: list[dict[str, MethodResult]] = [{} for _ in readings]
    for name, method in METHODS.items():
        for building, own in zip(buildings, results, strict=True):
            own[name] = method.assess(building, edition)
    return [
        _finished(building, regulation, own, edition, each.warnings, None)
        for building, regulation, own, each in zip(buildings, regulations, results, readings, strict=True)
    ]


def _finished(
    building: Building,
    regulation: dict[str, Any] | None,
    results: dict[str, MethodResult],
    edition: Edition,
    warnings: Sequence[Message],
    curves: Sequence[Curve] | None,
) -> Screened:
    for name, credits in edition.credits.items():
        if "notes" in results.get(name, ()):
            results[name] = {**results[name], "notes": [*results[name]["notes"], *credits]}
    return {
        "schema": SCHEMA,
        "edition": edition.name,
        "site": building.site,
        "regulation": regulation,
        "seismic_design": building.design,
        "irregularity": {"vertical": building.vertical, "plan": building.plan},
        "methods": results,
        "risk": overall_risk(building, results, edition, curves),
        "warnings": list(warnings),
    }
