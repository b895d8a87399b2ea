"""The steps from a verdict to a retrofit or a closure."""

import uuid
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation
from screening.buildings.models.buildings import Attached, Building
from screening.buildings.models.curation import Removal


class Stage(models.TextChoices):
    EVALUATION = "evaluation", _("Being evaluated")
    BUDGET = "budget", _("Seeking a budget")
    RETROFIT = "retrofit", _("Being retrofitted")
    CLOSURE = "closure", _("To be closed")
    CLEARED = "cleared", _("Finished: no work needed")
    RETROFITTED = "retrofitted", _("Finished: retrofitted")
    CLOSED = "closed", _("Finished: closed or demolished")


FINISHED = (Stage.CLEARED, Stage.RETROFITTED, Stage.CLOSED)


class FollowUpQuerySet(OwnedQuerySet["FollowUp"]):
    def about(self, building: Building) -> "FollowUpQuerySet":
        """The current step, then the others from the newest."""
        return self.filter(building=building).order_by("-current", "-id")


class FollowUp(Attached):
    """One step in what is being done about a building. The next step supersedes it; none is rewritten."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    building = models.ForeignKey(Building, models.CASCADE, related_name="follow_ups")
    stage = models.CharField(_("Stage"), max_length=12, choices=Stage)
    # A name, not an account: the owner is often a director or a consultant who has none.
    owner = models.CharField(_("Owner"), max_length=200)
    date = models.DateField(_("Date"))  # when it is due, or when it was finished
    note = models.TextField(_("Note"), blank=True, max_length=2000)
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    current = models.BooleanField(default=True)

    objects = FollowUpQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["building"], condition=Q(current=True), name="one_follow_up")
        ]

    def __str__(self) -> str:
        return f"{self.building}: {self.get_stage_display()}"

    @classmethod
    def move(cls, rows: models.QuerySet[Any], building: Building) -> None:
        rows.update(building=building, current=False)

    @classmethod
    def settle(cls, building: Building) -> None:
        steps = building.follow_ups.order_by("pk")
        if step := _standing_step(building.pk, {each.made_for_id or building.pk: each for each in steps}):
            steps.update(current=False)
            steps.filter(pk=step.pk).update(current=True)

    @property
    def finished(self) -> bool:
        return self.stage in FINISHED

    @property
    def overdue(self) -> bool:
        return self.current and not self.finished and self.date < timezone.localdate()


def _standing_step(building: int, last_steps: dict[int, FollowUp]) -> FollowUp | None:
    """A step written after a merge replaces the duplicate's. Otherwise the open step due first wins."""
    if not last_steps:
        return None
    own = last_steps.get(building)
    merges = Removal.objects.filter(kept=building, undone_at=None)
    unseen = merges.filter(created_at__gt=own.created_at) if own else merges
    steps = filter(None, [own, *(_standing_step(each.building_id, last_steps) for each in unseen)])
    return min(
        steps,
        key=lambda each: (1, -each.pk) if each.finished else (0, each.date.toordinal(), -each.pk),
        default=None,
    )
