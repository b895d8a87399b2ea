"""Accepting a plan starts the follow-up of each building in it."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from codes.errors import Refused
from codes.wording import phrase, render
from screening.accounts.models import User
from screening.buildings.models import Building, FollowUp, Plan, Stage
from screening.core.language import current_language
from screening.portfolio.plans.planning import BATCH
from screening.portfolio.plans.terms import is_stale

STALE = phrase("plans.stale", "Surveys or costs have changed since this plan was made. Make it again first.")
# Surveyors read follow-ups, so a note holds no money.
PLANNED = phrase("plans.note_planned", "In an accepted plan: {work}.")
TO_DECIDE = phrase("plans.note_to_decide", "Needs an engineer's decision and a quotation.")


@transaction.atomic
def accept(plan: Plan, user: User, owner: str, due: date) -> None:
    """A second time does nothing. An open follow-up keeps its stage, owner and date. Raises Refused."""
    if Plan.objects.select_for_update().get(pk=plan.pk).accepted_at:
        return
    if is_stale(plan, user):
        raise Refused.field("plan", STALE())
    notes = {row["uid"]: TO_DECIDE() for row in plan.details["decisions"]}
    notes |= {row["uid"]: PLANNED(work=row["title"]) for row in plan.issued_works()}
    uids, language = list(notes), current_language()
    for start in range(0, len(uids), BATCH):
        batch = Building.objects.visible_to(user).filter(uid__in=uids[start : start + BATCH])
        buildings = dict(batch.select_for_update(of=["self"]).order_by("pk").values_list("pk", "uid"))
        current = FollowUp.objects.filter(building__in=buildings, current=True)
        open_steps = {step.building_id: step for step in current if not step.finished}
        current.update(current=False)
        fresh = FollowUp(stage=Stage.EVALUATION, owner=owner, date=due)
        FollowUp.objects.bulk_create(
            FollowUp(
                organisation_id=plan.organisation_id,
                building_id=pk,
                **{name: getattr(open_steps.get(pk, fresh), name) for name in ("stage", "owner", "date")},
                note=render(notes[str(uid)], language),
                author_name=str(user),
            )
            for pk, uid in buildings.items()
        )
    Plan.objects.filter(pk=plan.pk).update(accepted_at=timezone.now(), accepted_by_name=str(user))
