from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils.translation import gettext_lazy as _

from screening.buildings.models import Building
from screening.surveys.models import Immutable


class Kind(models.TextChoices):
    CURRENT = "current", _("The survey that counts changed")
    OVERRULED = "overruled", _("Risk overruled")
    OVERRULE_WITHDRAWN = "overrule_withdrawn", _("Overruling withdrawn")
    MERGED = "merged", _("Merged with a duplicate")
    UNMERGED = "unmerged", _("Merge undone")
    DELETED = "deleted", _("Deleted")
    RESTORED = "restored", _("Restored")
    RESTORED_BY_SURVEY = "restored_by_survey", _("Restored, because a survey of it arrived")
    RESCORED = "rescored", _("Scored again")


class Change(Immutable):
    """Something done to a building that is neither a revision nor a review."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="history")
    kind = models.CharField(max_length=40)  # a Kind; a new one needs no migration
    before = models.JSONField(encoder=DjangoJSONEncoder)
    after = models.JSONField(encoder=DjangoJSONEncoder)
    reason = models.TextField(blank=True)
    author_name = models.TextField(blank=True)  # outlives the account
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.building}: {self.kind}"
