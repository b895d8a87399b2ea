"""The orders of the lists, and which buildings “Strengthen first” and “Survey next” hold.

Building has an index for each. They are plain SQL because SQLite matches an index to literals only, never to
parameters.
"""

from typing import Any

from django.db.models import F, IntegerField, Q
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
# What was seen, and what an engineer decided, come before any figure.
_STANDING = _sql("""
    CASE WHEN damage_state = 'collapsed' THEN 0
        WHEN damage_state = 'severe' THEN 1
        WHEN leads THEN 2
        WHEN damage_state = 'moderate' AND risk_level = 'unknown' THEN 3
        WHEN overruled_level = 'medium' AND computed_level = 'high' THEN 5
        WHEN overruled_level = 'low' THEN 6
        ELSE 4
    END
""")
BY_FIGURE: dict[str, Order] = {
    name: (_STANDING, _sql(f"coalesce({column}, -1)").desc(), _sql("coalesce(people, 0)").desc(), F("id"))
    for name, column in {"deaths": "deaths_50y", "chance": "collapse_50y", "loss": "loss_baht_year"}.items()
}
BY_DEATHS = BY_FIGURE["deaths"]

STRENGTHEN, SURVEY = "strengthen", "survey"
LISTS = {STRENGTHEN: ~Q(risk_level="unknown"), SURVEY: Q(risk_level="unknown")}
