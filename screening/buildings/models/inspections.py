"""The response to an earthquake, and the inspections that say whether people may go into a building."""

import uuid
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation, User
from screening.buildings.models.buildings import Attached, Building, HideableQuerySet
from screening.core.models import Immutable
from screening.hazards.models import Scenario


class Notice(models.TextChoices):
    """From the mildest to the strictest."""

    GREEN = "green", pgettext_lazy("notice", "Green")
    YELLOW = "yellow", pgettext_lazy("notice", "Yellow")
    RED = "red", pgettext_lazy("notice", "Red")


class Rating(models.TextChoices):
    MINOR = "minor", pgettext_lazy("rating", "None or minor")
    MODERATE = "moderate", pgettext_lazy("rating", "Moderate")
    SEVERE = "severe", pgettext_lazy("rating", "Severe")


class Danger(models.TextChoices):
    """What an inspector rates."""

    COLLAPSE = "collapse", _("Collapse, or shift off the foundation")
    LEANING = "leaning", _("Leaning")
    STRUCTURE = "structure", _("Columns, beams and structural walls")
    FALLING = "falling", _("Falling parts")
    GROUND = "ground", _("Ground or slope movement")
    OTHER = "other", _("Other dangers: gas, power lines, a neighbour")


class ResponseQuerySet(OwnedQuerySet["Response"]):
    def open(self) -> "ResponseQuerySet":
        return self.filter(closed_at=None)


class Response(models.Model):
    """One organisation's inspections after one earthquake."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="responses")
    name = models.TextField()
    struck_at = models.DateTimeField()
    authority = models.TextField()  # in whose name the notices are posted
    scenario = models.ForeignKey(Scenario, models.SET_NULL, null=True, related_name="responses")
    opened_at = models.DateTimeField(auto_now_add=True)
    opened_by_name = models.TextField()
    closed_at = models.DateTimeField(null=True)
    closed_by_name = models.TextField(blank=True)
    callers_erased_at = models.DateTimeField(null=True)

    objects = ResponseQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name


class InspectionQuerySet(HideableQuerySet["Inspection"]):
    import_batch_path = "building__import_batch"

    def shown(self) -> Self:
        return super().shown().filter(building__deleted_at=None)


class Inspection(Attached):
    """One visit's judgement. It is never edited: a later inspection replaces it."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="inspections")
    response = models.ForeignKey(Response, models.PROTECT, related_name="inspections")
    building = models.ForeignKey(Building, models.CASCADE, related_name="inspections")
    code = models.CharField(max_length=32, unique=True)  # in the QR code of its printed notice
    inspector = models.ForeignKey(User, models.SET_NULL, null=True, related_name="inspections")
    inspector_name = models.TextField()  # outlives the account
    licence = models.TextField(blank=True)
    inspected_at = models.DateTimeField()  # by the phone's clock, or when it arrived if that cannot be right
    wrong_clock = models.DateTimeField(null=True)  # what the phone's clock said then
    went_inside = models.BooleanField()
    ratings = models.JSONField()  # a Rating for each Danger
    note = models.TextField(blank=True)
    notice = models.CharField(max_length=6, choices=Notice)
    reason = models.TextField(blank=True)  # for a notice that is milder than the ratings propose
    restrictions = models.TextField(blank=True)
    barricades = models.BooleanField(default=False)
    detailed_evaluation = models.BooleanField(default=False)
    # The uids of the building's inspections that the phone knew of. It replaces only those.
    seen = models.JSONField(default=list)
    # Sent by someone who was removed, or dated after the closing: it can only make a notice stricter.
    held = models.BooleanField(default=False)
    # Kept by `inspections.standing.mark_standing`. Each marks at most one row of a building in a response:
    # the one whose notice stands among that response's, and the one that an officer must decide about.
    stands = models.BooleanField(default=False)
    disputed = models.BooleanField(default=False)
    digest = models.CharField(max_length=64, blank=True)  # of what was sent, to know a repeat
    uploader_name = models.TextField(blank=True)  # who uploaded the outbox file that it came in
    received_at = models.DateTimeField(auto_now_add=True)

    objects = InspectionQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["organisation", "-inspected_at", "-id"], name="inspection_by_time")]

    def __str__(self) -> str:
        return f"{self.notice} {self.uid}"

    @classmethod
    def settle(cls, building: Building) -> None:
        from screening.buildings.inspections.standing import mark_standing  # which imports this module

        mark_standing(building)


class NoticeDecision(Immutable):
    """An officer's choice in a dispute. It belongs to the inspection, and so follows it through a merge."""

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="decisions")
    upheld = models.BooleanField()  # or rejected: a held green notice, with no other to choose
    over = models.JSONField(default=list)  # the uids of the inspections that the officer set aside for it
    reason = models.TextField()
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"decision on {self.inspection}"


class InspectionPhotoQuerySet(HideableQuerySet["InspectionPhoto"]):
    organisation_path = "inspection__organisation"
    import_batch_path = "inspection__building__import_batch"

    def shown(self) -> Self:
        return super().shown().filter(inspection__building__deleted_at=None)


class InspectionPhoto(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="photos")
    caption = models.TextField(blank=True)
    # Both are upright JPEGs.
    image = models.FileField(max_length=200)
    thumbnail = models.FileField(max_length=200)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)  # of the stored image
    created_at = models.DateTimeField(auto_now_add=True)

    objects = InspectionPhotoQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.uid)
