"""What a building or a bridge stores of the ground hazards, so that lists can be filtered by them."""

from collections.abc import Sequence
from typing import Any

from django.db import models, transaction

from screening.hazards.measuring import UNKNOWN, UNMEASURED, measure_rows


class Placed(models.Model):
    """For a model with `organisation`, `latitude` and `longitude`. Saving measures; a bulk write calls `measure`."""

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
    rows = [{"latitude": each.latitude, "longitude": each.longitude} for each in things]
    if rows:
        measure_rows(things[0].organisation_id, rows)
    for thing, row in zip(things, rows, strict=True):
        for name in UNMEASURED:
            setattr(thing, name, row[name])
