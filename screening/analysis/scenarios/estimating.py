"""One part of a run: a range of buildings, from their summaries to arrays of results and sums."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import Count, Max, Min, QuerySet

from codes.facts import FACTS
from codes.risk.losses import UNKNOWN_USE, use_in
from codes.shaking.damage import MEASURES, REACHED_BY_OBSERVED, Estimate, Stock, estimate, harm_rates
from codes.shaking.shakemap import Grid
from codes.shaking.sources import source_of
from codes.shaking.spectra import VS30, Array, Sites, Source, vs30_of
from codes.thailand.outlines import district_centre
from screening.buildings.models import Building
from screening.buildings.summary import CURVE_COLUMNS
from screening.buildings.tables.editions import edition_of
from screening.hazards.models import Scenario

PART_IDS = 25_000
_BLOCK_ROWS = 4_000  # few enough for the working arrays to stay in the processor's cache
Arrays = Mapping[str, Array]
Changes = Mapping[int, Mapping[str, Any]]  # by building id, the columns that a plan changes

_NUMBERS = ("latitude", "longitude", "people", "replacement_baht", "collapse_share", *CURVE_COLUMNS)
_TEXTS = ("province", "district", "use", "building_type", "soil", "damage_state", "risk_level")
_READ = np.dtype(
    [("id", "i8"), ("organisation_id", "i8"), ("in_basin", "?")]
    + [(name, "f8") for name in _NUMBERS]
    + [(name, "O") for name in _TEXTS]
)
_FLAGS = ("unsurveyed", "at_district_centre")
KEPT = np.dtype(
    [("id", "i8"), ("place", "S4"), ("use", "S20"), ("reached", "u1")]
    + [(name, "?") for name in _FLAGS]
    + [(name, "f4") for name in ("latitude", "longitude", "people", "pga_g", *MEASURES)]
)
# Each row of sums holds these, then MEASURES as expected, low and high.
COUNTS = ("buildings", "not_estimated", "at_district_centre", "already_damaged", "pga_g")


def id_ranges(buildings: QuerySet[Building]) -> tuple[list[list[int]], int]:
    """The parts of a run, and how many buildings they hold."""
    found = buildings.aggregate(first=Min("pk"), last=Max("pk"), count=Count("*"))
    starts = range(found["first"], found["last"] + 1, PART_IDS) if found["count"] else ()
    return [[start, min(start + PART_IDS - 1, found["last"])] for start in starts], found["count"]


class Estimator:
    def __init__(
        self, scenario: Scenario, buildings: QuerySet[Building], plan: Changes | None = None
    ) -> None:
        self._scenario, self._buildings, self._plan = scenario, buildings, plan

    @cached_property
    def source(self) -> Source:
        if "grid" in self._scenario.shaking:
            return Grid.unpack(bytes(self._scenario.grid or b""))
        return source_of(self._scenario.shaking)

    def part(self, number: int) -> Arrays:
        rows = self._read(*self._scenario.id_ranges[number])
        blocks = [self._results(block) for block in np.array_split(rows, len(rows) // _BLOCK_ROWS + 1)]
        kept, sums = (np.concatenate(each, axis=-1) for each in zip(*blocks, strict=True))
        arrays = {"buildings": kept}
        for group in ("place", "use", "unsurveyed"):
            keys, at = np.unique(kept[group], return_inverse=True)
            arrays[f"{group}_keys"] = keys.astype(str)
            arrays[f"{group}_sums"] = np.array([np.bincount(at, each, len(keys)) for each in sums]).T
        if self._plan is not None:
            planned = np.isin(rows["id"], list(self._plan))
            after = self._with_changes(rows[planned])
            arrays["with_plan"] = sums[:, ~planned].sum(axis=1) + self._results(after)[1].sum(axis=1)
        return arrays

    def changed(self) -> Array:
        """A row of KEPT for each building that has changes, with them made. Nothing is stored."""
        keys = list(self._plan or ())
        rows = self._read(min(keys), max(keys))
        return self._results(self._with_changes(rows[np.isin(rows["id"], keys)]))[0]

    def _with_changes(self, rows: Array) -> Array:
        for row in rows:
            for column, value in (self._plan or {})[row["id"]].items():
                row[column] = value
        return rows

    def _read(self, first: int, last: int) -> Array:
        """Straight from the cursor, since these columns need none of the ORM's conversions."""
        wanted = (
            self._buildings.filter(pk__range=(first, last)).order_by("pk").values_list(*_READ.names or ())
        )
        with connection.cursor() as cursor:
            cursor.execute(*wanted.query.sql_with_params())
            return np.fromiter(cursor, _READ)

    def _results(self, rows: Array) -> tuple[Array, Array]:
        """A row of KEPT for each building, and a column of what it adds to the sums."""
        stock, at_centre = _stock(rows)
        found = estimate(self.source, stock)
        at_centre &= ~np.isnan(found.pga_g) & ("spectrum" not in self._scenario.shaking)
        kept = np.empty(len(rows), KEPT)
        for name, values in {
            "id": rows["id"],
            "place": np.where(rows["district"] == "", rows["province"], rows["district"]),
            "use": rows["use"],
            "reached": stock.reached,
            "unsurveyed": rows["risk_level"] == "unknown",
            "at_district_centre": at_centre,
            "latitude": stock.sites.latitude,
            "longitude": stock.sites.longitude,
            "people": rows["people"],
            "pga_g": found.pga_g,
            **dict(zip(MEASURES, found.expected.T, strict=True)),
        }.items():
            kept[name] = values
        return kept, _addends(found, at_centre, stock.reached)


def _addends(found: Estimate, at_centre: Array, reached: Array) -> Array:
    counts = np.ones(len(reached)), np.isnan(found.pga_g), at_centre, reached > 0, found.pga_g
    addends = np.vstack([counts, found.expected.T, found.low.T, found.high.T])
    addends[np.isnan(addends)] = 0
    return addends


def _stock(rows: Array) -> tuple[Stock, Array]:
    """With whether each was placed at its district's centre."""
    position = np.column_stack([rows["latitude"], rows["longitude"]])
    at_centre = np.isnan(position).any(axis=1) & (rows["district"] != "")
    position[at_centre] = _looked_up(rows["district"][at_centre], district_centre).reshape(-1, 2)
    vs30 = _looked_up(rows["soil"], lambda soil: VS30.get(soil, 0))
    usual = np.where(rows["in_basin"], vs30_of(None, in_basin=True), vs30_of(None, in_basin=False))
    province = _looked_up(rows["province"], lambda code: int(code or 0))
    sites = Sites(position[:, 0], position[:, 1], np.where(vs30, vs30, usual), rows["in_basin"], province)
    curves = np.column_stack([rows[name] for name in CURVE_COLUMNS])
    stock = Stock(
        sites,
        curves[:, 0::2],
        curves[:, 1::2],
        rows["collapse_share"],
        _looked_up(rows["building_type"], harm_rates).reshape(-1, 2, 4),
        rows["people"][:, None] * _presence(rows),
        rows["replacement_baht"],
        _looked_up(rows["damage_state"], lambda state: REACHED_BY_OBSERVED.get(state, 0)),
    )
    return stock, at_centre


def _presence(rows: Array) -> Array:
    """The share of people inside by day and by night, from each owner's own table of uses."""
    uses = [choice.value for choice in FACTS["use"].choices]
    owners, owner = np.unique(rows["organisation_id"], return_inverse=True)
    tables = [[use_in(edition, use) for use in uses] for edition in map(edition_of, owners.tolist())]
    shares = np.array([[(use.present_day, use.present_night) for use in table] for table in tables])
    use = _looked_up(rows["use"], lambda name: uses.index(name or UNKNOWN_USE)).astype(int)
    return shares.reshape(-1, len(uses), 2)[owner, use]


def _looked_up(keys: Array, value_of: Callable[[str], Any]) -> Array:
    """Asks once for each distinct key."""
    places = {key: place for place, key in enumerate(set(keys))}
    values = np.array([value_of(key) for key in places])
    return values[np.fromiter(map(places.__getitem__, keys), int, len(keys))]
