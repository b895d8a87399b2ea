import uuid

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation
from screening.buildings.models import Building


class Stage(models.TextChoices):
    EVALUATION = "evaluation", _("Being evaluated")
    BUDGET = "budget", _("Seeking a budget")
    RETROFIT = "retrofit", _("Being retrofitted")
    CLOSURE = "closure", _("To be closed")
    CLEARED = "cleared", _("Finished: no work needed")
    RETROFITTED = "retrofitted", _("Finished: retrofitted")
    CLOSED = "closed", _("Finished: closed or demolished")


FINISHED = (Stage.CLEARED, Stage.RETROFITTED, Stage.CLOSED)
# A merged duplicate's follow-up goes on under the building that was kept.
SUBJECT = Coalesce("building__merged_into", "building")


class FollowUpQuerySet(OwnedQuerySet["FollowUp"]):
    def about(self, building_ids: list[int]) -> "FollowUpQuerySet":
        """Newest first, each with the `subject_id` of the building that it now concerns."""
        merged = Building.objects.filter(merged_into__in=building_ids).values_list("pk", flat=True)
        return self.filter(building__in=[*building_ids, *merged]).annotate(subject_id=SUBJECT).order_by("-id")


class FollowUp(models.Model):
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

    @property
    def finished(self) -> bool:
        return self.stage in FINISHED

    @property
    def overdue(self) -> bool:
        return self.current and not self.finished and self.date < timezone.localdate()
