"""The evening report as a PDF of what a person can read, and as a workbook of everything."""

import io
from collections.abc import Callable
from datetime import datetime
from functools import cache
from itertools import chain
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from codes.thailand.places import PROVINCES
from screening.buildings.map_frame import Frame
from screening.buildings.models import Notice, OutlineLevel
from screening.buildings.outlines import credits_for, outlines_for
from screening.core.language import current_language
from screening.core.pdf.printing import print_pdf
from screening.files.spreadsheets import write_book
from screening.portfolio.board.counting import NOTICES, district_name
from screening.portfolio.board.evening import COLUMNS, Evening, Posted
from screening.portfolio.board.marks import COLLAPSE, LEGEND, RANKS, WAITING
from screening.portfolio.maps.layers.base import Key

MOST_RED, MOST_YELLOW, MOST_ROWS = 300, 100, 40
WIDTH, HEIGHT, MARGIN, MARK = 660, 480, 16, 10  # as in portfolio/board/report_map.html
MOST_PROVINCES_BY_DISTRICT = 6


def as_pdf(evening: Evening) -> bytes:
    def first(rows: list[Any], most: int) -> dict[str, Any]:
        return {"rows": rows[:most], "count": len(rows), "more": len(rows[most:])}

    red, yellow = (
        [each for each in evening.posted if each.standing.notice == notice] for notice in NOTICES[:2]
    )
    changes = [each for each in evening.changes if timezone.localdate(each.at) == evening.day]
    context = {
        "evening": evening,
        "response": evening.response,
        "language": current_language(),
        "totals": {column: evening.totals[column] for column in COLUMNS},
        "red": first(red, MOST_RED),
        "yellow": first(yellow, MOST_YELLOW),
        "changes": first(changes, MOST_ROWS),
        "waiting": first(evening.waiting, MOST_ROWS),
        "due": first(evening.due, MOST_ROWS),
        "map": _map(evening),
    }
    return print_pdf(render_to_string("portfolio/board/report.html", context), {})


def _map(evening: Evening) -> dict[str, Any] | None:
    """Of marks that would print on one another, only the worst is drawn."""
    keyed: list[tuple[Any, str]] = [
        *((each.building, each.standing.notice) for each in evening.posted),
        *((case, (COLLAPSE if case.collapse_reported else WAITING).name) for case in evening.waiting),
    ]
    placed = [((each.longitude, each.latitude), key) for each, key in keyed if each.latitude is not None]
    if not placed:
        return None
    owner = evening.response.organisation_id
    provinces = {each.district[:2] for each, _key in keyed} & PROVINCES.keys()
    levels: list[tuple[str, str]] = [(OutlineLevel.DISTRICT, code) for code in sorted(provinces)]
    if not 0 < len(levels) <= MOST_PROVINCES_BY_DISTRICT:
        levels = [(OutlineLevel.PROVINCE, "")]
    outlines = {code: rings for level in levels for code, rings in outlines_for(owner, *level).items()}
    held = (outlines.get(code, ()) for code in {each.district for each, _key in keyed})
    frame = Frame(chain((position for position, _key in placed), *chain(*held)), WIDTH, HEIGHT, MARGIN)
    cells: dict[tuple[float, float], tuple[str, Key]] = {}
    for position, key in sorted(placed, key=lambda each: RANKS[each[1]]):
        x, y = frame.project(*position)
        cells.setdefault((x // MARK, y // MARK), (frame.point(*position), LEGEND[RANKS[key]]))
    return {
        "borders": [path for rings in outlines.values() if (path := frame.path(rings))],
        "marks": list(reversed(cells.values())),
        "legend": LEGEND,
        "unplaced": len(keyed) - len(placed),
        "credits": sorted({credit for level in levels for credit in credits_for(owner, *level)}),
        **frame.scale_bar(),
    }


def as_xlsx(evening: Evening) -> bytes:
    district = cache(district_name)
    notices = {notice: str(Notice(notice).label) for notice in NOTICES}
    yes = _("Yes")
    about = [_("Reference"), _("Name"), _("District")]

    def named(each: Posted) -> list[Any]:
        return [each.building.reference, each.building.name, district(each.building.district)]

    def posted(each: Posted) -> list[Any]:
        standing, building = each.standing, each.building
        return [
            *named(each),
            notices[standing.notice],
            standing.restrictions,
            _moment(standing.posted[0].inspected_at),
            str(standing.reinspect_by or ""),
            yes if standing.disputed else "",
            building.latitude,
            building.longitude,
        ]

    position = [_("Latitude"), _("Longitude")]
    of_posted = [
        *about,
        _("Notice"),
        _("Restrictions"),
        _("Inspected on"),
        _("Reinspect by"),
        _("Disputed"),
        *position,
    ]
    periods = (str(evening.day), _("So far"))
    of_districts = [
        _("District"),
        *(f"{period}: {notice}" for period in periods for notice in notices.values()),
        f"{WAITING.label} ({_moment(evening.made_at)})",
        str(COLLAPSE.label),
    ]
    counts = [*evening.districts(), (_("All"), [evening.totals[column] for column in COLUMNS])]
    changes = (
        [*named(each.posted), _moment(each.at), notices[each.before], notices[each.after]]
        for each in evening.changes
    )
    of_waiting = [
        _("Name"),
        _("Address"),
        _("District"),
        _("Collapse reported"),
        _("Waiting since"),
        _("Assigned"),
        *position,
    ]
    waiting = (
        [
            case.title,
            case.address,
            district(case.district),
            yes if case.collapse_reported else "",
            _moment(case.waiting_since),
            yes if case.inspector_id else "",
            case.latitude,
            case.longitude,
        ]
        for case in evening.waiting
    )
    stamp = [evening.response.name, evening.response.authority, str(evening.day), _moment(evening.made_at)]
    out = io.BytesIO()
    write_book(
        out,
        [
            (_("By district"), of_districts, ([name, *cells] for name, cells in counts)),
            (_("Buildings"), of_posted, map(posted, evening.posted)),
            (
                _("Changes of notice"),
                [*about, _("Inspected on"), _("Earlier notice"), _("New notice")],
                changes,
            ),
            (str(WAITING.label), of_waiting, waiting),
            (_("Reinspections due"), of_posted, map(posted, evening.due)),
            (
                _("Response"),
                [_("Response"), _("Authority named on the notices"), _("Day")],
                [[evening.response.name, evening.response.authority, str(evening.day)]],
            ),
            (_("Evening report"), [_("Response"), _("Issued by"), _("Day"), _("Made at")], [stamp]),
        ],
    )
    return out.getvalue()


def _moment(moment: datetime | None) -> str:
    """In a form that sorts."""
    return f"{timezone.localtime(moment):%Y-%m-%d %H:%M}" if moment else ""


FORMATS: dict[str, tuple[str, Callable[[Evening], bytes]]] = {
    "pdf": ("application/pdf", as_pdf),
    "xlsx": ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", as_xlsx),
}
