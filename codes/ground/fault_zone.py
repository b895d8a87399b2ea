"""Whether a building may stand in a fault zone, by Iran's 2020 directive."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from codes.errors import Refused
from codes.facts import read_inputs
from codes.ground.fault_displacement import RELATIONS, displacement
from codes.ground.fault_inputs import FAULT_INPUTS
from codes.ground.fault_measures import measures_for
from codes.ground.fault_wording import ADVICE, CHECKS, SAY, STEPS, VERDICTS, ZONES, clause
from codes.ground.findings import (
    FAIL,
    PASS,
    UNKNOWN,
    Finding,
    Part,
    Stated,
    as_steps,
    finding,
    reasons,
    worst,
)
from codes.wording import Message
from codes.working import Step, step

LONGEST_PLAN_M = 40
SETBACK_M = 5
HARMLESS_OFFSET_M = 0.10
# Our own decision, for a site with no map of the zone. Between the two, the distance tells nothing.
INSIDE_WITHIN_M = 150
OUTSIDE_FROM_M = 10_000


class Row(NamedTuple):
    """Of the directive's Table 2."""

    storeys: int
    gap_factor: float
    least_gap_m: float = 0

    def gap_m(self, design: float) -> float:
        return max(self.gap_factor * design, self.least_gap_m)


ROWS = {
    ("very_high", "special"): Row(6, 1.4),
    ("high", "special"): Row(8, 1.4),
    ("high", "general"): Row(6, 1),
    ("medium", "special"): Row(10, 1.4),
    ("medium", "general"): Row(8, 1),
    ("low", "special"): Row(12, 1.4, 0.35),
    ("low", "general"): Row(10, 1, 0.25),
}
_FILL = {"general": (0.75, 0.5), "special": (1.5, 1.0)}  # times d, and the least depth in m
_CLAUSES = {"in_zone": "2", "plan": "7", "foundation": "9", "gap": "6-2, 8"}  # the rest are in 6-2


def fault_zone(raw: Mapping[str, Any]) -> dict[str, Any]:
    inputs = read_inputs(raw, FAULT_INPUTS)
    result, steps = displacement(inputs)
    design, zone = result["design_displacement_m"], result["zone"]
    findings: list[Finding] = []
    outcome, verdict, advice = None, "none", []
    if "building" in inputs:
        stated = Stated(inputs, FAULT_INPUTS)
        exempt = stated.get("building.importance") == "low"
        inside = _is_inside(stated)
        limits, findings = _limits(stated, zone, design) if inside is not False else (_no_limits(), [])
        outcome = worst(each["status"] for each in findings) if findings else PASS
        verdict = "outside" if inside is False else "exempt" if exempt else outcome
        # A building that meets every limit passes wherever it stands.
        if inside is None and outcome != PASS:
            if missed := [CHECKS[each["id"]]() for each in findings if each["status"] == FAIL]:
                advice.append(ADVICE["if_inside"](checks=missed))
            undecided = [each for each in findings if each["status"] == UNKNOWN]
            findings = [_finding("in_zone", stated.missing("building.in_zone")), *undecided]
            outcome, verdict = UNKNOWN, "zone_unknown"
        result.update(limits, applies=inside, allowed={PASS: True, FAIL: False}.get(outcome))
        result["failed"] = sorted(each["id"] for each in findings if each["status"] == FAIL)
        result["unknown"] = sorted(each["id"] for each in findings if each["status"] == UNKNOWN)
        if not exempt:
            steps += _limit_steps(stated, zone, limits)
        steps += as_steps(findings)
        advice = reasons(findings) + advice
        if inside is not False:
            advice += _building_advice(stated, zone, result)
        if inside is not None and stated.get("building.in_zone") is None:
            advice.append(ADVICE["by_distance"](near=INSIDE_WITHIN_M, far=OUTSIDE_FROM_M // 1000))
    return {
        **result,
        "outcome": outcome,
        "verdict_text": VERDICTS[verdict](zone=ZONES[zone](), d=design),
        "whose_rule": SAY["whose_rule"](),
        "findings": findings,
        "advice": advice + _fault_advice(inputs, result),
        "steps": steps,
    }


def _is_inside(stated: Stated) -> bool | None:
    inside: bool | None = stated.get("building.in_zone")
    distance = stated.get("building.distance_to_trace_m")
    if distance is None:
        return inside
    if inside is False and distance < SETBACK_M:
        raise Refused.field("building.in_zone", SAY["on_trace"](least=SETBACK_M))
    if inside is None and not INSIDE_WITHIN_M < distance < OUTSIDE_FROM_M:
        return bool(distance <= INSIDE_WITHIN_M)
    return inside


def _no_limits() -> dict[str, Any]:
    return {
        "max_storeys": None,
        "min_gap_m": None,
        "trench_required": False,
        "fill_m": 0,
        "sliding_layer": False,
        "general_measures": [],
        "special_measures": [],
    }


def _limits(stated: Stated, zone: str, design: float) -> tuple[dict[str, Any], list[Finding]]:
    importance, mechanism = stated.get("building.importance"), stated.get("mechanism")
    limits = _no_limits()
    if importance == "low":
        return limits, [_finding("importance", Part(PASS))]

    levels = ("special",) if importance == "high" or zone == "very_high" else ("general", "special")
    level = stated.get("building.measures") or levels[0]
    moves, sideways = design > HARMLESS_OFFSET_M, mechanism == "strike-slip"
    fills = {
        name: max(factor * design, least) if moves and not sideways else 0
        for name, (factor, least) in _FILL.items()
    }
    trench: bool | None = zone == "very_high" or (zone == "medium" and importance == "high")
    if importance is None and zone == "medium":
        trench = None
    limits.update(trench_required=trench, fill_m=fills[level], sliding_layer=moves and sideways)
    limits.update(measures_for(limits, mechanism, fills, level if level in levels else "special"))
    if importance is None:
        # It may be exempt or barred, so no other limit can decide.
        return limits, [_finding("importance", stated.missing("building.importance"))]

    if importance == "very_high" or (importance == "high" and zone in ("high", "very_high")):
        findings = [_finding("importance", Part(FAIL, SAY["barred"]()))]
    else:
        findings = [_finding("importance", Part(PASS)), *_by_measures(stated, zone, design, levels, limits)]
    findings.append(_finding("plan", stated.at_most("building.plan_m", LONGEST_PLAN_M)))
    findings.append(_finding("foundation", _mat(stated)))
    if trench:
        findings.append(_finding("setback", stated.at_least("building.distance_to_trace_m", SETBACK_M)))
    return limits, findings


def _by_measures(
    stated: Stated, zone: str, design: float, levels: tuple[str, ...], limits: dict[str, Any]
) -> list[Finding]:
    """Check the measures, and the storeys and gap that hang on them, which are added to `limits`."""
    level = stated.get("building.measures")
    if level and level not in levels:
        return [_finding("measures", Part(FAIL, SAY["needs_special"](), ("building.measures", "special")))]
    measures = Part(PASS) if level else stated.missing("building.measures")
    rows = [ROWS[zone, each] for each in ([level] if level else levels)]
    if len(rows) == 1:
        limits.update(max_storeys=rows[0].storeys, min_gap_m=rows[0].gap_m(design))

    def agreed(parts: list[Part]) -> Part:
        """With the measures unknown, an answer stands only if both levels give it."""
        return parts[0] if parts[0].status == parts[-1].status else measures

    storeys = agreed([stated.at_most("building.storeys", row.storeys) for row in reversed(rows)])
    gap = agreed([stated.at_least("building.gap_m", row.gap_m(design)) for row in rows])
    return [
        _finding("measures", measures),
        _finding("storeys", storeys),
        _finding("gap", gap, _gap_provenance(stated, zone)),
    ]


def _mat(stated: Stated) -> Part:
    path = "building.mat_foundation"
    if stated.get(path) is None:
        return stated.missing(path)
    return Part(PASS) if stated.get(path) else Part(FAIL, SAY["needs_mat"](), (path, True))


def _finding(name: str, part: Part, provenance: str = "source") -> Finding:
    return finding(name, CHECKS[name](), [part], clause(_CLAUSES.get(name, "6-2")), provenance)


def _gap_provenance(stated: Stated, zone: str) -> str:
    return "decision" if (zone, stated.get("building.measures")) == ("high", "special") else "source"


def _limit_steps(stated: Stated, zone: str, limits: Mapping[str, Any]) -> list[Step]:
    lines = (
        ("max_storeys", "6-2", "source"),
        ("min_gap_m", "6-2", _gap_provenance(stated, zone)),
        ("fill_m", "10", "source"),
    )
    return [
        step(STEPS[key](), "=", limits[key], clause(number), mark)
        for key, number, mark in lines
        if limits[key]
    ]


def _building_advice(stated: Stated, zone: str, result: Mapping[str, Any]) -> list[Message]:
    importance, distance = stated.get("building.importance"), stated.get("building.distance_to_trace_m")
    limited = importance != "low"
    applies = {
        "near_trace": distance is not None and distance < SETBACK_M and "setback" not in result["failed"],
        "high_importance": importance == "high" and zone in ("low", "medium"),
        "stricter_gap": result["min_gap_m"] is not None and _gap_provenance(stated, zone) == "decision",
        "departures": bool(result["failed"]),
        "rotation": limited,
        "oblique": limited and result["design_displacement_m"] > HARMLESS_OFFSET_M,
        "stricter_rule": limited,
    }
    return [ADVICE[name]() for name, holds in applies.items() if holds]


def _fault_advice(inputs: Mapping[str, Any], result: Mapping[str, Any]) -> list[Message]:
    advice = []
    if result["extrapolated"]:
        low, high = RELATIONS[inputs["mechanism"]].valid
        advice.append(ADVICE["extrapolated"](magnitude=result["design_magnitude"], low=low, high=high))
    if compared := result["comparison"]:
        advice.append(
            ADVICE["comparison"](d=compared["design_displacement_m"], zone=ZONES[compared["zone"]]())
        )
        if not 0.8 <= inputs["b"] <= 1.2:
            advice.append(ADVICE["unusual_b"]())
        if inputs["return_period_yr"] < 475:
            advice.append(ADVICE["short_return"]())
    if result["zone"] != "low" and result.get("applies", True):
        advice.append(ADVICE["avoid"]())
    return [*advice, ADVICE["bedrock"]()]
