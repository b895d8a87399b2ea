"""The figures of the buildings that a filter selects. Map, list, dashboard, export and PDF all count here."""

import threading
from collections.abc import Callable, Collection, Hashable, Sequence
from functools import cached_property
from typing import Any
from weakref import WeakSet

import numpy as np
from django.core.signals import request_finished
from django.dispatch import receiver
from django.utils.translation import gettext

from screening.buildings.area import Area
from screening.buildings.totals import Totals
from screening.figures import ordering
from screening.figures.columns import DIMENSIONS, Array, Columns, Rows
from screening.figures.grid import Cell, Window, cells_in, grid_of
from screening.figures.matching import Lookup, matching
from screening.figures.store import STORE, Answer, Snapshot
from screening.figures.tally import is_counted, risk_flags, tally, totals_at

OVERALL = "risk_level"
RANKED_AT_ONCE = 1024


class _InUse(threading.local):
    def __init__(self) -> None:
        self.figures: WeakSet[Figures] = WeakSet()


_IN_USE = _InUse()


@receiver(request_finished)
def release_columns(**_: Any) -> None:
    """A request's form outlives it until a garbage collection, and would keep whole columns as long."""
    for figures in _IN_USE.figures:
        for name in ("_snapshot", "_rows", "_counted"):
            vars(figures).pop(name, None)


class Figures:
    """As the buildings stood when this was made. A dimension is "campus" or one of `columns.DIMENSIONS`."""

    def __init__(
        self, organisations: Collection[int], lookups: Sequence[Lookup] = (), count_all: bool = False
    ) -> None:
        snapshot = self._snapshot
        visible = ("organisation__in", frozenset(organisations))
        self._lookups = (visible, *lookups)
        self.any_approved = snapshot.remember(
            visible, lambda: bool(matching(snapshot, [visible, ("state", "approved")]).any())
        )
        self.counts_all = count_all or not self.any_approved

    @property
    def counting_note(self) -> str:
        if not self.any_approved:
            return gettext("No survey is approved yet, so these figures count every record, reviewed or not.")
        if self.counts_all:
            return gettext("These figures count every record, including desk records and unreviewed surveys.")
        return gettext("Risk figures count approved surveys only.")

    def totals(self, level: str = OVERALL) -> Totals:
        return self._once(
            ("totals", level), lambda: sum(self.totals_by("province", level).values(), Totals())
        )

    def totals_by(self, dimension: str, level: str = OVERALL) -> dict[Any, Totals]:
        """Buildings with no value are under "", or under None for campuses."""
        if dimension == "campus":  # too many to keep
            return self._totals_by(self._rows, dimension, level)
        return dict(
            self._once(("by", dimension, level), lambda: self._totals_by(self._rows, dimension, level))
        )

    def top(
        self, dimension: str, by: str = "high", offset: int = 0, limit: int = 50
    ) -> list[tuple[Any, Totals]]:
        """Most of `by` first, then most buildings. Buildings on no campus are not a campus."""

        def work_out() -> list[tuple[Any, Totals]]:
            groups = self._rows[dimension].astype(np.intp)
            buildings = np.bincount(groups, minlength=1)
            size = len(buildings)
            if by in (flags := risk_flags(self._rows, OVERALL, self.counts_all)):
                measure = np.bincount(groups[flags[by]], minlength=size)
            elif by == "buildings":
                measure = buildings
            else:
                measure = tally(self._rows, groups, size, OVERALL, self.counts_all)[by]
            if dimension == "campus":
                buildings[0] = 0
            present = np.flatnonzero(buildings)
            keys = measure[present] * (len(groups) + 1) + buildings[present]
            best = ordering.highest(keys, offset + limit)
            codes = present[best[np.argsort(-keys[best], kind="stable")[offset : offset + limit]]]
            wanted = np.zeros(size, bool)
            wanted[codes] = True
            totals = self._totals_by(self._rows.where(wanted.take(groups)), dimension, OVERALL)
            return [(key, totals[key]) for key in _keys(dimension, codes)]

        return list(self._once(("top", dimension, by, offset, limit), work_out))

    def crosstab(self, a: str, b: str, counted: bool = True) -> dict[tuple[Any, Any], int]:
        def work_out() -> dict[tuple[Any, Any], int]:
            rows = self._counted if counted else self._rows
            width = int(rows[b].max(initial=0)) + 1
            pairs, counts = _distinct(rows[a].astype(np.intp) * width + rows[b])
            keys = zip(_keys(a, pairs // width), _keys(b, pairs % width), strict=True)
            return dict(zip(keys, counts.tolist(), strict=True))

        return work_out() if "campus" in (a, b) else dict(self._once(("cross", a, b, counted), work_out))

    def cells(self, view: Area, size: float, level: str = OVERALL) -> list[Cell]:
        """Each occupied cell, `size` degrees square, that the view touches."""
        window = Window.over(view, size)
        sheets = window.widened()
        grid = self._once(
            ("grid", sheets, size, level), lambda: grid_of(self._rows, sheets, size, level, self.counts_all)
        )
        return cells_in(grid, window)

    def extent(self) -> Area | None:
        def work_out() -> Area | None:
            x, y = self._rows["longitude"], self._rows["latitude"]
            if not (placed := ~np.isnan(x + y)).any():
                return None
            x, y = x[placed], y[placed]
            return Area(float(x.min()), float(y.min()), float(x.max()), float(y.max()))

        return self._once("extent", work_out)

    def ranked(self, offset: int, limit: int, one_per_campus: bool = False) -> list[int]:
        """Ids of counted buildings, worst first."""
        count = max(RANKED_AT_ONCE, 1 << (offset + limit).bit_length())  # the next pages share the answer

        def work_out() -> Array:
            choose = ordering.worst_of_each_campus if one_per_campus else ordering.worst
            return self._counted["id"].take(choose(self._counted, count))

        first = self._once(("ranked", count, one_per_campus), work_out)
        return list(first[offset : offset + max(limit, 0)].tolist())

    def ranked_count(self, one_per_campus: bool = False) -> int:
        def work_out() -> int:
            buildings = np.bincount(self._counted["campus"], minlength=1)
            return int(buildings[0] + np.count_nonzero(buildings[1:]) if one_per_campus else buildings.sum())

        return self._once(("ranked count", one_per_campus), work_out)

    def listed(self, order: str, offset: int, limit: int) -> list[int]:
        """Ids of buildings, counted or not, by "risk" or "surveyed"."""
        question = ("listed", order, offset, limit)
        return list(self._once(question, lambda: ordering.page_of(self._rows, order, offset, limit)))

    @cached_property
    def _snapshot(self) -> Snapshot:
        _IN_USE.figures.add(self)
        return STORE.current()

    @cached_property
    def _rows(self) -> Rows:
        snapshot, columns = self._snapshot, self._snapshot.columns
        # As bits, since many filters are remembered.
        wanted = snapshot.remember(self._lookups, lambda: np.packbits(matching(snapshot, self._lookups)))
        return Rows(columns).where(np.unpackbits(wanted, count=len(columns["id"])).view(bool))

    @cached_property
    def _counted(self) -> Rows:
        return self._rows.where(is_counted(self._rows, self.counts_all))

    def _once(self, question: Hashable, work_out: Callable[[], Answer]) -> Answer:
        return self._snapshot.remember((self._lookups, self.counts_all, question), work_out)

    def _totals_by(self, rows: Columns, dimension: str, level: str) -> dict[Any, Totals]:
        groups = rows[dimension]
        if dimension == "campus":
            codes, groups = np.unique(groups, return_inverse=True)
        else:
            codes = np.arange(len(DIMENSIONS[dimension].words))
        sums = tally(rows, groups, len(codes), level, self.counts_all)
        present = np.flatnonzero(sums["buildings"])
        return dict(zip(_keys(dimension, codes[present]), totals_at(sums, present), strict=True))


def _keys(dimension: str, codes: Array) -> list[Any]:
    if dimension == "campus":
        return [code or None for code in codes.tolist()]
    return [DIMENSIONS[dimension].words[code] for code in codes.tolist()]


def _distinct(numbers: Array) -> tuple[Array, Array]:
    if numbers.max(initial=0) > len(numbers):
        return np.unique(numbers, return_counts=True)
    counts = np.bincount(numbers)
    return np.flatnonzero(counts), counts[counts > 0]
