"""What a building or a bridge stores of the ground hazards, so that lists can be filtered by them."""

from collections.abc import Sequence
from typing import Any

from django.db import models, transaction

from screening.hazards.measuring import UNKNOWN, UNMEASURED, Ground


class GroundHazardMixin(models.Model):
    """Needs `organisation`, `latitude` and `longitude`. Saving measures; a bulk write calls `measure`."""

    # Null and blank are unknown: no position, no layer, or not measured yet.
    fault_distance_m = models.FloatField(null=True, editable=False)
    landslide_zone = models.CharField(max_length=7, blank=True, default=UNKNOWN, editable=False)

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        named = options.get("update_fields")
        with transaction.atomic(savepoint=False):
            if named is None or {"latitude", "longitude"} & set(named):
                measure([self])
                options["update_fields"] = named and {*named, *UNMEASURED}
            super().save(*args, **options)


def measure(things: Sequence[Any]) -> None:
    """Set the columns of one organisation's buildings or bridges, in the transaction that writes them."""
    placed = [each for each in things if each.latitude is not None and each.longitude is not None]
    for thing in things:
        vars(thing).update(UNMEASURED)
    if placed:
        ground = Ground.for_writing(placed[0].organisation_id)
        positions = [(each.longitude, each.latitude) for each in placed]
        for thing, columns in zip(placed, ground.columns(positions), strict=True):
            vars(thing).update(columns)
