"""An engineer's curves, from a simulation or a detailed frame, in place of the quick ones."""

from collections.abc import Sequence
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from codes.errors import Refused
from codes.risk import adopted_curves, figures_of
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.curation import wording
from screening.buildings.curation.overruling import apply_and_record
from screening.buildings.curation.removals import check_listed, locked
from screening.buildings.models import AuditKind, Building


@transaction.atomic
def adopt(building: Building, by: User, source: str, run: UUID, multiples: Sequence[float | None]) -> None:
    """`multiples` are the run's four medians, in multiples of the design earthquake."""
    seen = building.result_id
    [building] = locked(by, Action.OVERRULE, building)
    check_listed(building)
    if building.result is None or building.result_id != seen:
        raise Refused.field("revision", wording.CHANGED())
    standing = building.adopted_curves.filter(withdrawn_at=None)
    if standing.filter(source_uid=run).exists():
        return
    facts = building.result.facts
    curves = adopted_curves(facts, multiples)
    standing.update(withdrawn_at=timezone.now())
    building.adopted_curves.create(
        made_for_id=building.result.revision.survey.made_for_id,
        curves=curves,
        source=source,
        source_uid=run,
        facts=facts,
        raises=(figures_of(facts, curves=curves)["collapse_50y"] or 0)
        > (figures_of(facts)["collapse_50y"] or 0),
        author_name=str(by),
    )
    apply_and_record(building, by, AuditKind.CURVES_ADOPTED)


@transaction.atomic
def withdraw(building: Building, by: User) -> None:
    [building] = locked(by, Action.OVERRULE, building)
    check_listed(building)
    if building.adopted_curves.filter(withdrawn_at=None).update(withdrawn_at=timezone.now()):
        apply_and_record(building, by, AuditKind.CURVES_WITHDRAWN)
