"""How a pier's DCRs move with one uncertain input."""

from collections.abc import Mapping
from typing import Any

from codes.bridges.pier import assess_many
from codes.bridges.pier_inputs import PIER_INPUTS, Pier, read_pier
from codes.bridges.section_inputs import SECTION_FIELDS
from codes.errors import Refused
from codes.facts import FACTS, Fact
from codes.facts.values import shown
from codes.wording import phrase

# The object that holds each input, and the values to try beside the pier's own.
_TRIALS: dict[str, tuple[str | None, tuple[Any, ...]]] = {
    "fc_mpa": ("section", (15, 18, 21, 24, 28, 32, 35, 40, 50)),
    "fy_mpa": ("section", (240, 300, 350, 400, 450, 500)),
    "bar_mm": ("section", (16, 20, 25, 28, 32, 36, 40)),
    "stiffness_factor": (None, (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)),
    "soil": ("site", ("A", "B", "C", "D", "E")),
}
_FACTS = {fact.key: fact for fact in (FACTS["soil"], *SECTION_FIELDS, *PIER_INPUTS)}
SWEEPS: dict[str, Fact] = {name: _FACTS[name] for name in _TRIALS}

_KEPT = ("dcr", "dcr_axial", "dcr_flexure", "dcr_shear", "governing", "shear_critical", "adequate", "errors")

_CANNOT_SWEEP = phrase("bridge.sweep.unknown", "{value} cannot be swept. Choose from: {names}.")
_BASIN = phrase(
    "bridge.sweep.basin",
    "In the Bangkok basin the zone sets the spectrum, so the soil class changes nothing.",
)


def sweep(raw: Mapping[str, Any], input_name: str) -> dict[str, Any]:
    """One point for each value, rising. A value that is impossible for this pier has `errors` instead."""
    if input_name not in SWEEPS:
        raise Refused.field("input_name", _CANNOT_SWEEP(value=shown(input_name), names=list(SWEEPS)))
    pier = read_pier(raw)
    holder, trials = _TRIALS[input_name]
    current = _current(pier, input_name)
    values = sorted({current, *trials})
    varied = (
        {**raw, holder: {**raw[holder], input_name: value}} if holder else {**raw, input_name: value}
        for value in values
    )
    fact = SWEEPS[input_name]
    return {
        "input": input_name,
        "label": fact.label(),
        "unit": fact.unit() if fact.unit else None,
        "current": current,
        "points": [
            {"value": value, **{key: result[key] for key in _KEPT if key in result}}
            for value, result in zip(values, assess_many(varied), strict=True)
        ],
        "note": _BASIN() if input_name == "soil" and pier.site["basin_zone"] else None,
    }


def _current(pier: Pier, name: str) -> Any:
    return pier.site["soil"] if name == "soil" else {**pier.given, **pier.given["section"]}[name]
