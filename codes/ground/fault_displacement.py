"""How far a fault may offset the ground, and the class of its zone. Logarithms are base 10."""

from collections.abc import Mapping
from math import log10
from typing import Any, NamedTuple

from codes.errors import Refused
from codes.ground.fault_wording import SAY, STEPS, ZONES, clause
from codes.working import Step, step

_CURVE_POINTS = 60
_USUAL_RIGIDITY_PA = 3e10


class Line(NamedTuple):
    intercept: float
    slope: float

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def formula(self, y: str, x: str) -> str:
        return f"{y} = {self.intercept:.2f} + {self.slope:.2f} {x}"


class Relations(NamedTuple):
    log_max_displacement: Line  # against log L
    log_displacement: Line  # against M
    valid: tuple[float, float]
    max_magnitude: Line  # against log L; recalled


RELATIONS = {
    "strike-slip": Relations(Line(-1.69, 1.16), Line(-7.03, 1.03), (5.6, 8.1), Line(5.16, 1.12)),
    "reverse": Relations(Line(-0.44, 0.42), Line(-1.84, 0.29), (5.4, 7.4), Line(5.00, 1.22)),
    "normal": Relations(Line(-1.98, 1.51), Line(-5.90, 0.89), (5.2, 7.3), Line(4.86, 1.32)),
}
_ANY_MECHANISM, _ANY_VALID = Line(-5.46, 0.82), (5.2, 8.1)


def zone_class(maximum: float, design: float) -> str:
    if maximum > 2:
        return "very_high"
    if maximum >= 1:
        return "high" if design >= 1 else "medium"
    return "medium" if design >= 0.5 else "low"


def displacement(inputs: Mapping[str, Any]) -> tuple[dict[str, Any], list[Step]]:
    line = RELATIONS[inputs["mechanism"]].log_max_displacement
    maximum = governing = 10 ** line.at(log10(inputs["length_km"]))
    steps = [
        step(
            STEPS["max_displacement"](),
            "",
            maximum,
            clause("4-1", line.formula("log Dmax", "log L")),
            "source",
        )
    ]
    result: dict[str, Any] = {
        "max_displacement_m": maximum,
        "max_magnitude": None,
        "design_magnitude": None,
        "design_displacement_m": inputs.get("design_displacement_m"),
        "extrapolated": False,
        "comparison": None,
        "curve": None,
    }
    if (studied := result["design_displacement_m"]) is None:
        result.update(_from_slip_rate(inputs, maximum, steps))
    else:
        steps.append(step(STEPS["design_displacement"](), "", studied, SAY["stated"](), "surveyed"))
        if studied > maximum:
            governing = studied
            steps.append(step(STEPS["governing"](), "", studied, "max(Dmax, d)", "decision"))
    zone = zone_class(governing, result["design_displacement_m"])
    steps.append(step(STEPS["zone"](), "=", ZONES[zone](), clause("3-4"), "source"))
    return {**result, "zone": zone, "zone_text": ZONES[zone]()}, steps


def _from_slip_rate(inputs: Mapping[str, Any], maximum: float, steps: list[Step]) -> dict[str, Any]:
    if missing := [key for key in ("width_km", "slip_rate_mm_yr") if key not in inputs]:
        raise Refused({key: [SAY["needed"]()] for key in missing})
    relations = RELATIONS[inputs["mechanism"]]
    b, smallest, years, rigidity = (
        inputs[key] for key in ("b", "min_magnitude", "return_period_yr", "rigidity_pa")
    )
    largest = _largest_magnitude(inputs, steps)

    moment_rate = rigidity * inputs["slip_rate_mm_yr"] / 1e3 * inputs["length_km"] * inputs["width_km"] * 1e6
    spread = 10 ** ((1.5 - b) * largest) - 10 ** ((1.5 - b) * smallest)
    activity = moment_rate * (1.5 - b) / (b * 10**9.1 * spread)
    magnitude = -log10(1 / (years * activity) + 10 ** (-b * largest)) / b
    design = 10 ** relations.log_displacement.at(magnitude)
    compared = 10 ** _ANY_MECHANISM.at(magnitude)

    # The usual rigidity corrects the directive's misprint, so it is not "read in the source".
    rigidity_mark = "decision" if rigidity == _USUAL_RIGIDITY_PA else "surveyed"
    balance = "10^a = Mo (1.5 − b) / (b × 10^9.1 × (10^((1.5 − b) Mmax) − 10^((1.5 − b) Mmin)))"
    steps += [
        step(STEPS["rigidity"](), "", rigidity / 1e9, clause("A1-2", "G"), rigidity_mark),
        step(STEPS["moment_rate"](), "=", moment_rate / 1e15, clause("A1-2", "Mo = G × u × L × W"), "source"),
        step(STEPS["a"](b=b), "=", log10(activity), clause("A1-2", balance), "decision"),
        step(
            STEPS["design_magnitude"](years=years),
            "=",
            magnitude,
            clause("A1-3", "M = −log(1 / (T × 10^a) + 10^(−b Mmax)) / b"),
            "computed",
        ),
        step(
            STEPS["design_displacement"](),
            "=",
            design,
            clause("A1-4", relations.log_displacement.formula("log d", "M")),
            "source",
        ),
        step(
            STEPS["comparison"](),
            "=",
            compared,
            clause("A1-4", _ANY_MECHANISM.formula("log d", "M")),
            "source",
        ),
    ]
    # The rate is zero at Mmax, which a log axis cannot show, so the points close in on it and stop short.
    first = min(smallest, magnitude)
    magnitudes = [
        largest - (largest - first) * (left / _CURVE_POINTS) ** 1.5 for left in range(_CURVE_POINTS, 0, -1)
    ]
    return {
        "max_magnitude": largest,
        "design_magnitude": magnitude,
        "design_displacement_m": design,
        "extrapolated": not relations.valid[0] <= magnitude <= relations.valid[1],
        "comparison": {
            "design_displacement_m": compared,
            "extrapolated": not _ANY_VALID[0] <= magnitude <= _ANY_VALID[1],
            "zone": zone_class(maximum, compared),
        },
        "curve": {
            "magnitude": magnitudes,
            "annual_rate": [activity * (10 ** (-b * each) - 10 ** (-b * largest)) for each in magnitudes],
            "design_rate": 1 / years,
        },
    }


def _largest_magnitude(inputs: Mapping[str, Any], steps: list[Step]) -> float:
    line = RELATIONS[inputs["mechanism"]].max_magnitude
    stated = "max_magnitude" in inputs
    largest: float = inputs["max_magnitude"] if stated else line.at(log10(inputs["length_km"]))
    if largest - inputs["min_magnitude"] < 0.001:
        why = SAY["magnitudes"](largest=largest, smallest=inputs["min_magnitude"])
        raise Refused.field("max_magnitude" if stated else "min_magnitude", why)
    if stated:
        steps.append(step(STEPS["max_magnitude"](), "", largest, SAY["stated"](), "surveyed"))
    else:
        source = f"Wells & Coppersmith (1994): {line.formula('Mmax', 'log L')}"
        steps.append(step(STEPS["max_magnitude"](), "", largest, source, "recalled"))
    return largest
