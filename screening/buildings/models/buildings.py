"""Buildings and campuses."""

import uuid
from typing import Any, Self

from django.contrib.auth.models import AnonymousUser
from django.db import models, transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, OwnedQuerySet, Row, may
from screening.accounts.models import Organisation, User
from screening.buildings.orders import BY_DATE, BY_FIGURE, BY_NAME, BY_RISK
from screening.hazards.mixin import GroundHazardMixin
from screening.hazards.remeasuring import measure_new

METHOD_LEVELS = ("level_fema", "level_dpt", "level_nrc", "level_ncree", "level_tohoku", "level_ruggieri")
# With these in an order's index, the rows that a filter on them passes over need not be read.
SKIPPED_BY = ("organisation", "risk_level", "detailed_evaluation")


class LeftOut(models.TextChoices):
    """Why a record is in no total."""

    DEMOLISHED = "demolished", _("Demolished")
    CAMPUS = "campus", _("Counted with its campus's buildings")


class ImportBatchQuerySet(models.QuerySet["ImportBatch"]):
    def update(self, **values: Any) -> int:
        """Rows written in bulk never pass `save`, so they are measured when they appear."""
        owners = set(self.values_list("organisation", flat=True)) if values.get("shown") else set()
        changed = super().update(**values)

        def measure() -> None:
            for organisation in owners:
                measure_new(organisation)

        if owners:
            transaction.on_commit(measure, robust=True)
        return changed


class ImportBatch(models.Model):
    """Rows that are written a few at a time, and appear or vanish together."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    shown = models.BooleanField(default=False)

    objects = ImportBatchQuerySet.as_manager()

    def __str__(self) -> str:
        return f"import batch {self.pk}"


class HideableQuerySet(OwnedQuerySet[Row]):
    import_batch_path = "import_batch"

    def shown(self) -> Self:
        """The one place that hides rows: those of an import that is unfinished or undone."""
        hidden = ImportBatch.objects.filter(shown=False)
        return self.filter(~Q(**{f"{self.import_batch_path}__in": hidden}))

    def visible_to(self, user: User | AnonymousUser, action: Action = Action.READ) -> Self:
        return super().visible_to(user, action).shown()


class CampusQuerySet(HideableQuerySet["Campus"]):
    pass


class Campus(models.Model):
    """Buildings that belong together, such as a school's. Names repeat across districts."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="campuses")
    name = models.TextField()
    province = models.CharField(max_length=2, blank=True)
    district = models.CharField(max_length=4, blank=True)
    import_batch = models.ForeignKey(ImportBatch, models.PROTECT, null=True, related_name="campuses")

    objects = CampusQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "name", "province", "district"], name="campus_unique_in_district"
            )
        ]

    def __str__(self) -> str:
        return self.name


class BuildingQuerySet(HideableQuerySet["Building"]):
    def published(self) -> Self:
        """Every building of a finished import, including deleted and merged ones."""
        return super().shown()

    def shown(self) -> Self:
        return self.published().filter(deleted_at=None, merged_into=None)

    def owned_by(self, user: User | AnonymousUser) -> Self:
        """Those of the user's own organisation, deleted and merged ones too."""
        if not isinstance(user, User) or not may(user, Action.READ):
            return self.none()
        return self.published().filter(organisation=user.organisation_id)


class Building(GroundHazardMixin):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="buildings")
    reference = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    # Cleared by the first visit, so that undoing an import spares the building.
    import_batch = models.ForeignKey(ImportBatch, models.PROTECT, null=True, related_name="buildings")
    deleted_at = models.DateTimeField(null=True)
    merged_into = models.ForeignKey("self", models.SET_NULL, null=True, db_index=False, related_name="merged")

    # The rest is the summary, which only `buildings.summaries` writes. Lists and maps read nothing else.
    schema = models.PositiveSmallIntegerField(default=0)  # of the rules that wrote it
    left_out = models.CharField(max_length=10, blank=True, default="", choices=LeftOut)
    damage_state = models.CharField(max_length=10, blank=True, default="")
    # The inspection whose notice stands.
    inspection = models.ForeignKey(
        "buildings.Inspection", models.SET_NULL, null=True, db_index=False, related_name="+"
    )
    notice = models.CharField(max_length=6, blank=True, default="", db_default="")
    notice_disputed = models.BooleanField(default=False, db_default=False)  # an officer must decide
    reinspect_by = models.DateField(null=True)
    overruling = models.ForeignKey(
        "buildings.Overruling", models.SET_NULL, null=True, db_index=False, related_name="+"
    )
    overruled_level = models.CharField(max_length=10, blank=True, default="")
    second_look = models.BooleanField(default=False)  # facts that score have changed since the overruling
    survey = models.ForeignKey("buildings.Survey", models.SET_NULL, null=True, related_name="+")
    result = models.ForeignKey("buildings.Result", models.SET_NULL, null=True, related_name="+")
    campus = models.ForeignKey(Campus, models.SET_NULL, null=True, related_name="buildings")
    name = models.TextField(blank=True)
    search_text = models.TextField(blank=True)
    province = models.CharField(max_length=2, blank=True)
    district = models.CharField(max_length=4, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    use = models.CharField(max_length=20, blank=True)
    building_type = models.CharField(max_length=3, blank=True)
    storeys = models.IntegerField(null=True)
    year_built = models.IntegerField(null=True)
    occupants = models.IntegerField(null=True)
    source = models.CharField(max_length=10, blank=True)
    state = models.CharField(max_length=10, blank=True)
    # How the last visit ended, if it brought no survey and none has been made since.
    outcome = models.CharField(max_length=10, blank=True, default="", db_default="")
    surveyed_on = models.DateField(null=True)
    risk_level = models.CharField(max_length=10, default="unknown")
    detailed_evaluation = models.BooleanField(null=True)
    # The row is a desk record of all of `campus`, not of one building.
    whole_campus = models.BooleanField(default=False, db_default=False)
    computed_level = models.CharField(max_length=10, default="unknown")
    level_fema = models.CharField(max_length=10, blank=True, default="")
    level_dpt = models.CharField(max_length=10, blank=True, default="")
    level_nrc = models.CharField(max_length=10, blank=True, default="")
    level_ncree = models.CharField(max_length=10, blank=True, default="")
    level_tohoku = models.CharField(max_length=10, blank=True, default="")
    level_ruggieri = models.CharField(max_length=10, blank=True, default="")
    hazard = models.CharField(max_length=20, blank=True, default="")  # see buildings.bands
    regulation_gap = models.CharField(max_length=3, blank=True, default="")
    surveyor_name = models.TextField(blank=True, default="")
    # Estimates while `risk_level` is unknown. Null with no site, or after severe damage.
    collapse_50y = models.FloatField(null=True)
    deaths_50y = models.FloatField(null=True)
    loss_baht_year = models.FloatField(null=True)
    people = models.FloatField(null=True)  # estimated while `occupants` is unknown
    leads = models.BooleanField(default=False)  # high for a reason that those figures do not show
    # What a scenario or a budget needs of the undamaged building, without unpacking its result.
    soil = models.CharField(max_length=1, blank=True, default="", db_default="")
    in_basin = models.BooleanField(default=False, db_default=False)
    replacement_baht = models.FloatField(null=True)
    collapse_share = models.FloatField(null=True)
    ds1_period_s = models.FloatField(null=True)
    ds1_median_g = models.FloatField(null=True)
    ds2_period_s = models.FloatField(null=True)
    ds2_median_g = models.FloatField(null=True)
    ds3_period_s = models.FloatField(null=True)
    ds3_median_g = models.FloatField(null=True)
    ds4_period_s = models.FloatField(null=True)
    ds4_median_g = models.FloatField(null=True)

    objects = BuildingQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "reference"], name="reference_unique_in_organisation"
            )
        ]
        indexes = [
            models.Index(fields=["organisation", "province", "district"]),
            models.Index(fields=["organisation", "latitude", "longitude"], name="building_position"),
            models.Index(*BY_RISK, *SKIPPED_BY, name="building_by_risk"),
            *(
                models.Index(*order, *SKIPPED_BY, name=f"building_by_{name}")
                for name, order in BY_FIGURE.items()
            ),
            models.Index(*BY_DATE, name="building_by_date"),
            models.Index(*BY_NAME, name="building_by_name"),
            # Partial, or SQLite would take them for a quick way to the rows that have none.
            models.Index(
                fields=["merged_into"], condition=Q(merged_into__isnull=False), name="building_merged"
            ),
            models.Index(fields=["overruling"], condition=Q(overruling__isnull=False), name="building_ruled"),
            models.Index(
                fields=["inspection"], condition=Q(inspection__isnull=False), name="building_inspected"
            ),
            models.Index(fields=["left_out"], condition=Q(left_out__gt=""), name="building_left_out"),
            models.Index(fields=["notice"], condition=Q(notice__gt=""), name="building_posted"),
        ]

    def __str__(self) -> str:
        return self.name or self.reference

    def get_absolute_url(self) -> str:
        return reverse("buildings:detail", args=[self.uid])


class Attached(models.Model):
    """A row with a `building`, which follows that building into a merge. See `buildings.attachments`."""

    # The merged duplicate that it came from, and returns to if the merge is undone.
    made_for = models.ForeignKey(Building, models.SET_NULL, null=True, editable=False, related_name="+")

    class Meta:
        abstract = True

    @classmethod
    def move(cls, rows: models.QuerySet[Any], building: Building) -> None:
        rows.update(building=building)

    @classmethod
    def settle(cls, building: Building) -> None:
        """Called after rows have come or gone, for a model that marks one row as the building's latest."""
