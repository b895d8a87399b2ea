"""The buildings of one export, read in batches."""

from array import array
from collections.abc import Callable, Iterator
from itertools import count, repeat
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from codes.facts import Facts
from screening.buildings.checks import Doubts, doubts_by_building
from screening.buildings.contacts import readable_contacts, with_readable_contacts
from screening.buildings.inspections.notices import COUNTS_AS
from screening.buildings.kept_facts import DAMAGE, with_kept
from screening.buildings.listing import ListFilter
from screening.buildings.models import Building, Inspection, Overruling, Result
from screening.buildings.summary import COPIED_NUMBERS, COPIED_TEXT, FIGURES
from screening.files.scores import ANSWERS

BATCH = 500
_COPIED = (*COPIED_TEXT, *COPIED_NUMBERS)
_FIELDS = (
    *("pk", "uid", "reference", "whole_campus", "source", "state", "outcome", "surveyed_on", *_COPIED),
    *("risk_level", "computed_level", "detailed_evaluation", "left_out", "people", *FIGURES),
    *("campus__name", "survey__surveyor_name", "result__packed"),
    *("result__revision__facts", "result__revision__extra_columns", "overruling", "result__kept_facts"),
    *("notice", "notice_disputed", "inspection__inspected_at", "reinspect_by"),
)


class Entry(NamedTuple):
    """One building, as its current survey describes it."""

    uid: str
    facts: Facts
    extra_columns: dict[str, str]
    whole_campus: bool
    source: str
    state: str
    outcome: str
    surveyed_on: str
    surveyor: str
    screened: dict[str, Any] | None
    overruling: Overruling | None
    risk: str = "unknown"
    computed_risk: str = "unknown"
    detailed_evaluation: bool | None = None
    damage: str = ""
    left_out: str = ""
    figures: dict[str, Any] | None = None  # of the risk
    place: int | None = None  # in “Strengthen first” or “Survey next”
    doubts: Doubts | None = None
    notice: dict[str, str] | None = None  # its cells, if it has been inspected


class Selection:
    """Fixes the buildings and their order at the start, at 8 bytes each.

    No cursor stays open while a file is written: on SQLite that would stop a job from saving its progress.
    """

    def __init__(
        self,
        filters: ListFilter,
        language: str,
        progress: Callable[[int, int], None] | None = None,
        with_left_out: bool = False,
    ) -> None:
        self.language, self._progress, self._reader = language, progress, filters.user
        self._is_numbered = "plan" in filters.chosen
        self._keys = array("q", filters.ordered(with_left_out).values_list("pk", flat=True).iterator())

    def __len__(self) -> int:
        return len(self._keys)

    def batches(self, size: int = BATCH, counted: bool = True) -> Iterator[list[int]]:
        """The keys. Each batch is reported as done unless `counted` is false, as in a first pass."""
        for start in range(0, len(self), size):
            yield self._keys[start : start + size].tolist()
            if self._progress:
                self._progress(min(start + size, len(self)) if counted else 0, len(self))

    def with_contacts(self, keys: list[int]) -> set[int]:
        return readable_contacts(keys, self._reader)

    def inspections(self) -> QuerySet[Inspection]:
        """Those that the reader may see, of any building."""
        return Inspection.objects.visible_to(self._reader)

    def extra_headers(self) -> list[str]:
        headers: dict[str, Any] = {}
        for keys in self.batches(counted=False):
            readable = with_readable_contacts(_among(keys), self._reader)
            for extra in readable.values_list("result__revision__extra_columns", flat=True):
                headers |= extra or {}
        return list(headers)

    def entries(self, counted: bool = True) -> Iterator[Entry]:
        places = count(1) if self._is_numbered else repeat(None)
        for keys in self.batches(counted=counted):
            rows = {row["pk"]: row for row in _among(keys).values(*_FIELDS)}
            for key in rows.keys() - self.with_contacts(keys):
                rows[key]["result__revision__extra_columns"] = {}
            overrulings = Overruling.objects.in_bulk({row["overruling"] for row in rows.values()} - {None})
            doubts = doubts_by_building(keys)
            yield from (
                _entry(rows[key], overrulings, doubts[key], next(places)) for key in keys if key in rows
            )


def _among(keys: list[int]) -> QuerySet[Building]:
    return Building.objects.filter(pk__in=keys).order_by("pk")


def _entry(
    row: dict[str, Any], overrulings: dict[int, Overruling], doubts: Doubts, place: int | None
) -> Entry:
    facts, packed = row["result__revision__facts"], row["result__packed"]
    kept, notice = row["result__kept_facts"] or {}, _notice(row)
    if facts is None:  # no current survey: only what the list shows
        facts, kept = {}, {key: row[key] for key in _COPIED if row[key] not in ("", None)}
    facts = with_kept(facts, _without_notice(kept, notice) if notice else kept)
    facts["reference"] = row["reference"]
    if row["campus__name"]:
        facts.setdefault("campus", row["campus__name"])
    return Entry(
        uid=str(row["uid"]),
        facts=facts,
        extra_columns=row["result__revision__extra_columns"] or {},
        whole_campus=row["whole_campus"],
        source=row["source"],
        state=row["state"],
        outcome=row["outcome"],
        surveyed_on=str(row["surveyed_on"] or ""),
        surveyor=row["survey__surveyor_name"] or "",
        screened=Result(packed=packed).screened if packed else None,
        overruling=overrulings.get(row["overruling"]),
        doubts=doubts,
        risk=row["risk_level"],
        computed_risk=row["computed_level"],
        detailed_evaluation=row["detailed_evaluation"],
        damage=row["damage_state"],
        left_out=row["left_out"],
        figures={key: row[key] for key in ("people", *FIGURES)},
        place=place,
        notice=notice,
    )


def _notice(row: dict[str, Any]) -> dict[str, str] | None:
    if not (row["notice"] or row["notice_disputed"]):
        return None
    inspected_at = row["inspection__inspected_at"]
    return {
        "notice": row["notice"],
        "notice_disputed": ANSWERS[row["notice_disputed"]],
        "inspected_on": str(timezone.localdate(inspected_at)) if inspected_at else "",
        "reinspect_by": str(row["reinspect_by"] or ""),
    }


def _without_notice(kept: Facts, notice: dict[str, str]) -> Facts:
    """A notice's damage is a result. As a fact it would be imported again, and outlast the notice."""
    posted = {"damage_state": COUNTS_AS.get(notice["notice"]), "damage_date": notice["inspected_on"]}
    if all(kept.get(key, posted.get(key)) == posted.get(key) for key in DAMAGE):
        return {key: value for key, value in kept.items() if key not in DAMAGE}
    return kept
