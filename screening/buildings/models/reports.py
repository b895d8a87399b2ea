"""Reports as they were issued."""

import uuid
from typing import Self

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, OwnedQuerySet, may
from screening.accounts.models import Organisation, User
from screening.buildings.models.buildings import Building


class ReportKind(models.TextChoices):
    BUILDING = "building", _("Building report")
    FEMA_SHEET = "fema", _("FEMA-style data sheet")
    DPT_SHEET = "dpt", _("DPT-style data sheet")
    AREA = "area", _("Area report")
    BRIDGE = "bridge", _("Bridge report")
    PIER = "pier", _("Bridge pier report")


class IssuedReportQuerySet(OwnedQuerySet["IssuedReport"]):
    def visible_to(self, user: User | AnonymousUser, action: Action = Action.READ) -> Self:
        reports = super().visible_to(user, action).exclude(file="")
        if not may(user, Action.READ_CONTACTS):  # older reports print a record's extra columns
            return reports.filter(issued_by=user.pk)
        return reports.filter(Q(private=False) | Q(issued_by=user.pk))


class IssuedReport(models.Model):
    """A PDF as it was handed out. Its number is reserved first, and it has no file until it is printed."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="reports")
    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=ReportKind)
    title = models.TextField()
    language = models.CharField(max_length=2)
    building = models.ForeignKey(Building, models.SET_NULL, null=True, related_name="reports")
    edition = models.TextField()
    reviewer = models.TextField(blank=True)
    issued_on = models.DateField()
    issued_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    issued_by_name = models.TextField(blank=True)  # outlives the account
    # It may hold other organisations' buildings, which the issuer's colleagues may not read.
    private = models.BooleanField(default=False)
    # Digests of what the report is about, and of what it says.
    series = models.CharField(max_length=64, db_index=True)
    fingerprint = models.CharField(max_length=64)
    file = models.FileField(max_length=200, blank=True)

    objects = IssuedReportQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "year", "serial"], name="report_number_unique")
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("reports:issued", args=[self.uid])

    @property
    def number(self) -> str:
        return f"{self.year}-{self.serial:05}"

    def pdf(self) -> bytes:
        with self.file.open("rb") as file:
            return file.read()
