"""Store a layer, put it in use or remove it, and measure every site again afterwards."""

import uuid

import shapely
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from codes.ground.geometry.attributes import FAULTS, suggest_columns
from codes.ground.geometry.files import Reading
from codes.ground.geometry.geodesics import length_m
from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.core.jobs.control import submit
from screening.core.jobs.kinds import Context, Kind, Outcome, declare
from screening.core.models import Job
from screening.hazards.models import HazardFeature, HazardLayer
from screening.hazards.remeasuring import forget, measure_all, placed_rows

MEASURED = phrase(
    "jobs.measured", "Positions measured against the fault traces and landslide zones: {count:,}."
)


def measure(context: Context) -> Outcome:
    count = measure_all(context.user.organisation_id, context.writing, context.progress)
    return Outcome(MEASURED(count=count), reverse("hazards:list"))


MEASURE = declare(
    Kind(
        name="proximity",
        title=phrase("jobs.proximity", "Measure ground hazards"),
        action=Action.ADMINISTER,
        long_above=100_000,
        limit=10_000_000,
        unit=phrase("jobs.positions", "positions"),
        run=measure,
    )
)


def start_measuring(user: User) -> Job:
    size = sum(rows.count() for rows in placed_rows(user.organisation_id))
    # Always a new job: one that is running has passed some rows already.
    return submit(MEASURE, user, {"change": uuid.uuid4().hex}, max(size, 1))


def store_draft(user: User, kind: str, name: str, reading: Reading) -> HazardLayer:
    layer = HazardLayer(
        organisation_id=user.organisation_id,
        kind=kind,
        name=name,
        projection=reading.projection,
        attributes=reading.attributes,
        columns=suggest_columns(kind, reading.attributes),
        left_out=reading.left_out,
        size=len(reading.shapes),
        uploader_name=str(user),
    )
    features = [
        HazardFeature(
            layer=layer,
            number=number,
            attributes=attributes,
            shape=shapely.to_wkb(shape),
            length_km=round(length_m(shape) / 1000, 3) if kind == FAULTS else None,
            **dict(zip(("west", "south", "east", "north"), shape.bounds, strict=True)),
        )
        for attributes, shape, number in reading.shapes
    ]
    with transaction.atomic():
        layer.save()
        HazardFeature.objects.bulk_create(features, batch_size=500)
    return layer


@transaction.atomic
def load(
    user: User, layer: HazardLayer, columns: dict[str, str], replaced: HazardLayer | None = None
) -> None:
    """For a layer already in use only the name and columns change, and no distance depends on them."""
    this = HazardLayer.objects.filter(pk=layer.pk)
    this.update(name=layer.name, columns=columns)
    if this.filter(loaded_at=None).update(loaded_at=timezone.now()):
        if replaced:
            replaced.delete()
        _changed(user, layer.kind)


@transaction.atomic
def remove(user: User, layer: HazardLayer) -> None:
    locked = HazardLayer.objects.select_for_update().filter(pk=layer.pk).first()
    if locked:
        locked.delete()
        if locked.loaded_at:
            _changed(user, layer.kind)


def _changed(user: User, kind: str) -> None:
    forget(user.organisation_id, kind)
    start_measuring(user)
