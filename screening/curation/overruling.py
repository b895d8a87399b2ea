"""An engineer's level in place of the computed one. It holds for the revision that they read."""

from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from codes.errors import Refused
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Building
from screening.curation import wording
from screening.curation.guards import check_listed, given_reason, locked
from screening.curation.models import Level, Overruling
from screening.review.audit import record_change
from screening.review.models import Kind
from screening.surveys.current import current_survey, refresh_building


def standing() -> QuerySet[Overruling]:
    return Overruling.objects.filter(withdrawn_at=None)


def overruling_of(building: Building) -> Overruling | None:
    if not building.overruled_level:
        return None
    return standing().filter(revision=building.overruled_revision_id).first()


def lapsed_overruling(building: Building) -> Overruling | None:
    """The latest one, if newer facts have displaced it."""
    if building.overruled_level:
        return None
    latest = Overruling.objects.filter(revision__survey__building=building).order_by("pk").last()
    return latest if latest and not latest.withdrawn_at else None


@transaction.atomic
def overrule(building: Building, by: User, level: str, reason: str, seen: UUID | None = None) -> None:
    """`seen` is the revision that the engineer read."""
    [building] = locked(by, Action.OVERRULE, building)
    check_listed(building)
    if building.result is None:
        raise Refused.field("building", wording.UNSCORED())
    revision, reason = building.result.revision, given_reason(reason)
    if seen not in (None, revision.uid):
        raise Refused.field("revision", wording.CHANGED())
    if level not in Level.values:
        raise Refused.field("level", wording.NO_LEVEL())
    if level == building.computed_level:
        raise Refused.field("level", wording.SAME_LEVEL())
    earlier = overruling_of(building)
    if earlier and (earlier.level, earlier.reason) == (level, reason):
        return
    standing().filter(revision=revision).update(withdrawn_at=timezone.now())
    Overruling.objects.create(revision=revision, level=level, reason=reason, author_name=str(by))
    _apply(building, by, Kind.OVERRULED, reason)


@transaction.atomic
def withdraw(building: Building, by: User, reason: str = "") -> None:
    [building] = locked(by, Action.OVERRULE, building)
    check_listed(building)
    if standing().filter(revision=building.overruled_revision_id).update(withdrawn_at=timezone.now()):
        _apply(building, by, Kind.OVERRULE_WITHDRAWN, reason.strip())


def refresh_with_overruling(building: Building) -> None:
    """As `refresh_building`, taking up the overruling of whichever revision is now current."""
    survey = current_survey(building)
    found = standing().filter(revision=survey.latest_revision()).first() if survey else None
    building.overruled_level = found.level if found else ""
    building.overruled_revision = found.revision if found else None
    refresh_building(building)


def _apply(building: Building, by: User, kind: Kind, reason: str) -> None:
    before = {"risk_level": building.risk_level}
    refresh_with_overruling(building)
    record_change(building, by, kind, before, {"risk_level": building.risk_level}, reason)
