from collections.abc import Mapping
from typing import Any

from codes.calculator import Calculator
from codes.ground.declare import phrases
from codes.thailand import spectrum
from codes.thailand.base_shear import base_shear
from codes.thailand.base_shear_inputs import BASE_SHEAR_INPUTS, example_base_shear
from codes.wording import Message, phrase
from codes.working import step

_SAY = phrases(
    "spectrum.say",
    whose_rule=(
        "This is Thailand's standard DPT 1301/1302-61, from public transcriptions that are not checked "
        "against the printed text."
    ),
    verdict="SDS is {sds:.3f} g and SD1 is {sd1:.3f} g, for the equivalent static method at 5% damping.",
    sa="Sa at {period:g} s (g)",
    branch="DPT 1301/1302-61, static spectrum: {formula}",
    basin="DPT 1301/1302-61, Table 1.4-5, read on log-log axes",
)
# A long list of periods is for a plot, and a line for each would bury the working.
_MOST_PERIODS_EXPLAINED = 20


def explained_spectrum(raw: Mapping[str, Any]) -> dict[str, Any]:
    result = spectrum.spectrum(raw)
    points = list(zip(result["periods_s"], result["sa"], strict=True))
    lines = [
        step(_SAY["sa"](period=period), "=", sa, _branch(result, period), "transcribed")
        for period, sa in (points if len(points) <= _MOST_PERIODS_EXPLAINED else [])
    ]
    return {
        **result,
        "steps": [*result["steps"], *lines],
        "outcome": None,
        "verdict_text": _SAY["verdict"](sds=result["sds"], sd1=result["sd1"]),
        "whose_rule": _SAY["whose_rule"](),
        "advice": [each["text"] for each in result["assumed"]],
    }


def _branch(site: Mapping[str, Any], period: float) -> Message:
    if site["basin_zone"] is not None:
        return _SAY["basin"]()
    sds, sd1 = site["sds"], site["sd1"]
    if sd1 <= sds:
        formula = "SDS" if period * sds <= sd1 else "SD1 / T"
    else:
        formula = (
            "SDS" if period <= 0.2 else "SDS + (SD1 − SDS) (T − 0.2) / 0.8" if period <= 1 else "SD1 / T"
        )
    return _SAY["branch"](formula=formula)


CALCULATORS = (
    Calculator(
        "spectrum",
        phrase("calculator.spectrum", "Design spectrum"),
        spectrum.INPUTS,
        lambda raw, _edition: explained_spectrum(raw),
        summary=phrase(
            "calculator.spectrum.summary",
            "The design acceleration at each period, for a Thai district or for stated Ss and S1.",
        ),
        example=lambda: {"province": "57", "district": "5709", "soil": "D"},
    ),
    Calculator(
        "base-shear",
        phrase("calculator.base_shear", "Base shear (2550 regulation)"),
        BASE_SHEAR_INPUTS,
        lambda raw, _edition: base_shear(raw),
        summary=phrase(
            "calculator.base_shear.summary",
            "The earthquake force on each storey, and its drift, by the static method of the 2550 "
            "regulation.",
        ),
        example=example_base_shear,
        most_at_once=200,
    ),
)
