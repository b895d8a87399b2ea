"""Store a file as a draft, put it in use, and remove it."""

import shapely
from django.db import transaction
from django.utils import timezone

from codes.ground.geometry.attributes import FAULTS, suggest_columns
from codes.ground.geometry.files import Reading
from codes.ground.geometry.geodesics import length_m
from screening.accounts.models import User
from screening.hazards.jobs import start_measuring
from screening.hazards.models import Feature, Layer
from screening.hazards.remeasuring import forget


def store_draft(user: User, kind: str, name: str, reading: Reading) -> Layer:
    layer = Layer(
        organisation_id=user.organisation_id,
        kind=kind,
        name=name,
        projection=reading.projection,
        attributes=reading.attributes,
        columns=suggest_columns(kind, reading.attributes),
        size=len(reading.shapes),
        uploader_name=str(user),
    )
    features = [
        Feature(
            layer=layer,
            number=number,
            attributes=attributes,
            shape=shapely.to_wkb(shape),
            length_km=round(length_m(shape) / 1000, 3) if kind == FAULTS else None,
            **dict(zip(("west", "south", "east", "north"), shape.bounds, strict=True)),
        )
        for number, (attributes, shape) in enumerate(reading.shapes, start=1)
    ]
    with transaction.atomic():
        layer.save()
        Feature.objects.bulk_create(features, batch_size=500)
    return layer


@transaction.atomic
def load(user: User, layer: Layer, columns: dict[str, str], replaced: Layer | None = None) -> None:
    """For a layer already in use only the name and columns change, and no distance depends on them."""
    this = Layer.objects.filter(pk=layer.pk)
    this.update(name=layer.name, columns=columns)
    if this.filter(loaded_at=None).update(loaded_at=timezone.now()):
        if replaced:
            replaced.delete()
        _changed(user, layer.kind)


@transaction.atomic
def remove(user: User, layer: Layer) -> None:
    locked = Layer.objects.select_for_update().filter(pk=layer.pk).first()
    if locked:
        locked.delete()
        if locked.loaded_at:
            _changed(user, layer.kind)


def _changed(user: User, kind: str) -> None:
    forget(user.organisation_id, kind)
    start_measuring(user)
