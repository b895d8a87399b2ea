from django.db import models
from django.utils.translation import gettext_lazy as _

from screening.assignments.models import Assignment
from screening.buildings.models import Attached, Building
from screening.surveys.models import Revision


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


class Level(models.TextChoices):
    HIGH = "high", _("High risk")
    MEDIUM = "medium", _("Medium risk")
    LOW = "low", _("Low risk")


class Overruling(Attached):
    """An engineer's own level for a building. `buildings.summary` decides whether it still holds."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="overrulings")
    level = models.CharField(max_length=10, choices=Level)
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
