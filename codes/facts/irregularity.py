"""A building's vertical and plan irregularity: as the surveyor judged it, or else from its features."""

from codes.facts.model import Facts
from codes.wording import Message, phrase

SEVERE_FEATURES = ("soft_storey", "out_of_plane_setback", "short_columns")
# A sloping site is severe under a light wooden house (W1).
MODERATE_FEATURES = ("in_plane_setback", "split_level", "cripple_wall", "sloping_site")
PLAN_FEATURES = ("torsion", "non_parallel", "reentrant_corner", "diaphragm_opening", "beams_off_columns")

_SEVERITY = {"none": 0, "moderate": 1, "severe": 2}

_VERTICAL_UNDERSTATED = {
    "moderate": phrase(
        "facts.vertical_understated.moderate",
        "The features recorded make a moderate vertical irregularity, but the surveyor judged there to be "
        "none. The surveyor's judgement is used.",
        "ลักษณะที่บันทึกไว้เข้าข่ายความไม่สม่ำเสมอในแนวดิ่งระดับปานกลาง แต่ผู้สำรวจระบุว่าไม่มี จึงใช้ตามดุลยพินิจของผู้สำรวจ",
    ),
    "severe": phrase(
        "facts.vertical_understated.severe",
        "The features recorded make a severe vertical irregularity, but the surveyor judged it to be less. "
        "The surveyor's judgement is used.",
        "ลักษณะที่บันทึกไว้เข้าข่ายความไม่สม่ำเสมอในแนวดิ่งระดับรุนแรง แต่ผู้สำรวจระบุไว้ต่ำกว่านั้น จึงใช้ตามดุลยพินิจของผู้สำรวจ",
    ),
}
_PLAN_UNDERSTATED = phrase(
    "facts.plan_understated",
    "The features recorded make a plan irregularity, but the surveyor judged there to be none. "
    "The surveyor's judgement is used.",
    "ลักษณะที่บันทึกไว้เข้าข่ายความไม่สม่ำเสมอในแนวราบ แต่ผู้สำรวจระบุว่าไม่มี จึงใช้ตามดุลยพินิจของผู้สำรวจ",
)


def vertical_irregularity(facts: Facts) -> str | None:
    """One of none, moderate and severe; None while it is unknown."""
    return facts.get("vertical_irregularity") or _vertical_from_features(facts)


def plan_irregularity(facts: Facts) -> bool | None:
    stated = facts.get("plan_irregularity")
    return _plan_from_features(facts) if stated is None else stated


def irregularity_warnings(facts: Facts) -> list[Message]:
    """Where the surveyor's judgement is milder than the features recorded."""
    warnings = []
    if stated := facts.get("vertical_irregularity"):
        found = _vertical_from_features(facts)
        if found and _SEVERITY[found] > _SEVERITY[stated]:
            warnings.append(_VERTICAL_UNDERSTATED[found]())
    if facts.get("plan_irregularity") is False and _plan_from_features(facts):
        warnings.append(_PLAN_UNDERSTATED())
    return warnings


def _vertical_from_features(facts: Facts) -> str | None:
    if any(map(facts.get, SEVERE_FEATURES)):
        return "severe"
    if facts.get("sloping_site") and facts.get("building_type") == "W1":
        return "severe"
    if any(map(facts.get, MODERATE_FEATURES)):
        return "moderate"
    if facts.get("soft_storey") is False and facts.get("short_columns") is False:
        return "none"
    return None


def _plan_from_features(facts: Facts) -> bool | None:
    if any(map(facts.get, PLAN_FEATURES)):
        return True
    return False if facts.get("torsion") is False else None
