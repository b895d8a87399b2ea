import io
import uuid
from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
import shapely
import zstandard
from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from codes.ground.geometry.attributes import FAULTS, ZONES, read_figures
from screening.accounts.access import Action, OwnedQuerySet, readable_organisations
from screening.accounts.models import Organisation, User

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


class ScenarioQuerySet(OwnedQuerySet["Scenario"]):
    def visible_to(self, user: User | AnonymousUser, action: Action = Action.OVERSEE) -> Self:
        """A national reader's run counts other organisations' buildings, so colleagues do not see it."""
        scenarios = super().visible_to(user, action).defer("grid").order_by("-pk")
        return scenarios if readable_organisations(user) is None else scenarios.filter(national=False)


class Scenario(models.Model):
    """One earthquake's estimated damage to an inventory, with its inputs. Once finished, it never changes."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    national = models.BooleanField(default=False)
    name = models.TextField()
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    shaking = models.JSONField()  # one key: "earthquake", "spectrum" or "grid"
    grid = models.BinaryField(null=True)  # a ShakeMap's, packed
    query = models.TextField(blank=True)  # the filter of buildings
    plan_uid = models.UUIDField(null=True)  # of the budget plan that it is compared with
    plan_name = models.TextField(blank=True)
    id_ranges = models.JSONField(default=list)  # each part's first and last building id
    results = models.JSONField(null=True)  # totals and short lists
    finished_at = models.DateTimeField(null=True)

    objects = ScenarioQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("scenarios:detail", args=[self.uid])

    def extensive_chances(self, building_ids: Iterable[int] | None = None) -> dict[int, float]:
        """The chance of extensive damage or worse, by building id, as the run found it. None asks for all.

        A building that is absent was not estimated, which does not mean undamaged.
        """
        wanted = None if building_ids is None else np.fromiter(building_ids, int)
        numbers = [
            number
            for number, (first, last) in enumerate(self.id_ranges)
            if wanted is None or ((wanted >= first) & (wanted <= last)).any()
        ]
        chances: dict[int, float] = {}
        for part in self.parts.filter(number__in=numbers).iterator(1):
            rows = part.arrays["buildings"]
            rows = rows[~np.isnan(rows["extensive"]) & (wanted is None or np.isin(rows["id"], wanted))]
            chances.update(zip(rows["id"].tolist(), rows["extensive"].tolist(), strict=True))
        return chances


class ScenarioPart(models.Model):
    """The results for one range of building ids, as arrays: a million rows would be too slow to write."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="parts")
    number = models.PositiveIntegerField()  # its place in `id_ranges`
    packed = models.BinaryField()  # NumPy's .npz, compressed with Zstandard

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scenario", "number"], name="scenario_part_once")]

    def __str__(self) -> str:
        return f"part {self.number}"

    @staticmethod
    def pack(arrays: Mapping[str, Any]) -> bytes:
        out = io.BytesIO()
        np.savez(out, **arrays)
        return zstandard.compress(out.getvalue(), level=1)

    @property
    def arrays(self) -> Mapping[str, Any]:
        return np.load(io.BytesIO(zstandard.decompress(self.packed)))
