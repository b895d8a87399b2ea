"""What a survey saw after an earthquake."""

from collections.abc import Sequence

from codes.facts import FACTS, Facts
from codes.facts.damage import UNSAFE

DAMAGE_KEYS = [key for key, fact in FACTS.items() if fact.group == "damage"]


def is_severe(facts: Facts) -> bool | None:
    return facts["damage_state"] in UNSAFE if "damage_state" in facts else None


def structure_before(history: Sequence[Facts], seen: int) -> Facts:
    """The building as it stood. `history[seen]` saw the damage, and the other surveys fill its gaps.

    Deterioration noted from then on may be the damage itself, which would give a method the answer.
    """
    earlier, later = history[:seen], history[:seen:-1]
    facts = {key: value for each in (*later, *earlier, history[seen]) for key, value in each.items()}
    facts.pop("deterioration", None)
    return facts | {key: value for each in earlier for key, value in each.items() if key == "deterioration"}
