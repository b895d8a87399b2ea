"""The static method of the 2550 regulation, clauses 6 to 13: V = Z I K C S W."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import ceil, sqrt
from typing import Any

from codes.errors import Refused
from codes.facts import read_inputs
from codes.ground.findings import (
    FAIL,
    PASS,
    TOLERANCE,
    UNKNOWN,
    Finding,
    Part,
    as_steps,
    finding,
    reasons,
    worst,
)
from codes.thailand.base_shear_inputs import BASE_SHEAR_INPUTS
from codes.thailand.base_shear_wording import ADVICE, SAY, STEPS, VERDICTS
from codes.wording import Message
from codes.working import Step, step

INTENSITY = {"1": 0.19, "2": 0.38}
IMPORTANCE = {"essential": 1.5, "assembly": 1.25, "other": 1.0}
SYSTEM = {"wall_or_braced": 1.33, "ductile_frame": 0.67, "dual": 0.8, "water_tower": 2.5, "other": 1.0}
SOIL = {"rock": 1.0, "stiff": 1.2, "soft": 1.5, "very_soft": 2.5}
DRIFT_LIMIT = 0.005


def base_shear(raw: Mapping[str, Any]) -> dict[str, Any]:
    inputs = read_inputs(raw, BASE_SHEAR_INPUTS)
    storeys, weights = inputs["storeys"], _weights(inputs)
    levels = list(accumulate(storey["height_m"] for storey in storeys))
    period_step = _period(inputs, levels[-1])
    period, weight = period_step["value"], sum(weights)
    cs, cs_steps = _cs(inputs, period)
    z, i, k = INTENSITY[inputs["area"]], IMPORTANCE[inputs["importance"]], SYSTEM[inputs["system"]]
    shear = z * i * k * cs * weight
    top = min(0.07 * period, 0.25) * shear if period > 0.7 + TOLERANCE else 0.0
    moments = [each * level for each, level in zip(weights, levels, strict=True)]
    forces = [(shear - top) * each / sum(moments) for each in moments]
    shears = [top + sum(forces[index:]) for index in range(len(forces))]
    drifts = [
        each / storey["stiffness_kn_m"] / storey["height_m"] if "stiffness_kn_m" in storey else None
        for each, storey in zip(shears, storeys, strict=True)
    ]
    findings = _drift_findings(storeys, shears, drifts)
    outcome = worst(each["status"] for each in findings) if findings else None
    shared = _clause("6(2)", "Fx = (V − Ft) wx hx / sum(wi hi)")
    return {
        "period_s": period,
        "cs": cs,
        "base_shear_kn": shear,
        "top_force_kn": top,
        "storey_forces_kn": forces,
        "weight_kn": weight,
        "storey_levels_m": levels,
        "storey_shears_kn": shears,
        "drift_ratios": drifts,
        "outcome": outcome,
        "verdict_text": VERDICTS[outcome or "none"](shear=shear, share=shear / weight),
        "whose_rule": SAY["whose_rule"](),
        "findings": findings,
        "advice": reasons(findings) + _advice(inputs),
        "steps": [
            period_step,
            *cs_steps,
            step(STEPS["z"](), "×", z, _clause("7", "Z"), "source"),
            step(STEPS["i"](), "×", i, _clause("8", "I"), "source"),
            step(STEPS["k"](), "×", k, _clause("9", "K"), "source"),
            step(
                STEPS["w"](),
                "×",
                weight,
                _clause("6(1)", "DL + 0.25 LL" if inputs["warehouse"] else "DL"),
                "source",
            ),
            step(STEPS["v"](), "=", shear, _clause("6(1)", "V = Z I K C S W"), "source"),
            step(
                STEPS["top"](),
                "",
                top,
                _clause("6(2)", "min(0.07 T V, 0.25 V)" if top else "T <= 0.7 s"),
                "source",
            ),
            *(
                step(STEPS["force"](storey=number), "", force, shared, "source")
                for number, force in enumerate(forces, 1)
            ),
            *as_steps(findings),
        ],
    }


def _clause(number: str, formula: str) -> Message:
    return SAY["clause"](clause=number, formula=formula)


def _weights(inputs: Mapping[str, Any]) -> list[float]:
    storeys = inputs["storeys"]
    if not inputs["warehouse"]:
        return [storey["dead_kn"] for storey in storeys]
    if missing := [number for number, storey in enumerate(storeys, 1) if "live_kn" not in storey]:
        raise Refused({f"storeys.{number}.live_kn": [SAY["needs_live"]()] for number in missing})
    return [storey["dead_kn"] + storey["live_kn"] / 4 for storey in storeys]


def _period(inputs: Mapping[str, Any], height: float) -> Step:
    label = STEPS["period"]()
    if "period_s" in inputs:
        return step(label, "", inputs["period_s"], SAY["stated"](), "surveyed")
    if inputs["system"] == "ductile_frame":
        return step(label, "", len(inputs["storeys"]) / 10, _clause("10(2)", "0.1 N"), "source")
    if "width_m" not in inputs:
        raise Refused.field("width_m", SAY["needs_width"]())
    return step(
        label, "", 0.09 * height / sqrt(inputs["width_m"]), _clause("10(1)", "0.09 H / √D"), "recalled"
    )


def _cs(inputs: Mapping[str, Any], period: float) -> tuple[float, list[Step]]:
    c = min(1 / (15 * sqrt(period)), 0.12)
    steps = [step(STEPS["c"](), "", c, _clause("11", "min(1 / (15 √T), 0.12)"), "recalled")]
    if inputs["system"] == "water_tower":
        k = SYSTEM["water_tower"]
        c = min(max(k * c, 0.12), 0.25) / k
        steps.append(step(STEPS["tower"](), "", c, _clause("9(4)", "0.12 <= K C <= 0.25"), "source"))
    s, cap = SOIL[inputs["soil"]], 0.26 if inputs["soil"] == "very_soft" else 0.14
    cs = min(c * s, cap)
    steps.append(step(STEPS["s"](), "×", s, _clause("12", "S"), "source"))
    steps.append(step(STEPS["cs"](), "=", cs, _clause("12", f"min(C S, {cap})"), "source"))
    return cs, steps


def _drift_findings(
    storeys: Sequence[Mapping[str, float]], shears: Sequence[float], drifts: Sequence[float | None]
) -> list[Finding]:
    if all(drift is None for drift in drifts):
        return []
    findings = []
    for number, (storey, shear, drift) in enumerate(zip(storeys, shears, drifts, strict=True), 1):
        part = Part(PASS)
        if drift is None:
            part = Part(UNKNOWN, SAY["no_stiffness"](storey=number))
        elif drift > DRIFT_LIMIT + TOLERANCE:
            needed = ceil(shear / (DRIFT_LIMIT * storey["height_m"]))
            why = SAY["too_flexible"](storey=number, percent=100 * drift, stiffness=needed)
            part = Part(FAIL, why, (f"storeys.{number}.stiffness_kn_m", needed))
        source = _clause("13", "Vx / kx <= 0.005 h")
        findings.append(finding(f"drift_{number}", SAY["drift"](storey=number), [part], source))
    return findings


def _advice(inputs: Mapping[str, Any]) -> list[Message]:
    names = [inputs["system"]] if inputs["system"] in ADVICE else []
    if inputs["area"] == "1" and inputs["soil"] != "very_soft":
        names.append("basin_soil")
    return [ADVICE[name]() for name in (*names, "regular", "members", "roots")]
