"""What is wrong with a structure, whatever shows it: an answer, a level 2 item or a measurement.

The risk and the storey model read these. The six methods read only the answers (see `irregularity`).
"""

from typing import NamedTuple

from codes.facts.catalogue import LEVEL2_ITEMS
from codes.facts.irregularity import (
    MODERATE_FEATURES,
    SEVERE_ITEMS,
    has_pounding,
    has_severe_vertical,
    plan_irregularity,
    vertical_irregularity,
)
from codes.facts.model import Facts

SOFT_ITEMS = frozenset({"soft_story_severe"})
SHORT_ITEMS = frozenset({"short_column_ratio", "short_column_spandrel"})
OTHER_SEVERE_ITEMS = frozenset(SEVERE_ITEMS) - SOFT_ITEMS - SHORT_ITEMS
MODERATE_ITEMS = frozenset(
    name for name, item in LEVEL2_ITEMS.items() if item.group == "vertical" and name not in SEVERE_ITEMS
)
PLAN_ITEMS = frozenset(name for name, item in LEVEL2_ITEMS.items() if item.group == "plan")


class Findings(NamedTuple):
    """None is unknown: the answers leave it possible."""

    vertical: str | None  # none, moderate or severe
    plan: bool | None
    soft_storey: bool | None
    short_columns: bool | None
    torsion: bool | None
    other_severe: bool  # a severe vertical feature besides a soft storey and short columns
    judged_severe: bool  # by the surveyor, who may mean one of those two
    moderate: bool
    deterioration: bool
    pounding: bool

    def settled(self, worst: bool) -> "Findings":
        """The best or the worst case, in which nothing is unknown."""
        if None not in self:
            return self
        plan, soft, short, torsion = [worst if each is None else each for each in self[1:5]]
        vertical = self.vertical or ("severe" if worst else "none")
        return Findings(vertical, bool(plan), bool(soft), bool(short), bool(torsion), *self[5:])


SOUND = Findings("none", False, False, False, False, False, False, False, False, False)


def findings_of(facts: Facts) -> Findings:
    items = facts.get("level2", ())
    judged = facts.get("vertical_irregularity")
    moderate = (
        judged == "moderate" or any(map(facts.get, MODERATE_FEATURES)) or not MODERATE_ITEMS.isdisjoint(items)
    )
    unanswered = False if judged in ("none", "moderate") else None
    short = facts.get("short_column_area_m2", 0) > 0 or not SHORT_ITEMS.isdisjoint(items)
    plan = not PLAN_ITEMS.isdisjoint(items) or plan_irregularity(facts)
    wooden_on_slope = facts.get("sloping_site") and facts.get("building_type") == "W1"
    return Findings(
        "severe" if has_severe_vertical(facts) else "moderate" if moderate else vertical_irregularity(facts),
        plan,
        not SOFT_ITEMS.isdisjoint(items) or facts.get("soft_storey", unanswered),
        short or facts.get("short_columns", unanswered),
        # An irregular plan twists unless the surveyor says that it does not.
        "torsion" in items or facts.get("torsion", plan),
        bool(facts.get("out_of_plane_setback") or wooden_on_slope)
        or not OTHER_SEVERE_ITEMS.isdisjoint(items),
        judged == "severe",
        moderate,
        facts.get("deterioration", False),
        has_pounding(facts),
    )


def design_for_curves(facts: Facts, design: str) -> str:
    """A strengthened building counts as built to today's standard."""
    return "post_benchmark" if "retrofit" in facts.get("level2", ()) else design
