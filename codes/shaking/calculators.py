from collections.abc import Mapping
from typing import Any

import numpy as np

from codes.calculator import Calculator
from codes.editions import BUILT_IN, Edition
from codes.errors import Refused
from codes.facts import FACTS, Choice, Fact, Facts, read_facts, read_inputs
from codes.result import Curve
from codes.risk import exposure_of, figures_of
from codes.risk.curves import CURVES, read_curves
from codes.shaking.damage import MEASURES, REACHED_BY_OBSERVED, STATES, Stock, estimate, harm_rates
from codes.shaking.ground_motion import REACH_KM, ground_motion
from codes.shaking.sources import (
    EARTHQUAKE,
    MAE_LAO_2014,
    MAGNITUDE,
    MECHANISM,
    PERIODS,
    SPECTRUM,
    read_shaking,
    source_of,
)
from codes.shaking.spectra import one_site
from codes.thailand.hazard import site_for
from codes.thailand.outlines import district_centre
from codes.thailand.position import is_misplaced, place_of
from codes.wording import phrase

NOTICE = phrase("shaking.notice", "A scenario: estimated damage, not a report of real damage.")
_NO_POSITION = phrase("shaking.no_position", "Give the building's position or its district.")
_TOO_FAR = phrase(
    "shaking.too_far", "The building is over {km} km away, which the model does not reach. Give a spectrum."
)
_OUTSIDE = phrase("shaking.outside", "The building is outside the spectrum's area.")
_AT_CENTRE = phrase("shaking.at_centre", "With no usable position, it is placed at its district's centre.")
_DAMAGED = phrase(
    "shaking.damaged",
    "The building is already damaged, and that damage stands. Its collapse, casualties and loss are those of "
    "a sound building, so they may be too low.",
)

GROUND_MOTION_INPUTS = (
    MAGNITUDE,
    Fact(
        "rjb_km",
        "number",
        "shaking",
        phrase("shaking.rjb_km", "Distance to the rupture, seen from above (km)"),
        minimum=0,
        maximum=REACH_KM,
        required=True,
    ),
    Fact(
        "vs30",
        "number",
        "shaking",
        phrase("shaking.vs30", "Shear-wave speed of the top 30 m (m/s)"),
        minimum=150,
        maximum=1500,
        required=True,
    ),
    MECHANISM,
    PERIODS,
)
BUILDING = Fact(
    "building",
    "object",
    "shaking",
    phrase("shaking.building", "Building"),
    fields=(*FACTS.values(), CURVES),
    required=True,
)
TIME = Fact(
    "time",
    "choice",
    "shaking",
    phrase("shaking.time", "Time of day"),
    choices=(Choice("day", phrase("shaking.day", "Day")), Choice("night", phrase("shaking.night", "Night"))),
    default="day",
)


def _ground_motion(raw: Mapping[str, Any], _edition: Edition) -> dict[str, Any]:
    given = read_inputs(raw, GROUND_MOTION_INPUTS)
    site = (np.array([given[key]], float) for key in ("rjb_km", "vs30", "periods_s"))
    shaking = ground_motion(given["magnitude"], given["mechanism"], *site)
    return {"sa": np.exp(shaking.log_sa[0]).tolist(), "sigma": shaking.sigma[0].tolist()}


def stock_of(facts: Facts, edition: Edition = BUILT_IN, curves: list[Curve] | None = None) -> Stock:
    """One building, from its clean facts."""
    figures, exposure, site = figures_of(facts, edition, curves), exposure_of(facts, edition), site_for(facts)
    province, district = place_of(facts)
    position = facts.get("latitude"), facts.get("longitude")
    if district and _lacks_position(facts):
        position = district_centre(district)
    values = (
        [curve["period_s"] for curve in figures["curves"]],
        [curve["median_g"] for curve in figures["curves"]],
        figures["collapse_share"],
        harm_rates(facts.get("building_type")),
        [exposure.people * exposure.present_day, exposure.people * exposure.present_night],
        exposure.replacement_baht,
        REACHED_BY_OBSERVED.get(facts.get("damage_state", ""), 0),
    )
    in_basin = site is not None and site["basin_zone"] is not None
    sites = one_site(*position, facts.get("soil"), in_basin, province)
    return Stock(sites, *(np.array([each], float) for each in values))


def at_time(measures: Mapping[str, Any], time: str) -> dict[str, Any]:
    """MEASURES as the calculator gives them, with the day's or the night's casualties picked out."""
    return {
        "reaching": [measures[state] for state in STATES],
        "deaths": measures[f"deaths_{time}"],
        "injured": measures[f"injured_{time}"],
        **{key: measures[key] for key in MEASURES[len(STATES) :]},
    }


def _lacks_position(facts: Facts) -> bool:
    return facts.get("latitude") is None or facts.get("longitude") is None or is_misplaced(facts)


def _scenario(raw: Mapping[str, Any], edition: Edition) -> dict[str, Any]:
    time = read_inputs({key: raw.get(key) for key in ("building", "time")}, (BUILDING, TIME))["time"]
    shaking = read_shaking({key: value for key, value in raw.items() if key not in ("building", "time")})
    given = dict(raw["building"])
    try:
        curves = None if (stated := given.pop(CURVES.key, None)) is None else read_curves(stated)
        facts, warnings = read_facts(given)
    except Refused as refused:
        raise refused.within("building") from None
    stock, assumed = stock_of(facts, edition, curves), []
    if "earthquake" in shaking and _lacks_position(facts):
        if not place_of(facts)[1]:
            raise Refused.field("building.latitude", _NO_POSITION())
        assumed.append(_AT_CENTRE())
    found = estimate(source_of(shaking), stock)
    if np.isnan(found.pga_g[0]):
        [key] = shaking
        raise Refused.field(key, _TOO_FAR(km=REACH_KM) if key == "earthquake" else _OUTSIDE())
    return {
        "verdict_text": NOTICE(),
        **at_time(dict(zip(MEASURES, found.expected[0].tolist(), strict=True)), time),
        "pga_g": float(found.pga_g[0]),
        "assumed": [
            {"fact": "latitude", "value": stock.sites.latitude.item(), "text": why} for why in assumed
        ],
        "warnings": warnings + [_DAMAGED()] * bool(stock.reached[0]),
    }


CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "ground-motion",
        phrase("calculator.ground_motion", "Shaking from an earthquake"),
        GROUND_MOTION_INPUTS,
        _ground_motion,
        summary=phrase(
            "calculator.ground_motion.summary", "The spectrum at a distance, after Boore and others (2014)."
        ),
        example=lambda: {"magnitude": 6.1, "rjb_km": 10, "vs30": 270, "periods_s": [0, 0.3, 1]},
    ),
    Calculator(
        "scenario",
        phrase("calculator.scenario", "One building in an earthquake"),
        (BUILDING, TIME, EARTHQUAKE, SPECTRUM),
        _scenario,
        summary=phrase(
            "calculator.scenario.summary", "Its chances of damage, and the expected casualties and loss."
        ),
        example=lambda: {
            "building": {"province": "57", "district": "5716", "use": "school", "building_type": "C3"},
            "earthquake": dict(MAE_LAO_2014),
        },
    ),
)
