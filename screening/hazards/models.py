import uuid
from typing import Any, Self

import shapely
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from codes.ground.geometry.attributes import FAULTS, ZONES, read_figures
from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation

KINDS = {FAULTS: _("Fault traces"), ZONES: _("Landslide zones")}


class HazardLayerQuerySet(OwnedQuerySet["HazardLayer"]):
    def in_use(self) -> Self:
        return self.filter(loaded_at__isnull=False)


class HazardLayer(models.Model):
    """One file of traces or zones. It is a draft, which counts for nothing, until it is loaded."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=KINDS)
    name = models.TextField()
    projection = models.CharField(max_length=10)  # of the file: features are stored in WGS 84
    attributes = models.JSONField(default=list)
    columns = models.JSONField(default=dict)  # for each figure, the attribute that holds it
    left_out = models.JSONField(default=list)  # messages naming what the file held besides
    size = models.IntegerField()
    uploaded_at = models.DateTimeField(auto_now_add=True)
    uploader_name = models.TextField()
    loaded_at = models.DateTimeField(null=True)

    objects = HazardLayerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("hazards:layer", args=[self.uid])


class HazardFeatureQuerySet(OwnedQuerySet["HazardFeature"]):
    organisation_path = "layer__organisation"

    def within(self, area: tuple[float, float, float, float]) -> Self:
        """Those whose own box touches this one."""
        west, south, east, north = area
        return self.filter(west__lte=east, east__gte=west, south__lte=north, north__gte=south)


class HazardFeature(models.Model):
    """A trace or a zone. It never changes."""

    layer = models.ForeignKey(HazardLayer, models.CASCADE, related_name="features")
    number = models.IntegerField()  # its place in the file, from 1
    attributes = models.JSONField()
    shape = models.BinaryField()  # WKB
    length_km = models.FloatField(null=True)
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()

    objects = HazardFeatureQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["layer", "west", "east", "south", "north"], name="feature_extent")]

    def __str__(self) -> str:
        return f"feature {self.number}"

    @property
    def geometry(self) -> shapely.Geometry:
        return shapely.from_wkb(bytes(self.shape))

    def figures(self, layer: HazardLayer) -> dict[str, Any]:
        """Unknown figures are absent. Unless the file gives a length, it is that of the trace."""
        own: dict[str, Any] = {"name": f"{layer.name} #{self.number}"}
        if self.length_km:
            own["length_km"] = self.length_km
        return own | read_figures(self.attributes, layer.columns)[0]
