"""The lines behind a building's risk, and what was assumed."""

from functools import cache

from codes.facts import Facts
from codes.facts.findings import Findings
from codes.methods.assumptions import assume_design, assume_no, choice_label, fact_label
from codes.methods.method import brief
from codes.result import Figures
from codes.risk import wording
from codes.risk.curves import Model
from codes.risk.frames import carried_area
from codes.risk.hazard import MCE_OVER_DBE, site_acceleration
from codes.risk.hazus import UNKNOWN_TYPE
from codes.risk.losses import UNKNOWN_USE
from codes.thailand.hazard import Site
from codes.working import Assumption, Step, step

_STANDING = {"storey_model": "decision", "hazus": "transcribed", "given": "surveyed"}


def steps_of(facts: Facts, site: Site, figures: Figures) -> list[Step]:
    complete, source = figures["curves"][-1], figures["curves_from"]
    period, rates = round(complete["period_s"], 2), figures["annual_rates"]
    assert rates is not None
    shaking = MCE_OVER_DBE * site_acceleration(site, complete["period_s"])
    lines = [
        step(
            wording.CAPACITY(period=period),
            "",
            complete["median_g"],
            wording.SOURCES[source],
            _STANDING[source],
        ),
        step(wording.SHAKING, "", shaking, "1.5 × Sa(T)", "computed"),
        step(wording.RATE, "", rates[-1], wording.RATE_RULE, "decision"),
        step(wording.SHARE, "×", figures["collapse_share"], wording.SHARE_RULE, "decision"),
        step(wording.CHANCE, "=", figures["collapse_50y"], wording.CHANCE_RULE, "computed"),
        _exposure_line(facts, "occupants", figures["people"]),
        step(wording.DEATHS, "=", figures["deaths_50y"], wording.DEATHS_RULE, "transcribed"),
        _exposure_line(facts, "replacement_baht", figures["replacement_baht"]),
        step(wording.LOSS, "=", figures["loss_baht_year"], wording.LOSS_RULE, "transcribed"),
    ]
    for line in lines:
        line["value"] = brief(line["value"])
    return lines


def assumed_of(facts: Facts, model: Model, found: Findings, figures: Figures) -> list[Assumption]:
    assumed = []
    if "building_type" not in facts:
        assumed.append(_counted_as("building_type", UNKNOWN_TYPE))
    if not model.given:
        if "storeys" not in facts:
            assumed.append(_counted_as("storeys", model.storeys))
        if "retrofit" in facts.get("level2", ()):
            assumed.append({"fact": "seismic_design", "value": model.design, "text": wording.RETROFITTED})
        elif "seismic_design" not in facts:
            assumed.append(assume_design(model.design))
        assumed += [
            assume_no(key)
            for key in ("deterioration", "pounding")
            if not getattr(found, key) and key not in facts
        ]
    assumed += map(_either_way, open_questions(model, found))
    area = carried_area(facts)
    for key, share in model.typical.items():
        text = wording.TYPICAL(fact=fact_label(key), percent=round(100 * share, 2))
        assumed.append({"fact": key, "value": brief(share * area) if area else None, "text": text})
    if model.toward_hazus:
        assumed.append({"fact": "storeys", "value": model.storeys, "text": wording.TOWARD_HAZUS})
    if "use" not in facts:
        assumed.append(_counted_as("use", UNKNOWN_USE))
    for key, value in (("occupants", figures["people"]), ("replacement_baht", figures["replacement_baht"])):
        if key not in facts:
            assumed.append({"fact": key, "value": brief(value), "text": wording.BY_USE(fact=fact_label(key))})
    return assumed


def open_questions(model: Model, found: Findings) -> list[str]:
    """The unanswered facts that set the best case apart from the worst."""
    vertical = ("soft_storey", "short_columns") if model.frame or found.vertical is None else ()
    return [key for key in (*vertical, "torsion") if getattr(found, key) is None]


def _exposure_line(facts: Facts, key: str, value: float) -> Step:
    if key in facts:
        return step(fact_label(key), "", value, "", "surveyed")
    return step(fact_label(key), "", value, wording.ESTIMATED, "decision")


@cache
def _either_way(key: str) -> Assumption:
    return {"fact": key, "value": None, "text": wording.EITHER_WAY(fact=fact_label(key))}


@cache
def _counted_as(key: str, value: str | int) -> Assumption:
    shown = choice_label(key, value) if isinstance(value, str) else value
    return {"fact": key, "value": value, "text": wording.COUNTED_AS(fact=fact_label(key), value=shown)}
