"""Calls from the public, grouped into one case for each building."""

import uuid

from django.db import models

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import User
from screening.buildings.models import Attached, Building, Response


class CaseQuerySet(OwnedQuerySet["Case"]):
    organisation_path = "response__organisation"

    def waiting(self) -> "CaseQuerySet":
        return self.filter(waiting_since__isnull=False)


class Case(Attached):
    """A building to inspect in one response. It need not be in the inventory until it is inspected."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    response = models.ForeignKey(Response, models.CASCADE, related_name="cases")
    building = models.ForeignKey(Building, models.SET_NULL, null=True, related_name="cases")
    name = models.TextField(blank=True)
    address = models.TextField(blank=True)
    province = models.CharField(max_length=2, blank=True)
    district = models.CharField(max_length=4, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    collapse_reported = models.BooleanField(default=False)
    priority = models.FloatField(default=0)  # the greater, the sooner
    waiting_since = models.DateTimeField(null=True)  # null while nobody needs to go
    inspector = models.ForeignKey(User, models.SET_NULL, null=True, related_name="cases")

    objects = CaseQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name or self.address


class CallQuerySet(OwnedQuerySet["Call"]):
    organisation_path = "case__response__organisation"


class Call(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    case = models.ForeignKey(Case, models.CASCADE, related_name="calls")
    called_at = models.DateTimeField()
    complaint = models.TextField(blank=True)
    caller_name = models.TextField(blank=True)
    caller_phone = models.TextField(blank=True)

    objects = CallQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.uid)
