"""Jobs over the buildings that a filter of the list selects."""

from django.db.models import QuerySet
from django.http import QueryDict

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.models import User
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Building

BUILDINGS = phrase("jobs.buildings", "buildings", "อาคาร")
BAD_FILTER = phrase(
    "jobs.bad_filter",
    "The filter cannot be used ({fields}). Choose the buildings again on the list.",
    "ใช้ตัวกรองนี้ไม่ได้ ({fields}) โปรดเลือกอาคารจากหน้ารายการอีกครั้ง",
)


def valid_filter(query: str, user: User) -> BuildingFilter:
    filters = BuildingFilter(QueryDict(query), user)
    if not filters.is_valid():
        raise Refused.field("query", BAD_FILTER(fields=list(filters.errors)))
    return filters


def selected(query: str, user: User) -> QuerySet[Building]:
    return valid_filter(query, user).buildings().order_by("id")
