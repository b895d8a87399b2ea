"""Curves that an engineer chose in place of the quick ones."""

from django.db import models

from screening.buildings.models.buildings import Attached, Building


class AdoptedCurves(Attached):
    """`buildings.summary` decides whether they still hold."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="adopted_curves")
    curves = models.JSONField()  # four, as the calculator `risk` takes them
    source = models.CharField(max_length=20)  # "simulation" or "frame"
    source_uid = models.UUIDField()  # of the run
    facts = models.JSONField()  # that the run answered
    raises = models.BooleanField()  # they give a higher chance of collapse than the quick curves did
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    # Also set when other curves replace them.
    withdrawn_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.building}: {self.source}"
