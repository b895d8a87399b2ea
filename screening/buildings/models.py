import uuid

from django.db import models
from django.urls import reverse

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation


class CampusQuerySet(OwnedQuerySet["Campus"]):
    pass


class Campus(models.Model):
    """Buildings that belong together, such as a school's. Names repeat across districts."""

    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="campuses")
    name = models.TextField()
    province = models.CharField(max_length=2, blank=True)
    district = models.CharField(max_length=4, blank=True)

    objects = CampusQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "name", "province", "district"], name="campus_unique_in_district"
            )
        ]

    def __str__(self) -> str:
        return self.name


class BuildingQuerySet(OwnedQuerySet["Building"]):
    pass


class Building(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="buildings")
    reference = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    # The rest is copied from the current survey (see surveys.current), so that lists and maps read one table.
    survey = models.ForeignKey("surveys.Survey", models.SET_NULL, null=True, related_name="+")
    result = models.ForeignKey("surveys.Result", models.SET_NULL, null=True, related_name="+")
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
        ]

    def __str__(self) -> str:
        return self.name or self.reference

    def get_absolute_url(self) -> str:
        return reverse("buildings:detail", args=[self.uid])
