"""People who join one response."""

import uuid

from django.db import models

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import User
from screening.buildings.models import Response


class VolunteerQuerySet(OwnedQuerySet["Volunteer"]):
    organisation_path = "response__organisation"

    def admitted(self) -> "VolunteerQuerySet":
        return self.filter(admitted_at__isnull=False, removed_at=None)


class Volunteer(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    response = models.ForeignKey(Response, models.CASCADE, related_name="volunteers")
    user = models.OneToOneField(User, models.CASCADE, related_name="volunteer")
    phone = models.TextField()
    licence = models.TextField()
    joined_at = models.DateTimeField(auto_now_add=True)
    admitted_at = models.DateTimeField(null=True)
    admitted_by_name = models.TextField(blank=True)
    removed_at = models.DateTimeField(null=True)

    objects = VolunteerQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.user)
