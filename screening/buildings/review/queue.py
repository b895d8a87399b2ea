"""The surveys that wait for a decision, read a page at a time in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet, Subquery

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Building, ConflictingVersion, Result, Source, State, Survey
from screening.buildings.record import Record
from screening.buildings.surveys.review import Seen, checksum_of


@dataclass(frozen=True)
class Entry(Record):
    """A survey's last revision."""

    has_conflict: bool
    last_review_id: int

    @property
    def choice(self) -> str:
        """What a form sends back, so that a decision names what was shown."""
        photos = checksum_of(self.survey.photos_in(self.revision.number))
        return choice_of(self.survey, Seen(self.revision.uid, self.last_review_id, photos))

    @property
    def is_resurvey(self) -> bool:
        return self.building.state == State.APPROVED and self.building.survey_id != self.survey.pk


def choice_of(survey: Survey, seen: Seen) -> str:
    return f"{survey.uid}:{seen.revision}:{seen.review}:{seen.photos}"


def reviewable(user: User) -> QuerySet[Survey]:
    shown = Building.objects.visible_to(user, Action.REVIEW).filter(pk=OuterRef("building"))
    return Survey.objects.visible_to(user, Action.REVIEW).filter(Exists(shown), source=Source.FIELD)


def waiting(user: User) -> QuerySet[Survey]:
    """In the order in which they first arrived."""
    return reviewable(user).filter(state=State.SUBMITTED).order_by("id")


def entries(survey_ids: Iterable[int]) -> list[Entry]:
    latest = Result.objects.filter(revision__survey=OuterRef("pk")).order_by("-revision__number", "-id")
    surveys = Survey.objects.filter(pk__in=list(survey_ids)).annotate(
        result_id=Subquery(latest.values("pk")[:1]),
        has_conflict=Exists(ConflictingVersion.objects.filter(survey=OuterRef("pk"))),
    )
    conflict_by_result = dict(surveys.values_list("result_id", "has_conflict"))
    results = (
        Result.objects.filter(pk__in=conflict_by_result)
        .select_related("revision__survey__building")
        .prefetch_related("revision__survey__photos", "revision__reviews")
        .order_by("revision__survey_id")
    )
    found = []
    for result in results:
        revision, survey = result.revision, result.revision.survey
        last_review = max((review.pk for review in revision.reviews.all()), default=0)
        found.append(
            Entry(survey.building, survey, revision, result, conflict_by_result[result.pk], last_review)
        )
    return found
