"""What was on record about buildings before an earthquake. Nothing stored since can change it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Max, OuterRef, QuerySet, Subquery

from codes.shaking.damage import REACHED_BY_OBSERVED
from screening.buildings.kept_facts import Statement
from screening.buildings.models import Building, Result, Review, Source, State
from screening.buildings.summary import counts, curve_columns, in_precedence

BATCH = 500


class Prediction(NamedTuple):
    level: str
    collapse_50y: float | None
    columns: dict[str, Any]  # those of Building that a scenario's chances rest on, as they were


def predictions_before(moment: datetime, buildings: QuerySet[Building]) -> dict[int, Prediction]:
    """By building id. One that was already damaged has none, since its level foretold nothing."""
    leading, found = list(_leading_results(moment, buildings)), {}
    for start in range(0, len(leading), BATCH):
        building_of = dict(leading[start : start + BATCH])
        for result in Result.objects.filter(pk__in=building_of).select_related("revision"):
            facts, screened = result.facts, result.unpack()
            if facts.get("damage_state") in REACHED_BY_OBSERVED:
                continue
            risk, site = screened["risk"], screened["site"]
            columns = {
                **curve_columns(risk),
                "soil": facts.get("soil", ""),
                "in_basin": bool(site and site["basin_zone"] is not None),
                "damage_state": "",
            }
            found[building_of[result.pk]] = Prediction(result.risk_level, risk.get("collapse_50y"), columns)
    return found


def _leading_results(moment: datetime, buildings: QuerySet[Building]) -> Iterator[tuple[int, int]]:
    """The ids of each building's result and of the building, by the precedence of its surveys then."""
    earlier = Result.objects.filter(created_at__lt=moment, revision__survey__building__in=buildings)
    # The last result of a survey is of its last revision, because only that one is ever scored again.
    last = earlier.values("revision__survey").annotate(last=Max("pk")).values("last")
    reviews = Review.objects.filter(survey=OuterRef("revision__survey"), created_at__lt=moment).order_by(
        "-pk"
    )
    rows = Result.objects.filter(pk__in=last).values_list(
        "pk",
        "revision",
        "revision__outcome",
        "revision__surveyed_on",
        *(f"revision__survey{name}" for name in ("", "__building", "__source", "__made_for")),
        Subquery(reviews.values("decision")[:1]),
        Subquery(reviews.values("revision")[:1]),
    )
    statements: dict[int, list[Statement]] = defaultdict(list)
    result_of = {}
    for result, revision, outcome, day, survey, building, source, merged, decision, reviewed in rows:
        unreviewed = State.SUBMITTED if source == Source.FIELD else State.RECORDED
        statement = Statement(
            facts={},
            survey=survey,
            state=decision if reviewed == revision else unreviewed,
            approved=decision == State.APPROVED,
            outcome=outcome,
            surveyed_on=day,
            merged_from=str(merged or ""),
        )
        if counts(statement):
            statements[building].append(statement)
            result_of[survey] = result
    return ((result_of[in_precedence(its)[0].survey], building) for building, its in statements.items())
