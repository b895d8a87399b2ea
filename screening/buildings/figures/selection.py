"""The figures of the buildings that a filter selects. Map, list, dashboard, export and PDF all count here."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db.models import (
    Aggregate,
    BigIntegerField,
    BooleanField,
    Count,
    F,
    Func,
    Max,
    Min,
    Q,
    QuerySet,
    Sum,
    TextField,
)
from django.db.models.expressions import RawSQL

from screening.buildings.bands import AGE_SQL
from screening.buildings.figures.grid import Cell, Window
from screening.buildings.figures.tallies import CELL_SIZES, MILLIONTHS, SUMS, Tally, cell_sql, tally_with
from screening.buildings.models import SKIPPED_BY, Building, ImportBatch
from screening.buildings.orders import BY_FIGURE, BY_RISK, LISTS, SURVEY, Order
from screening.buildings.totals import CONDITIONS, MEASURES, Totals, added
from screening.core.area import Area

OVERALL = "risk_level"
FEW, MANY = 2_000, 100_000  # buildings
PLACES = {"province", "campus", "latitude"}  # a filter on one of these is served by an index
SMALL_VIEW = 4  # square degrees


class Unindexed(Func):
    """SQLite takes any index for a narrow one, even where nearly every row has the same value."""

    template = "%(expressions)s"

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, template="+%(expressions)s", **context)


class Figures:
    """Reads the kept totals where they can answer, and the buildings where not.

    A dimension is a column of Building, or "age". Buildings that are left out are in no figure.
    """

    def __init__(self, organisations: Collection[int], condition: Q) -> None:
        self._organisations, self._condition = list(organisations), condition
        self._filtered_by = set(condition.referenced_base_fields)
        self._tables: dict[tuple[str, ...], dict[tuple[Any, ...], Totals]] = {}

    def totals(self) -> Totals:
        return added(self.table().values())

    def totals_by(self, dimension: str, level: str = OVERALL) -> dict[Any, Totals]:
        """High, medium and low are read from the column `level`."""
        if level == OVERALL:
            return {key: totals for (key,), totals in self.table(dimension).items()}
        return _gathered((key, _at(at, totals)) for (key, at), totals in self.table(dimension, level).items())

    def table(self, *dimensions: str) -> dict[tuple[Any, ...], Totals]:
        """Ask for the finest table first: coarser ones are then made from it, without a query."""
        for known, table in self._tables.items():
            if set(dimensions) <= set(known):
                places = [known.index(each) for each in dimensions]
                return _gathered((tuple(key[at] for at in places), totals) for key, totals in table.items())
        width = len(dimensions)
        table = {row[:width]: Totals(*row[width:]) for row in self._sums(dimensions, MEASURES) if row[width]}
        self._tables[dimensions] = table
        return table

    def counts(self, *dimensions: str) -> dict[tuple[Any, ...], int]:
        return {row[:-1]: row[-1] for row in self._sums(dimensions, ["buildings"]) if row[-1]}

    def largest(self, dimension: str, offset: int, limit: int) -> dict[Any, Totals]:
        """The groups with most buildings. Buildings on no campus are not a campus."""
        if dimension != "campus":
            groups = sorted(self.totals_by(dimension).items(), key=lambda pair: (-pair[1].buildings, pair[0]))
            return dict(groups[offset : offset + limit])
        rows = self._buildings()
        # Counting every campus of a country takes too long, so those come in the order recorded.
        if self.totals().buildings > MANY:
            campuses = rows.exclude(campus=None).values_list("campus").distinct().order_by("campus")
        else:
            sizes = rows.annotate(key=_unindexed("campus")).filter(key__isnull=False).values_list("key")
            campuses = sizes.annotate(size=Count("*")).order_by("-size", "key")
        keys = [key for key, *_ in campuses[offset : offset + limit]]
        totals = Figures(self._organisations, self._condition & Q(campus__in=keys)).totals_by("campus")
        return {key: totals[key] for key in keys if key in totals}

    def cells(self, view: Area, size: float, level: str = OVERALL) -> list[Cell]:
        """Each occupied cell that the view touches. `size` is 90 degrees over a power of two."""
        area = Window.over(view, size).area(size)
        tally = next((name for name, kept in CELL_SIZES.items() if kept <= size), None)
        if tally and not self._filtered_by - {"organisation"} and level == OVERALL and self._readable > FEW:
            unit, x, y = CELL_SIZES[tally], "cell_x", "cell_y"
            west, south, east, north = Window.over(area, unit)
            rows = self._kept(tally).filter(cell_x__range=(west, east), cell_y__range=(south, north))
        else:
            tally, unit, x, y = None, 1, "longitude", "latitude"
            rows = self._in_view(area)
        rows = rows.annotate(column=_number(cell_sql(x, size / unit)), row=_number(cell_sql(y, size / unit)))
        grouped = rows.values_list("column", "row", *([] if level == OVERALL else [level]))
        edges = {"west": Min(x), "south": Min(y), "east": Max(x), "north": Max(y)}
        parts = defaultdict(list)
        for row in grouped.annotate(**_aggregates(SUMS, kept=bool(tally)), **edges):
            column, line, *at = row[: -len(SUMS) - 4]
            *measures, ids, easts, norths = row[-len(SUMS) - 4 : -4]
            totals = _at(at[0], Totals(*measures)) if at else Totals(*measures)
            box = Window(*row[-4:]).area(unit) if tally else Area(*row[-4:])
            parts[column, line].append((totals, ids, easts, norths, *box))
        cells = (_cell(*place, each) for place, each in parts.items())
        return sorted(cells, key=lambda cell: (-cell.row, cell.column))

    def extent(self) -> Area | None:
        edges = self._buildings().aggregate(
            Min("longitude"), Min("latitude"), Max("longitude"), Max("latitude")
        )
        return None if None in edges.values() else Area(*edges.values())

    def in_order(self, order: Order) -> QuerySet[Building]:
        """For a slice of the first few."""
        # An order's index finds them at once if many buildings match. If few do, it is quicker to sort those.
        is_in_index = order in (BY_RISK, *BY_FIGURE.values()) and self._filtered_by <= set(SKIPPED_BY)
        if self._filtered_by and not is_in_index and 20 * self.totals().buildings < self._readable:
            return self._buildings().order_by(F("organisation") * 0, *order)
        return self._buildings().order_by(*order)

    def length_of(self, listed: str) -> int:
        return self.totals().unknown if listed == SURVEY else self.totals().rated

    def ranked(
        self, listed: str, order: Order, offset: int, limit: int, one_per_campus: bool = False
    ) -> list[int]:
        """Ids from one of LISTS. A building on no campus stands for itself."""
        ranking, length = self.in_order(order).filter(LISTS[listed]), self.length_of(listed)
        if (stop := min(offset + limit, length)) <= offset:
            return []
        if not one_per_campus:
            return list(ranking.values_list("pk", flat=True)[offset:stop])
        looked_at = stop
        while True:
            looked_at *= 8
            worst: dict[int, int] = {}
            for key, campus in ranking.values_list("pk", "campus")[:looked_at].iterator():
                worst.setdefault(campus or -key, key)
            if len(worst) >= stop or looked_at >= length:
                return list(worst.values())[offset:stop]

    @cached_property
    def spans_provinces(self) -> bool:
        """Whether a list must name provinces, rather than districts. Other filters do not change it."""
        if "province" in self._filtered_by:
            return False
        return len({key for key in Figures(self._organisations, Q()).counts("province") if key != ("",)}) > 1

    def left_out(self) -> QuerySet[Building]:
        """Those that match the filter but are in no figure."""
        return self._matching.filter(left_out__gt="")

    @cached_property
    def left_out_count(self) -> int:
        return self.left_out().count()

    def _sums(self, dimensions: tuple[str, ...], names: Iterable[str]) -> Iterable[tuple[Any, ...]]:
        tally = tally_with({*self._filtered_by, *dimensions})
        rows = self._kept(tally) if tally else self._buildings()
        if "age" in dimensions and not tally:
            rows = rows.annotate(age=RawSQL(AGE_SQL, (), TextField()))
        sums = _aggregates(names, kept=bool(tally))
        if dimensions:
            return rows.values_list(*dimensions).annotate(**sums)
        return [tuple(rows.aggregate(**sums).values())]

    def _kept(self, tally: str) -> QuerySet[Any]:
        hidden = ImportBatch.objects.filter(shown=False).values("pk")
        rows: QuerySet[Any] = Tally.objects.filter(tally=tally, organisation__in=self._organisations)
        return rows.filter(self._condition).exclude(import_batch__in=hidden)

    @cached_property
    def _sizes(self) -> dict[int, int]:
        """About how many buildings each organisation has. It only chooses between ways to read them."""
        return dict(Tally.objects.filter(tally="kind").values_list("organisation").annotate(Sum("buildings")))

    @cached_property
    def _readable(self) -> int:
        return sum(self._sizes.get(each, 0) for each in self._organisations)

    def _buildings(self) -> QuerySet[Building]:
        """Through an index where one narrows them, and otherwise by reading the whole table in its order."""
        if "campus" in self._filtered_by:
            return self._matching.filter(left_out="")
        if self._filtered_by & PLACES or 4 * self._readable < sum(self._sizes.values()):
            return self._by_index
        if self._few is not None:
            return self._matching.filter(left_out="", pk__in=self._few)
        return self._matching.filter(left_out="")

    def _in_view(self, area: Area) -> QuerySet[Building]:
        if (area.east - area.west) * (
            area.north - area.south
        ) < SMALL_VIEW and not self._filtered_by & PLACES:
            return self._by_index.filter(area.condition())
        rows = self._buildings().alias(y=Unindexed("latitude"))
        return rows.filter(longitude__range=(area.west, area.east), y__range=(area.south, area.north))

    @cached_property
    def _by_index(self) -> QuerySet[Building]:
        """Every index on a place begins with the organisation."""
        return Building.objects.shown().filter(
            self._condition, organisation__in=self._organisations, left_out=""
        )

    @cached_property
    def _matching(self) -> QuerySet[Building]:
        rows = Building.objects.shown().alias(owner=_unindexed("organisation"))
        return rows.filter(self._condition, owner__in=self._organisations)

    @cached_property
    def _few(self) -> list[int] | None:
        """The ids that a search finds, if they are few: the page's other questions then need no search."""
        if "search_text" not in self._filtered_by:
            return None
        keys = list(self._matching.values_list("pk", flat=True)[: FEW + 1])
        return keys if len(keys) <= FEW else None


def _number(sql: str) -> RawSQL:
    return RawSQL(sql, (), BigIntegerField())


def _unindexed(key: str) -> Unindexed:
    return Unindexed(key, output_field=BigIntegerField())


def _aggregates(names: Iterable[str], kept: bool) -> dict[str, Aggregate]:
    def aggregate(name: str) -> Aggregate:
        if not kept and name in CONDITIONS:  # quicker than summing ones
            return Count("pk", filter=Q(RawSQL(CONDITIONS[name], (), BooleanField())))
        return Sum(name if kept else _number(SUMS[name]), default=0)

    return {f"all_{name}": aggregate(name) for name in names}


def _gathered(pairs: Iterable[tuple[Any, Totals]]) -> dict[Any, Totals]:
    groups = defaultdict(list)
    for key, totals in pairs:
        groups[key].append(totals)
    return {key: added(parts) for key, parts in groups.items()}


def _at(level: str, totals: Totals) -> Totals:
    """As if all these buildings had that level."""
    return replace(totals, **{name: totals.buildings * (name == level) for name in ("high", "medium", "low")})


def _cell(column: int, row: int, parts: list[tuple[Any, ...]]) -> Cell:
    each_totals, ids, east_sums, north_sums, wests, souths, easts, norths = zip(*parts, strict=True)
    totals, edges = added(each_totals), Area(min(wests), min(souths), max(easts), max(norths))
    x, y = (sum(sums) / totals.buildings / MILLIONTHS for sums in (east_sums, north_sums))
    centre = max(x, edges.west), max(y, edges.south)  # the sums are rounded down
    return Cell(column, row, totals, edges, centre, sum(ids) if totals.buildings == 1 else None)
