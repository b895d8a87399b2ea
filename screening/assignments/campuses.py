"""What has been done at a campus."""

from collections.abc import Iterable

from django.db.models import QuerySet

from screening.buildings.models import Building, Campus
from screening.surveys.models import Source, Survey


def visits_to(campuses: Iterable[Campus] | QuerySet[Campus]) -> QuerySet[Survey]:
    """Visits to their buildings, and to their whole-campus records, oldest first."""
    buildings = Building.objects.shown().filter(campus__in=campuses)
    return Survey.objects.filter(source=Source.FIELD, building__in=buildings).order_by("surveyed_on", "id")
