"""Engineering checks that were saved with a building."""

import uuid
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import OwnedQuerySet
from screening.buildings.models.buildings import Attached, Building
from screening.buildings.models.surveys import Revision
from screening.core.models import Immutable


class CheckOutcome(models.TextChoices):
    PASS = "pass", _("Passes")
    FAIL = "fail", _("Fails")
    UNKNOWN = "unknown", _("Could not be decided")


class SavedCheckQuerySet(OwnedQuerySet["SavedCheck"]):
    organisation_path = "building__organisation"

    def counting(self) -> Self:
        """The latest of each kind. Figures with no verdict, or a merged duplicate's, displace no verdict.

        A check that could not be decided displaces a failure only if it has the same inputs, since the
        rules must then have been corrected. Otherwise both count.
        """
        lineage = Coalesce("made_for", "building")
        later = SavedCheck.objects.alias(lineage=lineage).filter(
            building=OuterRef("building"),
            lineage=Coalesce(OuterRef("made_for"), OuterRef("building")),
            tool=OuterRef("tool"),
            withdrawn_at=None,
            pk__gt=OuterRef("pk"),
        )
        verdicts = later.exclude(outcome="")
        displaced = (
            Q(Exists(verdicts.filter(~Q(outcome=CheckOutcome.UNKNOWN) | Q(inputs=OuterRef("inputs")))))
            | Q(Exists(verdicts), ~Q(outcome=CheckOutcome.FAIL))
            | Q(Exists(later), outcome="")
        )
        return self.filter(withdrawn_at=None).exclude(displaced)


class SavedCheck(Attached, Immutable):
    """One run of a calculator for a building. Its inputs and result never change."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    building = models.ForeignKey(Building, models.CASCADE, related_name="checks")
    revision = models.ForeignKey(Revision, models.SET_NULL, null=True, related_name="+")
    tool = models.CharField(max_length=40)
    inputs = models.JSONField()
    # Which inputs were derived, and how: see `Subject.prefill`.
    notes = models.JSONField(default=dict)
    result = models.JSONField()
    outcome = models.CharField(max_length=10, choices=CheckOutcome, blank=True)
    author_name = models.TextField()  # outlives the account
    created_at = models.DateTimeField(auto_now_add=True)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_by = models.TextField(blank=True)
    withdrawal_reason = models.TextField(blank=True)

    objects = SavedCheckQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.building}: {self.tool}"

    def get_absolute_url(self) -> str:
        return reverse("tools:check", args=[self.uid])
