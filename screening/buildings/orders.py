"""The orders of the list and the ranking.

Building has an index for each. They are plain SQL because SQLite matches an index to literals only, never to
parameters.
"""

from typing import Any

from django.db.models import F, IntegerField
from django.db.models.expressions import RawSQL

Order = tuple[Any, ...]


def _sql(text: str) -> RawSQL:
    return RawSQL(" ".join(text.split()), (), IntegerField())


# Each ends with the key, so that no building is on two pages or on none.
BY_RISK: Order = (
    _sql("""
        CASE damage_state WHEN 'collapsed' THEN 0 WHEN 'severe' THEN 1 ELSE
            CASE risk_level WHEN 'high' THEN 10 WHEN 'medium' THEN 20 WHEN 'low' THEN 40 ELSE 30 END
            + CASE WHEN damage_state = 'moderate' THEN 0 WHEN detailed_evaluation THEN 1
                WHEN detailed_evaluation IS NULL THEN 2 ELSE 3 END
        END
    """),
    F("id"),
)
BY_NAME: Order = (F("name"), F("reference"), F("id"))
BY_DATE: Order = (_sql("coalesce(surveyed_on, '0001-01-01')").desc(), F("id").desc())
# A record with no facts has the worst rank score, so those known to be high must be put before it.
BY_RANK: Order = (
    _sql("""
        CASE WHEN damage_state = 'collapsed' THEN 0
            WHEN damage_state = 'severe' THEN 1
            WHEN risk_level = 'high' THEN CASE WHEN damage_state = 'moderate' THEN 2
                WHEN overruled_level = 'high' AND computed_level <> 'high' THEN 3 ELSE 4 END
            WHEN damage_state = 'moderate' THEN 5
            WHEN overruled_level = 'medium' AND computed_level = 'high' THEN 7
            WHEN overruled_level = 'low' THEN 8
            ELSE 6
        END
    """),
    F("rank_score").desc(),
    F("rank_tie").desc(),
    F("id"),
)
