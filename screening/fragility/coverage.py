"""Why a building cannot be simulated."""

from functools import reduce

from codes.errors import Refused
from codes.facts import FACTS
from codes.fragility.simulate import build_model
from codes.wording import Message
from screening.buildings.models import Building
from screening.fragility import wording


def why_not_covered(building: Building) -> list[Message]:
    """Empty if it can be."""
    if building.whole_campus:
        return [wording.WHOLE_CAMPUS()]
    if building.result is None:
        return [wording.NOT_SURVEYED()]
    try:
        build_model(building.result.facts)
    except Refused as refusal:
        return reasons_of(refusal)
    return []


def reasons_of(refusal: Refused) -> list[Message]:
    return [
        # A reason that names its fact needs no heading.
        wording.ABOUT(subject=FACTS[key].label(), why=why) if key in FACTS and "fact" not in why else why
        for key, reasons in refusal.errors.items()
        for why in reasons
    ]


def left_out(building: Building, reasons: list[Message]) -> Message:
    why = reduce(lambda first, second: wording.BOTH(first=first, second=second), reasons)
    return wording.ABOUT(subject=" · ".join(filter(None, (building.reference, building.name))), why=why)
