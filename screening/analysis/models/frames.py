"""Whoever may read a building may read its frames and their runs."""

import uuid
from typing import Any

from django.db import models
from django.urls import reverse

from screening.analysis.models.motions import MotionSuite
from screening.buildings.models import Attached, Building
from screening.core.models import Immutable


def current_revision(building: Building) -> uuid.UUID | None:
    return building.result.revision.uid if building.result else None


def kept_facts_of(building: Building) -> dict[str, Any]:
    return building.result.kept_facts if building.result else {}


class FrameVersion(Attached, Immutable):
    """A frame as an engineer saved it."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    building = models.ForeignKey(Building, models.CASCADE, related_name="frames")
    number = models.PositiveIntegerField()
    # Of the survey that stood when it was described. Not a key: undoing an import can take that survey away.
    revision_uid = models.UUIDField(null=True)
    kept_facts = models.JSONField(default=dict)  # what that survey took from the building's other records
    frame = models.JSONField()  # as `read_frame` gave it
    # The paths of the inputs that still hold a starting guess, and messages on how those were guessed.
    assumed = models.JSONField(default=list)
    notes = models.JSONField(default=list)
    author_name = models.TextField()  # outlives the account
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["building", "number"], name="one_frame_per_number")]

    def __str__(self) -> str:
        return str(self.uid)

    def get_absolute_url(self) -> str:
        return reverse("frames:version", args=[self.building.uid, self.number])

    @classmethod
    def move(cls, rows: models.QuerySet[Any], building: Building) -> None:
        """They are numbered on from the building's own."""
        last = building.frames.aggregate(last=models.Max("number", default=0))["last"]
        for number, key in enumerate(list(rows.order_by("number").values_list("pk", flat=True)), last + 1):
            rows.filter(pk=key).update(building=building, number=number)

    def is_stale(self, building: Building) -> bool:
        return (self.revision_uid, self.kept_facts) != (current_revision(building), kept_facts_of(building))


class FrameRun(models.Model):
    """One version, pushed and shaken. Each result is null until it is known, and is then written once."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    version = models.ForeignKey(FrameVersion, models.CASCADE, related_name="runs")
    suite = models.ForeignKey(
        MotionSuite, models.PROTECT, null=True, related_name="+"
    )  # null: synthetic records
    stripes = models.PositiveSmallIntegerField()
    model_version = models.PositiveIntegerField()
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    # The answers of `codes.frame.analysis`, in the order in which they arrive.
    periods = models.JSONField(null=True)
    pushover_x = models.JSONField(null=True)
    pushover_y = models.JSONField(null=True)
    plan = models.JSONField(null=True)
    output = models.JSONField(null=True)
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.uid)

    def get_absolute_url(self) -> str:
        return reverse("frames:run", args=[self.version.building.uid, self.uid])


class FrameAnalysis(models.Model):
    """One record at one intensity."""

    run = models.ForeignKey(FrameRun, models.CASCADE, related_name="analyses")
    number = models.PositiveIntegerField()  # from 1, by intensity and then by record
    record = models.PositiveIntegerField()  # its index in the suite
    intensity = models.FloatField()
    result = models.JSONField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "number"], name="one_analysis_per_number")]

    def __str__(self) -> str:
        return f"{self.run_id}/{self.number}"
