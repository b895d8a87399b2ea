"""What an area report is about, and who and what stand behind its figures."""

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from screening.buildings.filters import NOT_GIVEN, BuildingFilter
from screening.buildings.models import Review, State

PLACES = ("campus", "district", "province")
NAMED_IN_STAMP = 3


def describe(filters: BuildingFilter) -> tuple[str, list[str]]:
    """The place's name, and each other filter in words."""
    applied = dict(zip(filters.chosen, filters.applied(), strict=True))
    places = [
        applied.pop(name)["value"] for name in PLACES if filters.chosen.get(name, NOT_GIVEN) != NOT_GIVEN
    ]
    others = [f"{each['label']}: {each['value']}" for each in applied.values()]
    return ", ".join(places) or (_("Selected buildings") if others else _("All buildings")), others


def editions(filters: BuildingFilter) -> list[str]:
    """Of the tables that scored the buildings."""
    scored = filters.buildings().exclude(result=None)
    return sorted(scored.values_list("result__edition", flat=True).distinct())


def reviewers(filters: BuildingFilter) -> list[str]:
    """Whoever gave the approvals that still hold."""
    revisions = filters.buildings().filter(state=State.APPROVED).values("result__revision")
    later = Review.objects.filter(revision=OuterRef("revision"), pk__gt=OuterRef("pk"))
    approvals = Review.objects.filter(~Exists(later), revision__in=revisions, decision=State.APPROVED)
    return sorted(approvals.order_by().values_list("reviewer_name", flat=True).distinct())


def in_short(names: list[str], most: int = NAMED_IN_STAMP) -> str:
    named = ", ".join(names[:most])
    if len(names) <= most:
        return named
    return _("%(names)s and %(count)s more") % {"names": named, "count": f"{len(names) - most:,}"}
