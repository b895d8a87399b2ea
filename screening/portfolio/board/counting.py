"""The board's figures, in a few aggregate queries, each with the address of its list."""

from collections import Counter, defaultdict
from datetime import date
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.db.models import Count, F, Max, Min, Q
from django.db.models.functions import TruncDate
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from codes.thailand.places import DISTRICTS
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.filters import NOT_GIVEN
from screening.buildings.models import Inspection, Response
from screening.core.templatetags.display import as_fact
from screening.fieldwork.models import Case, Volunteer

NOTICES = ("red", "yellow", "green")


class Figure(NamedTuple):
    name: str  # unique on the page, so that its link gets the focus back after a refresh
    value: int
    href: str

    @property
    def text(self) -> str:
        return f"{self.value:,}"


def district_name(code: str) -> str:
    return as_fact(code, "district") if code in DISTRICTS else _("District unknown")


def worst_first(districts: dict[str, Counter[str]]) -> list[str]:
    columns = ("collapse", "red", "yellow", "waiting", "green")
    return sorted(districts, key=lambda code: ([-districts[code][each] for each in columns], code))


def _positions(path: str = "") -> list[Any]:
    """How many rows have a position, then their south, west, north and east."""
    edges = [edge(f"{path}{axis}") for edge in (Min, Max) for axis in ("latitude", "longitude")]
    return [Count(f"{path}latitude"), *edges]


class Board:
    def __init__(self, response: Response, reader: User) -> None:
        self.response, self.as_of = response, timezone.now()
        self._inspections = Inspection.objects.shown().filter(response=response)
        self._notices_url = reverse("notices:list")
        # The queue shows callers' details, so other readers get its figures without links.
        self._responds = may(reader, Action.RESPOND)
        self._queue_url = reverse("calls:queue", args=[response.uid])
        self._districts: dict[str, Counter[str]] = defaultdict(Counter)
        self._days: dict[date, Counter[str]] = defaultdict(Counter)
        self._corners: list[tuple[float, ...]] = []
        self.unplaced = 0
        self._count_notices()
        self._count_waiting()

    def _count_notices(self) -> None:
        standing = self._inspections.filter(stands=True)
        groups = standing.values_list("building__district", "notice", TruncDate("inspected_at"))
        for district, notice, day, count, *positions in groups.annotate(
            Count("pk"), *_positions("building__")
        ):
            self._districts[district][notice] += count
            self._days[day][notice] += count
            self._place(count, *positions)

    def _count_waiting(self) -> None:
        groups = Case.objects.waiting().filter(response=self.response).values_list("district")
        for district, waiting, collapse, assigned, *positions in groups.annotate(
            waiting=Count("pk"),
            collapse=Count("pk", filter=Q(collapse_reported=True)),
            assigned=Count("inspector"),
            **{f"position{place}": each for place, each in enumerate(_positions())},
        ):
            self._districts[district].update(
                waiting=waiting, collapse=collapse, unassigned=waiting - assigned
            )
            self._place(waiting, *positions)

    def _place(self, count: int, placed: int, *corners: float) -> None:
        self.unplaced += count - placed
        if placed:
            self._corners.append(corners)

    def totals(self) -> dict[str, Figure]:
        counts = sum(self._districts.values(), Counter())
        is_due = Q(building__inspection=F("pk"), building__reinspect_by__lte=timezone.localdate())
        stricter = Q(building__notice="red") | Q(building__notice="yellow", notice="green")
        to_do = self._inspections.aggregate(
            disputes=Count("pk", filter=Q(disputed=True)),
            due=Count("pk", filter=is_due),
            stricter=Count("pk", filter=Q(stands=True) & ~Q(notice="red") & stricter),
        )
        joining = Volunteer.objects.waiting().filter(response=self.response).count()
        volunteers_url = reverse("responses:volunteers", args=[self.response.uid]) if self._responds else ""
        return {
            **{notice: self._posted(counts, notice) for notice in NOTICES},
            **{state: self._waiting(counts, state) for state in ("waiting", "collapse", "unassigned")},
            "disputed": Figure("disputed", to_do["disputes"], self._list_url(disputed=1)),
            "due": Figure("due", to_do["due"], self._list_url(due=1)),
            "stricter": Figure("stricter", to_do["stricter"], f"{reverse('maps:map')}?layer_notices=on"),
            "joining": Figure("joining", joining, volunteers_url),
        }

    def districts(self) -> list[tuple[str, list[Figure]]]:
        rows = []
        for code in worst_first(self._districts):
            counts, district = self._districts[code], code or NOT_GIVEN
            posted = [self._posted(counts, notice, district=district) for notice in NOTICES]
            waiting = [self._waiting(counts, state, district=district) for state in ("waiting", "collapse")]
            rows.append((district_name(code), posted + waiting))
        return rows

    def days(self) -> list[tuple[date, list[Figure]]]:
        """A building is under the day of its standing notice, so the days add up to the totals."""
        return [
            (day, [self._posted(self._days[day], notice, day=day) for notice in NOTICES])
            for day in sorted(self._days, reverse=True)
        ]

    def place(self) -> dict[str, Any]:
        """What the map opens on."""
        extent = []
        if self._corners:
            south, west, north, east = zip(*self._corners, strict=True)
            extent = [(min(south), min(west)), (max(north), max(east))]
        return {"districts": [code for code in self._districts if code in DISTRICTS], "corners": extent}

    def _posted(self, counts: Counter[str], notice: str, **where: Any) -> Figure:
        return _figure(counts, notice, self._list_url(standing=1, notice=notice, **where), where)

    def _waiting(self, counts: Counter[str], state: str, **where: Any) -> Figure:
        href = f"{self._queue_url}?{urlencode({'state': state, **where})}" if self._responds else ""
        return _figure(counts, state, href, where)

    def _list_url(self, **filters: Any) -> str:
        return f"{self._notices_url}?{urlencode({'response': self.response.uid, **filters})}"


def _figure(counts: Counter[str], column: str, href: str, where: dict[str, Any]) -> Figure:
    return Figure("-".join(map(str, (column, *where.values()))), counts[column], href)
