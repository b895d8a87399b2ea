"""Everything that has happened to a building: who, when, and what it changed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.accounts.models import User
from screening.buildings.conflicts import Difference
from screening.buildings.curation.kinship import family
from screening.buildings.models import (
    AuditEntry,
    AuditKind,
    Building,
    FollowUp,
    FollowUpQuerySet,
    Outcome,
    Result,
    Review,
    Source,
    State,
)
from screening.buildings.review.differences import (
    NOTHING,
    PhotoChange,
    differences,
    photo_changes,
    result_differences,
)
from screening.core.language import local_date


@dataclass(frozen=True)
class Event:
    when: datetime
    who: str
    title: str
    differences: list[Difference] = field(default_factory=list)
    comment: str = ""
    # Of a revision, or of a decision on one.
    result: Result | None = None
    photo_changes: list[PhotoChange] = field(default_factory=list)


@requires(Action.READ)
def building_history(request: SignedInRequest, uid: UUID) -> HttpResponse:
    shown = Building.objects.visible_to(request.user)
    # Whoever can bring a building back may read why it went.
    readable = Building.objects.owned_by(request.user) if may(request.user, Action.CURATE) else shown
    building = get_object_or_404(readable, uid=uid)
    context = {
        "building": building,
        "is_shown": shown.filter(uid=uid).exists(),
        "events": events_of(building, request.user),
    }
    return render(request, "buildings/review/history.html", context)


def events_of(building: Building, reader: User) -> list[Event]:
    """Newest first."""
    stored = Result.objects.filter(revision__survey__building=building).select_related("revision__survey")
    results = list(stored.prefetch_related("revision__survey__photos").order_by("id"))
    events = [*_scorings(results), *_reviews(building, results), *_changes(building)]
    events += _follow_ups(FollowUp.objects.visible_to(reader).filter(building=building).order_by("-id"))
    return sorted(events, key=lambda event: event.when)[::-1]


def _scorings(results: list[Result]) -> Iterator[Event]:
    """Each result as an event, compared with its survey's last revision, or else with the last survey."""
    of_revision: dict[int, Result] = {}
    of_survey: dict[int, Result] = {}
    last_scored = None
    for result in results:
        revision, survey = result.revision, result.revision.survey
        surveyed = revision.outcome == Outcome.SURVEYED
        if earlier := of_revision.get(revision.pk):
            same_facts = earlier.kept_facts == result.kept_facts
            who, title = (
                "",
                str(AuditKind.RESCORED.label)
                if same_facts
                else _("Scored with facts from its other records"),
            )
        else:
            who = revision.author_name or (survey.surveyor_name if revision.number == 1 else "")
            title = _title(result)
            earlier = of_survey.get(survey.pk) or (last_scored if surveyed else None)
            last_scored = result if surveyed else last_scored
        of_revision[revision.pk] = result
        if survey.pk not in of_survey or revision.number >= of_survey[survey.pk].revision.number:
            of_survey[survey.pk] = result
        rows = result_differences(earlier, result) if earlier else []
        photos = photo_changes(earlier.revision, revision) if earlier else []
        yield Event(result.created_at, who, title, rows, result=result, photo_changes=photos)


def _title(result: Result) -> str:
    revision = result.revision
    if revision.photos_only:
        return _("Photos changed")
    if revision.outcome != Outcome.SURVEYED:
        return str(Outcome(revision.outcome).label)
    if revision.survey.source == Source.DESK:
        return _("Desk record added") if revision.number == 1 else _("Desk record changed")
    return _("Survey submitted") if revision.number == 1 else _("Survey corrected")


def _reviews(building: Building, results: list[Result]) -> Iterator[Event]:
    states: dict[int, str] = {}
    for review in Review.objects.filter(survey__building=building):
        before = State(states.get(review.revision_id, State.SUBMITTED)).label
        states[review.revision_id] = review.decision
        after = str(State(review.decision).label)
        scorings = [each for each in results if each.revision_id == review.revision_id]
        seen = next((each for each in scorings[::-1] if each.created_at <= review.created_at), None)
        rows = [(_("Status"), str(before), after)] if before != after else []
        title = _("Send-back withdrawn") if review.decision == State.SUBMITTED else after
        yield Event(review.created_at, review.reviewer_name, title, rows, review.comment, seen)


def _changes(building: Building) -> Iterator[Event]:
    titles = dict(AuditKind.choices)
    # A correction shows as its revision.
    for change in AuditEntry.objects.filter(building__in=family(building)).exclude(kind=AuditKind.CORRECTED):
        title = str(titles.get(change.kind, change.kind))
        rows = differences(change.before, change.after)
        yield Event(change.created_at, change.author_name, title, rows, change.reason)


def _follow_ups(steps: FollowUpQuerySet) -> Iterator[Event]:
    names = {field.name: str(field.verbose_name) for field in FollowUp._meta.fields}
    labels = [names[name] for name in ("stage", "owner", "date")]
    before = [NOTHING] * len(labels)
    for step in steps.reverse():
        after = [step.get_stage_display(), step.owner, local_date(step.date)]
        rows = [row for row in zip(labels, before, after, strict=True) if row[1] != row[2]]
        yield Event(step.created_at, step.author_name, _("Follow-up changed"), rows, step.note)
        before = after
