"""People who join a response, and the code that they join by."""

import uuid

from django.db import models
from django.utils import timezone

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import User
from screening.buildings.models import Response


class VolunteerQuerySet(OwnedQuerySet["Volunteer"]):
    organisation_path = "response__organisation"

    def admitted(self) -> "VolunteerQuerySet":
        return self.filter(admitted_at__isnull=False, removed_at=None)

    def waiting(self) -> "VolunteerQuerySet":
        return self.filter(admitted_at=None, removed_at=None)


class Volunteer(models.Model):
    """One person's part in one response. They keep their account, and so their outbox, for the next."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    response = models.ForeignKey(Response, models.CASCADE, related_name="volunteers")
    user = models.ForeignKey(
        User, models.CASCADE, related_name="volunteering", related_query_name="volunteer"
    )
    phone = models.TextField()  # empty once erased
    licence = models.TextField()
    joined_at = models.DateTimeField(auto_now_add=True)
    admitted_at = models.DateTimeField(null=True)  # kept after a removal
    admitted_by_name = models.TextField(blank=True)
    removed_at = models.DateTimeField(null=True)  # or refused, if never admitted

    objects = VolunteerQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["response", "user"], name="volunteer_joins_once")]

    def __str__(self) -> str:
        return str(self.user)


class JoinCodeQuerySet(models.QuerySet["JoinCode"]):
    def usable(self) -> "JoinCodeQuerySet":
        return self.filter(expires_at__gt=timezone.now(), response__closed_at=None)


class JoinCode(models.Model):
    """The secret in a response's QR code. It is stored to be shown again, and opens only the waiting list."""

    response = models.OneToOneField(Response, models.CASCADE, related_name="join_code")
    token = models.CharField(max_length=32, unique=True)
    expires_at = models.DateTimeField()

    objects = JoinCodeQuerySet.as_manager()

    def __str__(self) -> str:
        return f"until {self.expires_at}"
