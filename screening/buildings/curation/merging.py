"""Join two records of one building, and part them again. See `buildings.attachments`."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from codes.errors import Refused
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings import attachments
from screening.buildings.audit import record_change
from screening.buildings.curation import wording
from screening.buildings.curation.kinship import family, kept_for
from screening.buildings.curation.removals import check_listed, locked, record_removal, undo_removal
from screening.buildings.models import AuditKind, Building
from screening.buildings.summaries import refresh_building, refresh_campus_records


def check_mergeable(kept: Building, duplicate: Building) -> None:
    if kept.pk == duplicate.pk:
        raise Refused.field("building", wording.ITSELF())
    check_listed(kept)
    check_listed(duplicate)
    if kept.whole_campus != duplicate.whole_campus:
        raise Refused.field("building", wording.UNLIKE())


@transaction.atomic
def merge(kept: Building, duplicate: Building, by: User, reason: str = "") -> None:
    kept, duplicate = locked(by, Action.CURATE, kept, duplicate)
    check_mergeable(kept, duplicate)
    before, reason = _described(kept), reason.strip()
    record_removal(duplicate, by, reason, kept)
    duplicate.merged_into = kept
    _hand_over(duplicate, kept)
    after = _described(kept) | {"duplicate": duplicate.reference}
    record_change(kept, by, AuditKind.MERGED, before, after, reason)
    record_change(duplicate, by, AuditKind.MERGED, {}, {"merged_into": kept.reference}, reason)


@transaction.atomic
def unmerge(duplicate: Building, by: User) -> None:
    """What was made for the duplicate goes back, with any later corrections. The rest stays."""
    duplicate, _ = locked(by, Action.CURATE, duplicate, kept_for(duplicate))
    if not duplicate.merged_into_id:
        return
    kept = kept_for(duplicate, lock=True)
    before = _described(kept) | {"duplicate": duplicate.reference}
    attachments.move_back(duplicate, kept, family(duplicate))
    undo_removal(duplicate)
    duplicate.merged_into = None
    refresh_building(duplicate)
    refresh_building(kept)
    attachments.settle(duplicate, kept)
    record_change(kept, by, AuditKind.UNMERGED, before, _described(kept))
    record_change(duplicate, by, AuditKind.UNMERGED, {"merged_into": kept.reference}, {})


def follow_merges(changed: QuerySet[Building]) -> None:
    """Move what an import or its undoing wrote to buildings that were merged while it ran."""
    for duplicate in changed.exclude(merged_into=None):
        _hand_over(duplicate, kept_for(duplicate, lock=True))


def _hand_over(duplicate: Building, kept: Building) -> None:
    attachments.move_to_kept(duplicate, kept)
    duplicate.survey = duplicate.result = duplicate.overruling = duplicate.inspection = None
    duplicate.notice, duplicate.notice_disputed, duplicate.reinspect_by = "", False, None
    duplicate.save()
    refresh_building(kept)
    refresh_campus_records([duplicate.campus_id])
    attachments.settle(kept)


def _described(building: Building) -> dict[str, Any]:
    return {"name": building.name, "risk_level": building.risk_level, "surveys": building.surveys.count()}
