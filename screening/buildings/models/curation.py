"""Deletions, merges, overrulings, and the record of who changed what."""

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils.translation import gettext_lazy as _

from screening.buildings.models.assignments import Assignment
from screening.buildings.models.buildings import Attached, Building
from screening.buildings.models.surveys import Revision
from screening.core.models import Immutable


class Removal(models.Model):
    """A building leaving the lists: merged into `kept`, or else deleted. Its row stays."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="removals")
    kept = models.ForeignKey(Building, models.CASCADE, null=True, related_name="+")
    reason = models.TextField(blank=True)
    author_name = models.TextField()
    # The open assignment that this moved or ended.
    assignment = models.ForeignKey(Assignment, models.SET_NULL, null=True, related_name="+")
    assignment_ended = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["building"], condition=models.Q(undone_at=None), name="building_removed_once"
            )
        ]

    def __str__(self) -> str:
        return str(self.building)


class RiskLevel(models.TextChoices):
    HIGH = "high", _("High risk")
    MEDIUM = "medium", _("Medium risk")
    LOW = "low", _("Low risk")


class Overruling(Attached):
    """An engineer's own level for a building. `buildings.summary` decides whether it still holds."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="overrulings")
    level = models.CharField(max_length=10, choices=RiskLevel)
    reason = models.TextField()
    # What the engineer saw.
    revision = models.ForeignKey(Revision, models.SET_NULL, null=True, related_name="overrulings")
    facts = models.JSONField(default=dict)
    computed_level = models.CharField(max_length=10, default="unknown")
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    # Also set when another overruling replaces it.
    withdrawn_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.building}: {self.level}"


class AuditKind(models.TextChoices):
    CURRENT = "current", _("The survey that counts changed")
    OVERRULED = "overruled", _("Risk overruled")
    OVERRULE_WITHDRAWN = "overrule_withdrawn", _("Overruling withdrawn")
    CURVES_ADOPTED = "curves_adopted", _("Curves adopted")
    CURVES_WITHDRAWN = "curves_withdrawn", _("Adopted curves withdrawn")
    MERGED = "merged", _("Merged with a duplicate")
    UNMERGED = "unmerged", _("Merge undone")
    DELETED = "deleted", _("Deleted")
    RESTORED = "restored", _("Restored")
    RESTORED_BY_SURVEY = "restored_by_survey", _("Restored, because a survey of it arrived")
    RESTORED_BY_INSPECTION = "restored_by_inspection", _("Restored, because an inspection of it arrived")
    NOTICE_DECIDED = "notice_decided", _("Disputed notice decided")
    CORRECTED = "corrected", _("Desk record changed")
    RESCORED = "rescored", _("Scored again")


class AuditEntry(Immutable):
    """Something done to a building that is neither a revision nor a review."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="history")
    kind = models.CharField(max_length=40)  # an AuditKind; a new one needs no migration
    before = models.JSONField(encoder=DjangoJSONEncoder)
    after = models.JSONField(encoder=DjangoJSONEncoder)
    reason = models.TextField(blank=True)
    author_name = models.TextField(blank=True)  # outlives the account
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.building}: {self.kind}"
