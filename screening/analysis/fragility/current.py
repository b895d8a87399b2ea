"""Which curves speak for a building, and why one cannot be simulated.

Staleness is never stored: curves are fresh while the revision and the kept facts that they answer are the
building's current ones, and the model's version is today's. So no edit, import or merge has to mark them.
"""

from functools import reduce

from django.db.models import F, QuerySet

from codes.errors import Refused
from codes.facts import FACTS
from codes.fragility.simulate import MODEL_VERSION, build_model
from codes.wording import Message
from screening.analysis.fragility import wording
from screening.analysis.models import FragilityRun
from screening.buildings.models import Building

# Severe is DS3 or worse.
SEVERE = {"dbe": "dbe_ds3", "mce": "mce_ds3"}


def latest_runs(buildings: QuerySet[Building]) -> QuerySet[FragilityRun]:
    """At most one for each building, stale or not."""
    return FragilityRun.objects.filter(is_latest=True, building__in=buildings.values("pk"))


def fresh_curves(buildings: QuerySet[Building]) -> QuerySet[FragilityRun]:
    """One row for each of the buildings that has curves which are not stale.

    `dbe_ds1` to `dbe_ds4` and `mce_ds1` to `mce_ds4` are the chances of reaching each state, never null:
    `fresh_curves(buildings).values("building__province").annotate(severe=Sum("dbe_ds3"))`.
    """
    return latest_runs(buildings).filter(
        revision=F("building__result__revision"),
        kept_facts=F("building__result__kept_facts"),
        model_version=MODEL_VERSION,
    )


def stale_curves(buildings: QuerySet[Building]) -> QuerySet[FragilityRun]:
    return latest_runs(buildings).exclude(pk__in=fresh_curves(buildings).values("pk"))


def answers_survey(run: FragilityRun, building: Building) -> bool:
    result = building.result
    return result is not None and (run.revision_id, run.kept_facts) == (result.revision_id, result.kept_facts)


def is_stale(run: FragilityRun, building: Building) -> bool:
    return not answers_survey(run, building) or run.model_version != MODEL_VERSION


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
