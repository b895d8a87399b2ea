import uuid
from functools import cached_property
from typing import Any

import orjson
import zstandard
from django.db import models
from django.db.models import Q
from django.urls import reverse

from screening.buildings.models import Attached, Building, Revision

STATES = (1, 2, 3, 4)
EARTHQUAKES = ("dbe", "mce")


class Simulation(models.Model):
    """One input, computed once. It names no building, so buildings of one design share it."""

    key = models.CharField(max_length=64, unique=True)  # of the input and the records
    # The token of the job's attempt that is computing it: see `fragility.running`.
    claim = models.UUIDField(null=True)
    # JSON, compressed with Zstandard. Null until computed.
    packed = models.BinaryField(null=True)

    def __str__(self) -> str:
        return self.key

    @staticmethod
    def pack(output: dict[str, Any]) -> bytes:
        return zstandard.compress(orjson.dumps(output))

    @cached_property
    def output(self) -> dict[str, Any]:
        """What `codes.fragility.simulate` gave, holding messages."""
        return orjson.loads(zstandard.decompress(self.packed or b""))


class FragilityRun(Attached):
    """A simulation as the answer for one building. Whoever may read the building may read its runs."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    building = models.ForeignKey(Building, models.CASCADE, related_name="fragility_runs")
    # The survey that it answers. Undoing an import can take that away.
    revision = models.ForeignKey(Revision, models.SET_NULL, null=True, related_name="+")
    # What that survey took from the building's other records: see `Result.kept_facts`.
    kept_facts = models.JSONField(default=dict)
    simulation = models.ForeignKey(Simulation, models.PROTECT, related_name="runs")
    model_version = models.PositiveIntegerField()
    is_latest = models.BooleanField(default=True)
    # Empty for the synthetic suite. Not a key to the suite, which a run outlives.
    suite_digest = models.CharField(max_length=64, blank=True)
    suite_name = models.TextField(blank=True)
    # Null when the model was built from the survey.
    edited_model = models.JSONField(null=True)
    editor_name = models.TextField(blank=True)
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    # The chance of reaching each state or a worse one, from 0 to 1.
    dbe_ds1 = models.FloatField()
    dbe_ds2 = models.FloatField()
    dbe_ds3 = models.FloatField()
    dbe_ds4 = models.FloatField()
    mce_ds1 = models.FloatField()
    mce_ds2 = models.FloatField()
    mce_ds3 = models.FloatField()
    mce_ds4 = models.FloatField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["building"], condition=Q(is_latest=True), name="one_latest_run")
        ]

    def __str__(self) -> str:
        return str(self.uid)

    def get_absolute_url(self) -> str:
        return f"{reverse('fragility:building', args=[self.building.uid])}?run={self.uid}"

    @classmethod
    def move(cls, rows: models.QuerySet[Any], building: Building) -> None:
        rows.update(building=building, is_latest=False)

    @classmethod
    def settle(cls, building: Building) -> None:
        """The newest run of the current survey is the latest, else the newest of any."""
        runs = building.fragility_runs.order_by("pk")
        current = runs.filter(revision__results=building.result_id) if building.result_id else runs.none()
        if latest := current.filter(is_latest=True).first() or current.last() or runs.last():
            runs.update(is_latest=False)
            runs.filter(pk=latest.pk).update(is_latest=True)

    def chances(self, earthquake: str) -> list[float]:
        """Of reaching DS1 to DS4."""
        return [getattr(self, f"{earthquake}_ds{state}") for state in STATES]
