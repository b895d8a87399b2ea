"""Who is to survey a building or a campus."""

import uuid

from django.db import models
from django.db.models import Q

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation, User
from screening.buildings.models.buildings import Building, Campus

OPEN = Q(closed_at=None)


class Ending(models.TextChoices):
    VISITED = "visited"
    REPLACED = "replaced"
    CLOSED = "closed"  # for a campus: finished
    WITHDRAWN = "withdrawn"


class AssignmentQuerySet(OwnedQuerySet["Assignment"]):
    def open(self) -> "AssignmentQuerySet":
        return self.filter(OPEN)


class Assignment(models.Model):
    """A building, or a whole campus, that one person is asked to survey."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="assignments")
    building = models.ForeignKey(Building, models.CASCADE, null=True, related_name="assignments")
    campus = models.ForeignKey(Campus, models.CASCADE, null=True, related_name="assignments")
    surveyor = models.ForeignKey(User, models.CASCADE, related_name="assignments")
    note = models.TextField(blank=True)
    assigned_by_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    closed_at = models.DateTimeField(null=True)
    closed_by_name = models.TextField(blank=True)
    ending = models.CharField(max_length=10, choices=Ending, blank=True)

    objects = AssignmentQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(building__isnull=False, campus=None) | Q(building=None, campus__isnull=False),
                name="assignment_has_one_target",
            ),
            models.UniqueConstraint(fields=["building"], condition=OPEN, name="building_assigned_once"),
            models.UniqueConstraint(fields=["campus"], condition=OPEN, name="campus_assigned_once"),
        ]

    def __str__(self) -> str:
        return str(self.building or self.campus)
