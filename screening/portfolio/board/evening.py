"""What the evening report says. Each building's inspections are replayed up to the end of the day."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from django.utils import timezone

from screening.buildings.inspections.notices import Posting, Standing, standing_of
from screening.buildings.inspections.standing import postings_of
from screening.buildings.models import Building, Response
from screening.fieldwork.models import Case
from screening.portfolio.board.counting import NOTICES, district_name, worst_first

# Of the table by district: buildings inspected on the day, all so far, and the waiting.
COLUMNS = (*(f"day_{notice}" for notice in NOTICES), *NOTICES, "waiting", "collapse")


class Posted(NamedTuple):
    building: Any  # a row of its reference, name, district and position
    standing: Standing

    @property
    def title(self) -> str:
        return self.building.name or self.building.reference


class Change(NamedTuple):
    posted: Posted
    at: datetime
    before: str
    after: str


class Evening:
    def __init__(self, response: Response, day: date) -> None:
        self.response, self.day, self.made_at = response, day, timezone.now()
        self.posted: list[Posted] = []  # the strictest first, and then the latest
        self.changes: list[Change] = []  # the latest first
        self.due: list[Posted] = []
        self.disputed = 0
        self._districts: dict[str, Counter[str]] = defaultdict(Counter)
        self._replay()
        # Who waited on an earlier day is not kept, so these are always the present ones.
        self.waiting = list(
            Case.objects.waiting().filter(response=response).in_queue_order().defer("grounds")
        )
        for case in self.waiting:
            self._districts[case.district].update(waiting=1, collapse=case.collapse_reported)
        self.totals = sum(self._districts.values(), Counter())

    def districts(self) -> list[tuple[str, list[int]]]:
        return [
            (district_name(code), [self._districts[code][column] for column in COLUMNS])
            for code in worst_first(self._districts)
        ]

    def _replay(self) -> None:
        start = timezone.make_aware(datetime.combine(self.day, time.min))
        end = start + timedelta(days=1)
        inspected = self.response.inspections.filter(inspected_at__lt=end).values_list("building", flat=True)
        buildings = Building.objects.shown().filter(pk__in=inspected).order_by("pk")
        columns = ("pk", "reference", "name", "district", "longitude", "latitude")
        rows: Any = buildings.values_list(*columns, named=True)
        postings = postings_of(inspected)
        for building in rows:
            self._add(building, [each for each in postings[building.pk] if each.inspected_at < end], start)
        self.posted.sort(key=lambda each: each.standing.posted[0].inspected_at, reverse=True)
        self.posted.sort(key=lambda each: NOTICES.index(each.standing.notice))
        self.changes.sort(key=lambda each: each.at, reverse=True)
        self.due.sort(key=lambda each: each.standing.posted[0].inspected_at)

    def _add(self, building: Any, postings: list[Posting], start: datetime) -> None:
        """The notice is this response's last word, but another response can settle a dispute or a due."""
        own = [each for each in postings if each.response == self.response.pk]
        standing = standing_of(own)
        whole = standing if len(own) == len(postings) else standing_of(postings)
        self.disputed += whole.disputed and any(each in own for each in whole.rivals)
        if not standing.notice:
            return
        posted, counts = Posted(building, standing), self._districts[building.district]
        self.posted.append(posted)
        counts[standing.notice] += 1
        counts[f"day_{standing.notice}"] += any(each.inspected_at >= start for each in own)
        self.changes += _changes(posted, own)
        if whole.leading in own and (whole.reinspect_by or date.max) <= self.day:
            self.due.append(posted)


def _changes(posted: Posted, postings: list[Posting]) -> Iterator[Change]:
    if len(postings) == 1:
        return
    in_order, before = sorted(postings, key=lambda each: each.inspected_at), ""
    for made, posting in enumerate(in_order, 1):
        after = standing_of(in_order[:made]).notice
        if before and after and after != before:
            yield Change(posted, posting.inspected_at, before, after)
        before = after
