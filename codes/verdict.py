"""The result in words that a school director can act on."""

from codes.facts import Facts
from codes.facts.damage import DAMAGED, UNSAFE
from codes.methods.assumptions import fact_label
from codes.result import MethodResult
from codes.wording import Message, phrase

VERDICTS = {
    name: phrase(f"verdict.{name}", en)()
    for name, en in [
        ("collapsed", "This building has partly or wholly collapsed: keep people out."),
        ("severe_damage", "This building is severely damaged and could collapse: keep people out."),
        (
            "damaged_high",
            "This building is already damaged and could collapse in a strong earthquake, so an engineer "
            "should evaluate it in detail now.",
        ),
        (
            "damaged",
            "This building is damaged and may be weaker than its scores show, so an engineer should "
            "evaluate it in detail now.",
        ),
        (
            "high",
            "This building could be badly damaged or collapse in a strong earthquake, so an engineer should "
            "evaluate it in detail soon.",
        ),
        (
            "medium_some_high",
            "This building's earthquake risk is medium overall, but at least one method rates it high, so "
            "an engineer should evaluate it in detail.",
        ),
        (
            "medium_evaluate",
            "This building's earthquake risk is medium, with warning signs that an engineer should evaluate "
            "in detail.",
        ),
        (
            "medium_doubts",
            "This building's earthquake risk is medium, and points that are still to be checked could make "
            "it higher.",
        ),
        (
            "medium",
            "This building's earthquake risk is medium: it could be damaged, though screening found nothing "
            "that calls for a detailed evaluation.",
        ),
        (
            "low_doubts",
            "What was seen points to a low earthquake risk, but points that are still to be checked could "
            "make it higher.",
        ),
        (
            "low",
            "Screening puts this building's earthquake risk as low, which is not a guarantee that it will "
            "be undamaged.",
        ),
        (
            "unknown_evaluate",
            "Too little is known to rate this building, but there is already a warning sign that an "
            "engineer should evaluate in detail.",
        ),
        (
            "unknown",
            "Too little is known to rate this building, so do not take it as safe until it has been "
            "surveyed in full.",
        ),
    ]
}

KEEP_OUT = phrase("next.keep_out", "Keep people out, and fence off the ground where it could fall.")()
REPAIR_OR_DEMOLISH = phrase(
    "next.repair_or_demolish",
    "Ask a licensed structural engineer whether to shore it up, repair it or demolish it.",
)()
INSPECT_DAMAGE = phrase(
    "next.inspect_damage",
    "Keep people away from the damaged parts until an engineer has said whether the building can be used.",
)()
EVALUATE_SOON = phrase(
    "next.evaluate_soon",
    "Ask a licensed structural engineer for a detailed seismic evaluation, ahead of buildings with a lower "
    "risk.",
)()
EVALUATE = phrase("next.evaluate", "Ask a licensed structural engineer for a detailed seismic evaluation.")()
GROUND = phrase("next.ground", "Have a geotechnical engineer study the ground at this site.")()
REMEDIES = {
    key: phrase(f"next.{key}", en)()
    for key, en in [
        (
            "falling_hazards",
            "Secure or remove what could fall, such as parapets, ceilings, tanks and signs, starting above "
            "exits.",
        ),
        ("vital_equipment_hazards", "Anchor the equipment that must keep working after an earthquake."),
        ("deterioration", "Have the cracked, rusted or decayed members inspected and repaired."),
    ]
}
LOOK_UP = phrase(
    "next.look_up",
    "Look for things that could fall, such as parapets, ceilings, tanks and signs, and secure them.",
)()
COLLECT = phrase("next.collect", "Finish the walk-around survey. It still needs: {facts}.")
CHECK = phrase("next.check", "Check what the survey left unknown: {facts}.")
MEASURE = phrase(
    "next.measure",
    "Measure the ground storey's columns and walls, and the floor area above them, to add two checks of "
    "strength.",
)()
KEEP_READY = phrase(
    "next.keep_ready", "Practise earthquake drills, and survey again after any alteration or strong shaking."
)()

GROUND_HAZARDS = ("liquefaction", "landslide", "fault_rupture")
WALK_AROUND = ("fema", "dpt", "nrc")
# The questions that settle a summary which a surveyor may not be able to judge.
SETTLED_BY = {"vertical_irregularity": ("soft_storey", "short_columns"), "plan_irregularity": ("torsion",)}


def sentence(
    level: str, detailed: bool | None, levels: list[str], damage: str | None, doubts: bool
) -> Message:
    """`levels` are the scored methods'; `doubts` says that something unchecked could make things worse."""
    if damage in UNSAFE:
        return VERDICTS["collapsed" if damage == "collapsed" else "severe_damage"]
    if damage in DAMAGED:
        return VERDICTS["damaged_high" if level == "high" else "damaged"]
    if level == "high":
        return VERDICTS["high"]
    if level == "unknown":
        return VERDICTS["unknown_evaluate" if detailed else "unknown"]
    if detailed:
        return VERDICTS["medium_some_high" if "high" in levels else "medium_evaluate"]
    return VERDICTS[f"{level}_doubts" if doubts else level]


def next_steps(
    facts: Facts,
    results: dict[str, MethodResult],
    level: str,
    detailed: bool | None,
    unchecked: list[str],
) -> list[Message]:
    """What to do, the most urgent first."""
    damage = facts.get("damage_state")
    ground = [GROUND] if facts.get("soil") == "F" or any(map(facts.get, GROUND_HAZARDS)) else []
    if damage in UNSAFE:  # the other steps would send someone inside
        return [KEEP_OUT, REPAIR_OR_DEMOLISH, *ground]
    steps = [INSPECT_DAMAGE] if damage in DAMAGED else []
    evaluate = detailed or level == "high"
    if evaluate:
        steps.append(EVALUATE_SOON if level == "high" or damage in DAMAGED else EVALUATE)
    steps += ground
    steps += [remedy for key, remedy in REMEDIES.items() if facts.get(key)]
    missing = dict.fromkeys([key for name in WALK_AROUND for key in results[name].get("missing", ())])
    if missing:
        questions = [key for lack in missing for key in SETTLED_BY.get(lack, (lack,)) if key not in facts]
        steps.append(COLLECT(facts=list(map(fact_label, questions))))
    elif unchecked and not evaluate:  # an engineer's evaluation covers these
        steps.append(CHECK(facts=list(map(fact_label, unchecked))))
    if "falling_hazards" not in facts:
        steps.append(LOOK_UP)
    if not missing and results["ncree"]["status"] == "incomplete":
        steps.append(MEASURE)
    return [*steps, KEEP_READY]
