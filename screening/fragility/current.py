"""Which curves speak for a building.

Staleness is never stored: curves are fresh while the revision and the kept facts that they answer are the
building's current ones, and the model's version is today's. So no edit, import or merge has to mark them.
"""

from django.db.models import F, QuerySet

from codes.fragility.simulate import MODEL_VERSION
from screening.buildings.models import Building
from screening.fragility.models import Run

# Severe is DS3 or worse.
SEVERE = {"dbe": "dbe_ds3", "mce": "mce_ds3"}


def latest_runs(buildings: QuerySet[Building]) -> QuerySet[Run]:
    """At most one for each building, stale or not."""
    return Run.objects.filter(is_latest=True, building__in=buildings.values("pk"))


def fresh_curves(buildings: QuerySet[Building]) -> QuerySet[Run]:
    """One row for each of the buildings that has curves which are not stale.

    `dbe_ds1` to `dbe_ds4` and `mce_ds1` to `mce_ds4` are the chances of reaching each state, never null:
    `fresh_curves(buildings).values("building__province").annotate(severe=Sum("dbe_ds3"))`.
    """
    return latest_runs(buildings).filter(
        revision=F("building__result__revision"),
        kept_facts=F("building__result__kept_facts"),
        model_version=MODEL_VERSION,
    )


def stale_curves(buildings: QuerySet[Building]) -> QuerySet[Run]:
    return latest_runs(buildings).exclude(pk__in=fresh_curves(buildings).values("pk"))


def answers_survey(run: Run, building: Building) -> bool:
    result = building.result
    return result is not None and (run.revision_id, run.kept_facts) == (result.revision_id, result.kept_facts)


def is_stale(run: Run, building: Building) -> bool:
    return not answers_survey(run, building) or run.model_version != MODEL_VERSION
