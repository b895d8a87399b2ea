"""How far the surveys have got."""

from typing import Any, NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.thailand.places import DISTRICTS, PROVINCES
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Campus, Source, State
from screening.buildings.totals import Totals
from screening.core.language import current_language
from screening.portfolio.dashboard.charts import Chart, Narrowing, bar_row
from screening.portfolio.dashboard.pages import PAGE_SIZE, filtered_page, page_number


class Grouping(NamedTuple):
    dimension: str
    title: str | Promise
    subject: str | Promise


class Group(NamedTuple):
    label: str
    detail: str
    narrowing: Narrowing


GROUPINGS = {
    "district": Grouping("district", _("Progress by district"), _("District")),
    "campus": Grouping("campus", _("Progress by campus"), _("Campus")),
    "surveyor": Grouping("surveyor_name", _("Progress by surveyor"), _("Surveyor")),
}


def progress_chart(filters: BuildingFilter, name: str, offset: int, limit: int) -> Chart:
    """The largest groups first."""
    dimension, title, subject = GROUPINGS[name]
    totals = filters.figures().largest(dimension, offset, limit + 1)
    keys = list(totals)[:limit]
    desk = {"source": filters.chosen.get("source", Source.DESK)}
    rows = [
        bar_row(filters, group.label, group.narrowing, _counts(totals[key], desk), group.detail)
        for key, group in _groups(name, keys).items()
    ]
    heads = [
        ("approved", gettext("Approved")),
        ("submitted", gettext("To review")),
        ("rest", gettext("To survey")),
    ]
    return Chart(str(title), str(subject), heads, rows, len(totals) > limit)


def _counts(totals: Totals, desk: Narrowing) -> list[tuple[str, int, Narrowing]]:
    rest = totals.buildings - totals.surveyed
    return [
        ("approved", totals.approved, {"status": State.APPROVED}),
        ("submitted", totals.submitted, {"status": State.SUBMITTED}),
        # Surveys sent back and visits that ended are among the rest, and no filter joins them to these.
        ("rest", rest, desk if rest == totals.desk else None),
    ]


def _groups(name: str, keys: list[Any]) -> dict[Any, Group]:
    if name == "campus":
        campuses = Campus.objects.in_bulk(keys)
        return {
            key: Group(campus.name, _district(campus.district).label, {"campus": campus.uid})
            for key in keys
            if (campus := campuses.get(key))
        }
    if name == "district":
        return {key: _district(key) for key in keys}
    return {key: Group(key or gettext("No surveyor named"), "", None) for key in keys}


def _district(code: str) -> Group:
    if not (district := DISTRICTS.get(code)):
        return Group(gettext("No district given"), "", None)
    language = current_language()
    province = PROVINCES[district.province_code]
    return Group(district.name(language), province.name(language), {"district": code})


@requires(Action.READ)
@filtered_page("portfolio/dashboard/progress.html")
def progress_list(request: SignedInRequest, filters: BuildingFilter, name: str) -> dict[str, Any]:
    number = page_number(request)
    return {
        "number": number,
        "chart": progress_chart(filters, name, (number - 1) * PAGE_SIZE, PAGE_SIZE),
        "groupings": [(f"dashboard:progress_{key}", each, key == name) for key, each in GROUPINGS.items()],
    }
