import uuid
from functools import cached_property
from typing import Any, Self

import orjson
import zstandard
from django.db import models
from django.db.models import Case, Count, Exists, F, Max, OuterRef, Q, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.urls import reverse

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation
from screening.buildings.search import fold
from screening.core.models import Immutable
from screening.hazards.mixin import GroundHazardMixin

SITE_KEYS = ("province", "district", "soil", "ss", "s1", "basin_zone")


class BridgeQuerySet(OwnedQuerySet["Bridge"]):
    def lock(self) -> list[int]:
        """Lock these bridges before writing their piers or results. Locking in order avoids deadlocks."""
        return list(self.select_for_update(no_key=True).order_by("pk").values_list("pk", flat=True))

    def summarise(self) -> None:
        """Copy what the piers' current results say onto each bridge, in one statement."""
        piers = Pier.objects.filter(bridge=OuterRef("pk"))
        current = piers.current()

        def of(rows: "PierQuerySet", figure: models.Aggregate) -> Subquery:
            return Subquery(rows.order_by().values("bridge").annotate(figure=figure).values("figure"))

        total, known = Coalesce(of(piers, Count("pk")), 0), Coalesce(of(current, Count("pk")), 0)
        self.update(
            pier_count=total + F("left_out_count"),
            pending_count=total + F("left_out_count") - known,
            worst_dcr=of(current, Max("result__dcr")),
            brittle=Exists(current.filter(result__brittle=True)),
            adequate=Case(
                When(Exists(current.filter(result__adequate=False)), then=Value(False)),
                When(left_out_count__gt=0, then=Value(None)),
                When(Exists(current) & ~Exists(piers.pending()), then=Value(True)),
                default=Value(None),
                output_field=models.BooleanField(),
            ),
        )


class Bridge(GroundHazardMixin):
    """Written only by `saving`."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="bridges")
    reference = models.TextField()
    name = models.TextField(blank=True)
    route = models.TextField(blank=True)
    province = models.CharField(max_length=2)
    district = models.CharField(max_length=4, blank=True)
    soil = models.CharField(max_length=1, blank=True)
    # These replace the district's hazard.
    ss = models.FloatField(null=True)
    s1 = models.FloatField(null=True)
    basin_zone = models.IntegerField(null=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    year_built = models.IntegerField(null=True)
    span_lengths_m = models.JSONField(default=list)
    importance = models.CharField(max_length=10)
    notes = models.TextField(blank=True)
    invented = models.BooleanField(default=False)
    search_text = models.TextField(blank=True)
    # Counts saves, so that a form opened before another's edit cannot undo it unseen.
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)

    # New piers whose imported rows were refused. Each counts as pending, so the bridge cannot look adequate.
    left_out = models.JSONField(default=list)
    left_out_count = models.PositiveIntegerField(default=0)

    # The rest comes from current results alone: see `summarise`.
    pier_count = models.PositiveIntegerField(default=0)
    pending_count = models.PositiveIntegerField(default=0)  # never run, stale, held, or not solved
    worst_dcr = models.FloatField(null=True)  # only a lower bound while any pier is pending
    adequate = models.BooleanField(null=True)  # False if any pier falls short; else None while any is pending
    brittle = models.BooleanField(default=False)

    objects = BridgeQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "reference"], name="bridge_reference_unique")
        ]
        indexes = [
            models.Index(fields=["organisation", "province", "district"], name="bridge_place"),
            models.Index(fields=["organisation", "worst_dcr"], name="bridge_dcr"),
        ]

    def __str__(self) -> str:
        return self.name or self.reference

    def get_absolute_url(self) -> str:
        return reverse("bridges:detail", args=[self.uid])

    def leave_out(self, names: list[str], piers: list[str]) -> None:
        """Remember those of `names` that are not among its `piers`."""
        present = set(map(fold, piers))
        self.left_out = list({fold(name): name for name in names if fold(name) not in present}.values())
        self.left_out_count = len(self.left_out)

    @property
    def site(self) -> dict[str, Any]:
        return {key: value for key in SITE_KEYS if (value := getattr(self, key)) not in (None, "")}


class PierQuerySet(OwnedQuerySet["Pier"]):
    organisation_path = "bridge__organisation"

    def current(self) -> Self:
        """The piers whose latest result was computed from their present inputs."""
        answered = self.filter(result__digest=F("digest"), result__dcr__isnull=False)
        return answered.filter(Q(held=False) | Q(result__adequate=False))

    def pending(self) -> Self:
        return self.filter(~Exists(Pier.objects.current().filter(pk=OuterRef("pk"))))

    def with_results(self) -> Self:
        """Without the working, which is large."""
        return self.select_related("result").defer("result__packed")


class Pier(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    bridge = models.ForeignKey(Bridge, models.CASCADE, related_name="piers")
    position = models.PositiveIntegerField()
    name = models.TextField()
    # Clean `pier-dcr` input, less the site and the importance, which are the bridge's.
    inputs = models.JSONField()
    digest = models.CharField(max_length=64)  # of `calculator_input`
    # The latest, which may be stale: show `current_result`.
    result = models.ForeignKey("PierResult", models.SET_NULL, null=True, related_name="+")
    # An import's row for it was refused, so its inputs may be out of date. A failure still counts.
    held = models.BooleanField(default=False)

    objects = PierQuerySet.as_manager()

    class Meta:
        ordering = ["bridge_id", "position"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("bridges:pier", args=[self.uid])

    @property
    def calculator_input(self) -> dict[str, Any]:
        return {**self.inputs, "site": self.bridge.site, "importance": self.bridge.importance}

    @property
    def state(self) -> str:
        """One of not_run, stale, unsolved, held and current."""
        if self.result is None:
            return "not_run"
        if self.result.digest != self.digest:
            return "stale"
        if self.result.dcr is None:
            return "unsolved"
        return "held" if self.held and self.result.adequate else "current"

    @property
    def current_result(self) -> "PierResult | None":
        return self.result if self.state == "current" else None


class PierResult(Immutable):
    """What `pier-dcr` said of one input. The ratios are null if it could not be solved."""

    pier = models.ForeignKey(Pier, models.CASCADE, related_name="results")
    digest = models.CharField(max_length=64)  # of the input
    dcr = models.FloatField(null=True)
    dcr_axial = models.FloatField(null=True)
    dcr_flexure = models.FloatField(null=True)  # also null if the axial load alone crushes the pier
    dcr_shear = models.FloatField(null=True)
    governing = models.CharField(max_length=10, blank=True)
    adequate = models.BooleanField(null=True)
    brittle = models.BooleanField(default=False)
    # The input and the output as JSON, compressed with Zstandard.
    packed = models.BinaryField()
    author_name = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"result {self.pk}"

    @classmethod
    def of(cls, pier: Pier, output: dict[str, Any], author_name: str) -> Self:
        whole = orjson.dumps({"input": pier.calculator_input, "output": output}, option=orjson.OPT_SORT_KEYS)
        return cls(
            pier_id=pier.pk,
            digest=pier.digest,
            **{key: output.get(key) for key in ("dcr", "dcr_axial", "dcr_flexure", "dcr_shear", "adequate")},
            governing=output.get("governing", ""),
            brittle=output.get("shear_critical", False),
            packed=zstandard.compress(whole, level=1),
            author_name=author_name,
        )

    @cached_property
    def _unpacked(self) -> dict[str, dict[str, Any]]:
        return orjson.loads(zstandard.decompress(self.packed))

    @property
    def input(self) -> dict[str, Any]:
        return self._unpacked["input"]

    @property
    def output(self) -> dict[str, Any]:
        """The calculator's output, with untranslated messages; {"errors": ...} if it was not solved."""
        return self._unpacked["output"]


class BridgePhotoQuerySet(OwnedQuerySet["BridgePhoto"]):
    organisation_path = "bridge__organisation"


class BridgePhoto(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    bridge = models.ForeignKey(Bridge, models.CASCADE, related_name="photos")
    caption = models.TextField(blank=True)
    # Both are upright JPEGs.
    image = models.FileField(max_length=200)
    thumbnail = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)  # of the stored image
    created_at = models.DateTimeField(auto_now_add=True)

    objects = BridgePhotoQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.uid)
