"""What a bridge's page, a pier's page and its PDF show, in the reader's language."""

from collections.abc import Iterable, Mapping
from math import isclose
from typing import Any

from django.utils.translation import gettext as _

from codes.bridges.coverage import coverage
from codes.bridges.pier import assess_many
from codes.bridges.sweep import sweep
from codes.errors import Refused
from codes.facts import Fact
from screening.bridges import charts
from screening.bridges.charts import drawing
from screening.bridges.facts import BRIDGE_FACTS, PIER_FACTS
from screening.bridges.jobs import reasons
from screening.bridges.models import Bridge, Pier
from screening.buildings.presenter import figure, with_provenance, working_lines
from screening.core.templatetags.display import as_fact, say

SWEPT = ("fc_mpa", "fy_mpa", "bar_mm", "stiffness_factor", "soil")
EDITIONS = ("2540", "2550", "2564")
_IN_THE_HEADING = ("reference", "name", "invented")


def of_bridge(bridge: Bridge) -> dict[str, Any]:
    shown = [fact for fact in BRIDGE_FACTS if fact.key not in _IN_THE_HEADING]
    piers = list(Pier.objects.filter(bridge=bridge).with_results())
    return {
        "bridge": bridge,
        "piers": piers,
        "short_piers": [pier for pier in piers if (result := pier.current_result) and not result.adequate],
        "refused_piers": [*(pier.name for pier in piers if pier.held), *bridge.left_out],
        "bridge_rows": _rows(shown, {fact.key: getattr(bridge, fact.key) for fact in shown}),
        "regulation": _regulation(bridge),
    }


def _regulation(bridge: Bridge) -> dict[str, Any] | None:
    found = coverage(bridge.province, bridge.year_built, max(bridge.span_lengths_m, default=None))
    if found is None:
        return None
    found = say(found)
    editions = [
        {
            **(with_provenance(each) if each["provenance"] else each),
            "in_force": key == found["in_force_when_built"],
        }
        for key, each in ((key, found[key]) for key in EDITIONS)
    ]
    return {**found, "editions": editions}


def _rows(facts: Iterable[Fact], values: Mapping[str, Any]) -> list[tuple[str, str]]:
    rows: list[tuple[str, str]] = []
    for fact in facts:
        if (value := values.get(fact.key)) in (None, "", []):
            continue
        rows += _rows(fact.fields, value) if fact.fields else [(say(fact.label), _shown(fact, value))]
    return rows


def _shown(fact: Fact, value: Any) -> str:
    if fact.kind in ("province", "district", "year") or fact.key in ("latitude", "longitude"):
        return as_fact(value, fact.key)
    if fact.choices:
        return str(next((say(each.label) for each in fact.choices if each.value == value), value))
    text = " + ".join(map(figure, value)) if isinstance(value, list) else figure(value)
    return f"{text} {say(fact.unit)}" if fact.unit else text


def is_reproduced(pier: Pier) -> bool:
    """The charts are drawn afresh, so they may stand only beside a result that today's method still gives."""
    if (result := pier.current_result) is None or result.dcr is None:
        return False
    today = next(assess_many([result.input]))
    return today.get("adequate") == result.adequate and all(
        isclose(today[key] or 0, getattr(result, key) or 0, rel_tol=1e-6)
        for key in ("dcr_axial", "dcr_flexure", "dcr_shear")
    )


def of_bridge_report(bridge: Bridge, assessed: list[Pier]) -> dict[str, Any]:
    outputs = [pier.result.output for pier in assessed if pier.result]
    assumed = dict.fromkeys(say(each["text"]) for output in outputs for each in output["assumed"])
    return {
        **of_bridge(bridge),
        "assumed": list(assumed),
        "scope": say(outputs[0]["scope"]) if outputs else "",
    }


def of_pier(pier: Pier) -> dict[str, Any]:
    context = {**of_bridge(pier.bridge), "pier": pier, "pier_rows": _rows(PIER_FACTS[1:], pier.inputs)}
    try:
        context["drawing"] = drawing(pier.inputs.get("section", {}))
    except Refused:  # stored under looser rules; its result says what is wrong
        context["drawing"] = None
    if pier.result and pier.state == "unsolved":
        context["reasons"] = say(reasons(pier.result))
    if pier.result and is_reproduced(pier):
        given, output = pier.result.input, say(pier.result.output)
        directions = {"longitudinal": _("Along the bridge"), "transverse": _("Across the bridge")}
        context |= {
            "output": output,
            "steps": working_lines(output["steps"]),
            "directions": [
                {"label": label, **output[key], "shear": output["shear"][key]}
                for key, label in directions.items()
            ],
            "cases": [{**case, "direction": directions[case["direction"]]} for case in output["cases"]],
            "spectrum": charts.spectrum(given),
            "strength": [charts.interaction(given), charts.contour(given)],
            "sweeps": [_sweep(given, name) for name in SWEPT],
        }
    return context


def _sweep(given: dict[str, Any], name: str) -> dict[str, Any]:
    swept = say(sweep(given, name))
    swept["title"] = f"{swept['label']} ({swept['unit']})" if swept["unit"] else swept["label"]
    for point in swept["points"]:
        point["text"] = figure(point["value"])
        point["why"] = " ".join(why for each in point.get("errors", {}).values() for why in each)
    return {**swept, "chart": charts.sweep(swept)}
