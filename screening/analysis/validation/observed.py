"""The damage that surveys have recorded. It belongs to the visit that saw it, current or not."""

from itertools import groupby

from django.db.models import Exists, OuterRef, QuerySet

from codes.facts import Facts
from codes.validation.damage import DAMAGE_KEYS, is_severe, structure_before
from codes.validation.setting import Observation
from screening.accounts.models import User
from screening.analysis.validation.reading import Sample
from screening.buildings.models import Revision, State, Survey


def _standing(surveys: QuerySet[Survey]) -> QuerySet[Revision]:
    """The last word of each survey that has not been sent back."""
    later = Revision.objects.filter(survey=OuterRef("survey"), number__gt=OuterRef("number"))
    return Revision.objects.filter(~Exists(later), survey__in=surveys.exclude(state=State.RETURNED))


def damage_records(surveys: QuerySet[Survey]) -> QuerySet[Revision]:
    return _standing(surveys).filter(facts__has_any_keys=DAMAGE_KEYS)


def _own_surveys(user: User) -> QuerySet[Survey]:
    return Survey.objects.visible_to(user).filter(organisation=user.organisation_id)


def event_of(facts: Facts) -> str:
    return str(facts.get("damage_event") or facts.get("damage_date") or "?")


def own_events(user: User) -> list[str]:
    records = damage_records(_own_surveys(user)).filter(facts__has_key="damage_state")
    return sorted({event_of(facts) for facts in records.values_list("facts", flat=True).iterator()})


def own_sample(user: User, event: str) -> Sample:
    """Each building once, with its latest record of this earthquake."""
    surveys = _own_surveys(user)
    damaged = surveys.filter(building__in=damage_records(surveys).values("survey__building"))
    revisions = _standing(damaged).filter(whole_campus=False)
    # As for the current survey, a visit outranks a desk record.
    order = ("survey__building_id", "survey__source", "survey__created_at", "survey_id")
    rows = revisions.order_by(*order).values_list("survey__building_id", "facts")
    sample = Sample()
    for _building, group in groupby(rows.iterator(), key=lambda row: row[0]):
        history = [facts for _key, facts in group]
        seen = [
            at for at, facts in enumerate(history) if "damage_state" in facts and event_of(facts) == event
        ]
        if seen:
            facts = structure_before(history, seen[-1])
            sample.observations.append(Observation(facts, bool(is_severe(history[seen[-1]]))))
    return sample
