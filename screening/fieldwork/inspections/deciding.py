"""An officer's choice between inspections that disagree."""

from collections.abc import Collection

from django.db import transaction

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.audit import record_change
from screening.buildings.curation.removals import check_listed, given_reason, locked
from screening.buildings.inspections.standing import mark_standing, standing_on
from screening.buildings.models import AuditKind, Building, Inspection, NoticeDecision
from screening.buildings.summaries import refresh_building
from screening.fieldwork.calls.cases import note_inspection

NEITHER = "none"

OVERTAKEN = phrase(
    "inspection.overtaken",
    "Nothing was decided: the building's inspections changed after you opened the page. Look at them again.",
)()
NO_CHOICE = phrase("inspection.no_choice", "Choose the notice that stands.")()


@transaction.atomic
def decide(building: Building, by: User, choice: str, reason: str, seen: Collection[str]) -> None:
    """`choice` is an inspection's uid, or NEITHER where none stands. `seen` are the rivals that they read."""
    [building] = locked(by, Action.RESPOND, building)
    check_listed(building)
    standing = standing_on(building)
    rivals = {each.uid: each for each in standing.rivals}
    if not standing.disputed or rivals.keys() != set(seen):
        raise Refused.field("seen", OVERTAKEN)
    chosen, before = rivals.get(choice), _described(building)
    if not chosen and (choice != NEITHER or standing.notice):
        raise Refused.field("choice", NO_CHOICE)
    reason = given_reason(reason)
    signed = {"reason": reason, "author_name": str(by)}
    if chosen:
        # Another notice of the same colour stays, and so do its restrictions.
        over = [uid for uid, each in rivals.items() if each.notice != chosen.notice]
        NoticeDecision.objects.create(inspection_id=chosen.pk, upheld=True, over=over, **signed)
    else:
        for each in standing.rivals:
            NoticeDecision.objects.create(inspection_id=each.pk, upheld=False, **signed)
    refresh_building(building)
    mark_standing(building)
    if chosen and chosen.held:  # its case has been waiting; a case's new building has the case's uid
        note_inspection(Inspection.objects.get(pk=chosen.pk), building.uid)
    record_change(building, by, AuditKind.NOTICE_DECIDED, before, _described(building), reason)


def _described(building: Building) -> dict[str, str]:
    return {"notice": building.notice, "risk_level": building.risk_level}
