"""How findings enter the storey model, as names of its constants."""

import math

from codes.facts.findings import Findings
from codes.fragility.constants import VALUES


def weakening(found: Findings) -> tuple[str, ...]:
    """What takes strength from every storey."""
    return ("deterioration_force",) if found.deterioration else ()


def ground_weakening(found: Findings) -> tuple[str, ...]:
    """For irregularities other than a soft storey and short columns, which the springs themselves show."""
    if found.other_severe or (found.judged_severe and not (found.soft_storey or found.short_columns)):
        return ("severe_vertical_force",)
    return ("moderate_vertical_force",) if found.moderate else ()


def amplifying(found: Findings) -> tuple[str, ...]:
    """What makes some columns drift further than their storey."""
    plan = ("torsion_drift",) if found.torsion else ("other_plan_drift",) if found.plan else ()
    return ("pounding_drift", *plan) if found.pounding else plan


def product(names: tuple[str, ...]) -> float:
    return math.prod([VALUES[name] for name in names])
