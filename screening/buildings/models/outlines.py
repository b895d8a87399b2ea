"""An organisation's own borders of provinces and districts."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import OwnedQuerySet
from screening.accounts.models import Organisation


class OutlineLevel(models.TextChoices):
    PROVINCE = "province", _("Provinces")
    DISTRICT = "district", _("Districts")


class OutlineQuerySet(OwnedQuerySet["Outline"]):
    pass


class Outline(models.Model):
    """One place's border as an admin loaded it, simplified for drawing."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    level = models.CharField(max_length=10, choices=OutlineLevel)
    code = models.CharField(max_length=4)
    # A GeoJSON MultiPolygon's coordinates.
    polygons = models.JSONField()
    credit = models.CharField(max_length=100)
    loaded_at = models.DateTimeField(auto_now=True)

    objects = OutlineQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "code"], name="one_outline_a_place")]

    def __str__(self) -> str:
        return f"outline {self.code}"
