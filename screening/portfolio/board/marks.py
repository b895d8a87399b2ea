"""The board's map: a layer of one response's notices and waiting cases."""

from collections.abc import Iterator
from functools import partial
from typing import Any
from uuid import UUID

from django.db.models import CharField
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from screening.buildings.models import Inspection, Response
from screening.core.area import Area
from screening.fieldwork.models import Case
from screening.portfolio.maps.grouping import Feature
from screening.portfolio.maps.layers.base import Mark, Popup, View
from screening.portfolio.maps.layers.features import features_of
from screening.portfolio.maps.layers.notices import GREEN, RED, YELLOW, Sign, SignLayer, popup_of

_HOURGLASS = "M4 2h16l-6 10 6 10H4l6-10z"
COLLAPSE = Sign("collapse", _("Waiting: collapse reported"), "#14202c", path=_HOURGLASS)
WAITING = Sign("waiting", _("Waiting for inspection"), "#ffffff", path=_HOURGLASS)
# Green comes last, so a group looks green only if all of it is.
LEGEND = (COLLAPSE, RED, YELLOW, WAITING, GREEN)
RANKS = {key.name: rank for rank, key in enumerate(LEGEND)}
_NAMING = ("name", "address", "reference", "block")
LAYER = SignLayer("board", _("Notices and the waiting"), LEGEND, "", lambda *_: (), lambda _: ())


def features_in(response: Response, view: View, link_cases: bool) -> list[Feature]:
    """A large group names only its reds and reported collapses, which keeps each refresh small."""
    features, _shapes_left_out = features_of(LAYER, _marks(response, view.area, link_cases), view)
    for group in (each["properties"] for each in features):
        if group.get("unlisted"):
            group["members"] = [each for each in group["members"] if RANKS[each["key"]] <= RANKS[RED.name]]
            group["unlisted"] = group["count"] - len(group["members"])
    return features


def _marks(response: Response, area: Area, link_cases: bool) -> Iterator[Mark]:
    """One for each building: a building that has a notice and waits again shows the worse of the two."""
    posted = Inspection.objects.shown().filter(
        response=response,
        stands=True,
        building__longitude__range=(area.west, area.east),
        building__latitude__range=(area.south, area.north),
    )
    columns = (f"building__{name}" for name in ("notice", "longitude", "latitude", "name", "reference"))
    # As text, since making thousands of UUIDs would take longer than the query.
    rows: Any = posted.values_list("building", "notice", Cast("building__uid", CharField()), *columns)
    marks = {}
    for building, notice, uid, present, longitude, latitude, name, reference in rows:
        # People act on an open board, so it shows a stricter notice that another response has posted.
        key = present if present and not response.closed_at and RANKS[present] < RANKS[notice] else notice
        marks[building] = Mark((longitude, latitude), key, partial(popup_of, uid, name, reference))
    waiting = Case.objects.waiting().filter(area.condition(), response=response)
    rows = waiting.values_list(
        "building", "collapse_reported", "longitude", "latitude", Cast("uid", CharField()), *_NAMING
    )
    for building, collapse, longitude, latitude, uid, *naming in rows:
        key = (COLLAPSE if collapse else WAITING).name
        if building not in marks or RANKS[key] < RANKS[marks[building].key]:
            marks.pop(building, None)
            yield Mark((longitude, latitude), key, partial(_case_popup, uid, naming, link_cases))
    yield from marks.values()


def _case_popup(uid: str, naming: list[str], linked: bool) -> Popup:
    case = Case(uid=UUID(uid), **dict(zip(_NAMING, naming, strict=True)))
    return Popup(case.title, url=case.get_absolute_url() if linked else "")
