import uuid
from typing import Self

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.db.models import Q
from django.urls import reverse

from screening.accounts.access import Action, OwnedQuerySet, Row
from screening.accounts.models import Organisation, User


class Intake(models.Model):
    """Rows that are written a few at a time, and appear or vanish together."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    shown = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"intake {self.pk}"


class HideableQuerySet(OwnedQuerySet[Row]):
    intake_path = "intake"

    def shown(self) -> Self:
        """The one place that hides rows: those of an import that is unfinished or undone."""
        hidden = Intake.objects.filter(shown=False)
        return self.filter(~Q(**{f"{self.intake_path}__in": hidden}))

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
    intake = models.ForeignKey(Intake, models.PROTECT, null=True, related_name="campuses")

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
    pass


class Building(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="buildings")
    reference = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    # Cleared by the first visit, so that undoing an import spares the building.
    intake = models.ForeignKey(Intake, models.PROTECT, null=True, related_name="buildings")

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
    # The row is a desk record of all of `campus`, not of one building.
    whole_campus = models.BooleanField(default=False, db_default=False)
    survey_priority = models.FloatField(default=0, db_default=0)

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
            models.Index(fields=["organisation", "survey_priority"], name="building_priority"),
        ]

    def __str__(self) -> str:
        return self.name or self.reference

    def get_absolute_url(self) -> str:
        return reverse("buildings:detail", args=[self.uid])
