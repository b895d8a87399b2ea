"""Figures from elsewhere: a separate implementation's, numerical integration, the simulation and a study."""

import json
import math
from pathlib import Path

import pytest
from scipy.integrate import quad
from scipy.stats import norm

from codes import risk
from codes.calculators import run
from codes.facts import read_facts
from codes.fragility.simulate import simulate
from codes.thailand.hazard import site_for
from scripts.fragility_comparison import STUDY_DS3, read_buildings, rms_log_ratio
from scripts.generated_concrete import building

ROOT = Path(__file__).parents[3]
SUITE = json.loads((ROOT / "tests/cases/risk.json").read_text(encoding="utf-8"))
SCHOOL = {"building_type": "C3", "use": "school", "year_built": 1990}
SCHOOL |= {"soft_storey": False, "short_columns": False, "torsion": False}


def multiples(facts):
    site = site_for(facts)
    return [
        each["median_g"] / risk.site_acceleration(site, each["period_s"]) for each in risk.curves_of(facts)
    ]


@pytest.mark.parametrize("case", SUITE["cases"], ids=lambda case: case["name"][:30])
def test_worked_case(case):
    got = run("risk", case["input"])
    if "refuse" in case:
        assert any(path.endswith(case["refuse"]) for path in got["errors"])
    for key, want in case.get("expect", {}).items():
        assert got[key] == (want if key == "level" else pytest.approx(want, **SUITE["tolerance"])), key


@pytest.mark.parametrize(
    "place", [{"district": "5716"}, {"basin_zone": 5}, {"ss": 1.2, "s1": 0.4, "soil": "E"}]
)
@pytest.mark.parametrize("median", [0.15, 0.5, 2.0])
def test_the_closed_form_rate_is_the_integral_of_the_hazard_over_the_curve(place, median):
    site, curves = site_for(place), [{"period_s": 0.7, "median_g": median}] * 4

    def density(z):
        return norm.pdf(z) * risk.shaking_rate(site, 0.7, median * math.exp(risk.BETA * z))

    rate = risk.figures_of(place, curves=curves)["annual_rates"][3]
    assert rate == pytest.approx(quad(density, -9, 9)[0], rel=1e-4)


def test_the_quick_curves_follow_the_study():
    samples = read_buildings(ROOT / "screening/exchange/chiang-rai.csv")
    severe = {name: multiples(samples[name])[2] for name in STUDY_DS3}
    assert rms_log_ratio(severe) <= 0.30
    for kind in ("School", "Office", "Apartment"):
        assert severe[f"{kind}01"] < severe[f"{kind}02"]


def test_the_quick_curves_follow_the_simulation_of_buildings_outside_the_fit():
    """A dozen on rock, to notice a change of the model. scripts/fit_quick_curves.py tries 500."""
    misses = []
    for seed in range(21_000, 21_036, 3):
        facts = building(seed)[1]
        pairs = zip(multiples(facts)[2:], simulate(facts)["curves"][2:], strict=True)
        misses += [math.log(quick / curve["median"]) for quick, curve in pairs]
    assert math.sqrt(sum(each**2 for each in misses) / len(misses)) < 0.15


@pytest.mark.parametrize(
    ("district", "simulated_percent"),
    [
        ("Mae Lao", [0.8, 2.4, 5.3, 5.7, 13, 66]),
        ("Chatuchak", [0.0, 0.2, 1.3, 0.2, 4.6, 20]),
        ("Mueang Khon Kaen", [0.0, 0.0, 0.0, 0.0, 0.1, 1.0]),
    ],
)
def test_typical_schools_are_within_a_factor_of_two_of_their_simulations(district, simulated_percent):
    schools = [
        {"storeys": 1},
        {"storeys": 2},
        {"storeys": 4},
        {"storeys": 2, "short_columns": True},
        {"storeys": 4, "soft_storey": True},
        {"storeys": 4, "soft_storey": True, "short_columns": True, "torsion": True},
    ]
    for school, simulated in zip(schools, simulated_percent, strict=True):
        rates = risk.figures_of(read_facts(SCHOOL | school | {"district": district}).facts)["annual_rates"]
        percent = -100 * math.expm1(-50 * rates[3])
        assert (simulated - 0.05) / 2 <= percent <= (simulated + 0.05) * 2, school
