from django import template
from django.db.models import QuerySet

from screening.buildings.models import Building
from screening.curation.models import Removal
from screening.curation.overruling import lapsed_overrulings

register = template.Library()
register.simple_tag(lapsed_overrulings)


@register.simple_tag
def merges_into(building: Building) -> QuerySet[Removal]:
    return Removal.objects.filter(kept=building, undone_at=None).select_related("building").order_by("pk")
