"""An engineer's level in place of the computed one."""

from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from codes.errors import Refused
from codes.facts.damage import UNSAFE
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.audit import record_change
from screening.buildings.curation import wording
from screening.buildings.curation.removals import check_listed, given_reason, locked
from screening.buildings.inspections.notices import RULED_OUT
from screening.buildings.models import AuditKind, Building, Overruling, RiskLevel
from screening.buildings.summaries import refresh_building


def lapsed_overrulings(building: Building) -> QuerySet[Overruling]:
    """Overrulings that nobody has withdrawn, but that no longer decide the building's level."""
    return _unended(building).exclude(pk__in=[building.overruling_id or 0]).order_by("pk")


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
    if level not in RiskLevel.values:
        raise Refused.field("level", wording.NO_LEVEL())
    if level in RULED_OUT.get(building.notice, ()):
        raise Refused.field("level", wording.POSTED())
    if level != "high" and building.damage_state in UNSAFE:
        raise Refused.field("level", wording.DAMAGED())
    if level == building.computed_level:
        raise Refused.field("level", wording.SAME_LEVEL())
    earlier = building.overruling
    if earlier and (earlier.level, earlier.reason) == (level, reason) and not building.second_look:
        return
    _unended(building).update(withdrawn_at=timezone.now())
    building.overrulings.create(
        made_for_id=revision.survey.made_for_id,  # it judges that survey, and leaves with it
        level=level,
        reason=reason,
        revision=revision,
        facts=building.result.facts,
        computed_level=building.computed_level,
        author_name=str(by),
    )
    apply_and_record(building, by, AuditKind.OVERRULED, reason)


@transaction.atomic
def withdraw(building: Building, by: User, reason: str = "") -> None:
    [building] = locked(by, Action.OVERRULE, building)
    check_listed(building)
    if _unended(building).update(withdrawn_at=timezone.now()):
        apply_and_record(building, by, AuditKind.OVERRULE_WITHDRAWN, reason.strip())


def _unended(building: Building) -> QuerySet[Overruling]:
    return building.overrulings.filter(withdrawn_at=None)


def apply_and_record(building: Building, by: User, kind: AuditKind, reason: str = "") -> None:
    """Refresh the building's summary, and note its level before and after in its history."""
    before = {"risk_level": building.risk_level}
    refresh_building(building)
    record_change(building, by, kind, before, {"risk_level": building.risk_level}, reason)
