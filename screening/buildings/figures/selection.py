"""The figures of the buildings that a filter selects. Map, list, dashboard, export and PDF all count here."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db import connection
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
    Value,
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
SAMPLE = 1_000  # buildings read to judge how many a filter keeps
MOST_BY_ID = 30_000  # looking up more than these takes nearly as long as reading the table again
PLACES = {"province", "campus"}  # a filter on one of these is served by an index
SMALL_VIEW = 4  # square degrees


class Unindexed(Func):
    """SQLite takes any index for a narrow one, even where nearly every row has the same value."""

    template = "%(expressions)s"

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, template="+%(expressions)s", **context)


class Figures:
    """Reads the kept totals where they can answer, and the buildings where not.

    For a filter that keeps most buildings, it takes those that the filter drops from the kept totals.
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
        if "province" in dimensions and "district" not in dimensions and self._reads_few(dimensions):
            self.table(*dimensions, "district")  # a map may ask for them next, and they cost little more
            return self.table(*dimensions)
        table = {key: Totals(*sums) for key, sums in self._sums(dimensions, MEASURES).items()}
        self._tables[dimensions] = table
        return table

    def counts(self, *dimensions: str) -> dict[tuple[Any, ...], int]:
        return {key: count for key, (count,) in self._sums(dimensions, ["buildings"]).items()}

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
        levels, unit = [] if level == OVERALL else [level], None
        is_small = (area.east - area.west) * (area.north - area.south) < SMALL_VIEW
        is_filtered = bool(self._filtered_by - {"organisation"})
        if tally and not levels and self._readable > FEW and not is_filtered:
            unit = CELL_SIZES[tally]
            rows = _by_cell(self._kept(tally).filter(self._condition), area, size, unit)
        elif is_small and not self._filtered_by & PLACES:
            rows = _by_cell(self._by_index.filter(area.condition()), area, size, levels=levels)
        elif tally and not levels and self._keeps_most:
            unit = CELL_SIZES[tally]
            dropped = _by_cell(self._dropped, area, size, sign=-1)
            rows = _by_cell(self._kept(tally), area, size, unit).union(dropped, all=True)
        else:
            rows = _by_cell(self._buildings(), area, size, levels=levels)
        parts, boxes = defaultdict(list), defaultdict(list)
        for row in rows:
            sign, column, line, *at = row[: -len(SUMS) - 4]
            *measures, ids, easts, norths = (sign * each for each in row[-len(SUMS) - 4 : -4])
            totals = _at(at[0], Totals(*measures)) if at else Totals(*measures)
            parts[column, line].append((totals, ids, easts, norths))
            if sign > 0:
                boxes[column, line].append(Window(*row[-4:]).area(unit) if unit else Area(*row[-4:]))
        cells = (_cell(*place, each, boxes[place]) for place, each in parts.items())
        return sorted(filter(None, cells), key=lambda cell: (-cell.row, cell.column))

    def extent(self) -> Area | None:
        edges = self._buildings().aggregate(
            Min("longitude"), Min("latitude"), Max("longitude"), Max("latitude")
        )
        return None if None in edges.values() else Area(*edges.values())

    def in_order(self, order: Order, start: int, stop: int, listed: str = "") -> dict[int, int | None]:
        """A slice of the buildings, or of those in one of LISTS: each one's id and its campus's."""
        length = self.length_of(listed) if listed else self.totals().buildings
        if (stop := min(stop, length)) <= start:
            return {}
        among = LISTS.get(listed, Q())
        rows: QuerySet[Any, Any] = self._buildings().filter(among).values_list("pk", "campus")
        in_index = SKIPPED_BY if order in (BY_RISK, *BY_FIGURE.values()) else ()
        if self._filtered_by <= set(in_index):
            return dict(rows.order_by(*order)[start:stop])
        rows = rows.order_by(F("organisation") * 0, *order)  # so that it sorts them, and walks no index
        # The top of the order's index usually holds enough of them. But they may all be at its far end.
        top = 4 * stop * self._stored // length
        while 2 * top <= min(length, MOST_BY_ID) and self._few is None:
            first = Building.objects.filter(among).order_by(*order).values("pk")[:top]
            if len(found := dict(rows.filter(pk__in=first)[start:stop])) == stop - start:
                return found
            top *= 6
        return dict(rows[start:stop])

    def length_of(self, listed: str) -> int:
        return self.totals().unknown if listed == SURVEY else self.totals().rated

    def ranked(
        self, listed: str, order: Order, offset: int, limit: int, one_per_campus: bool = False
    ) -> list[int]:
        """Ids from one of LISTS. A building on no campus stands for itself."""
        if not one_per_campus:
            return list(self.in_order(order, offset, offset + limit, listed))
        length = self.length_of(listed)
        if (stop := min(offset + limit, length)) <= offset:
            return []
        looked_at = stop
        while True:
            looked_at *= 8
            worst: dict[int, int] = {}
            for key, campus in self.in_order(order, 0, looked_at, listed).items():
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

    def _sums(self, dimensions: tuple[str, ...], names: Collection[str]) -> dict[tuple[Any, ...], list[int]]:
        """The first name is "buildings". Groups with none are left out."""
        if tally := tally_with({*self._filtered_by, *dimensions}):
            rows = _grouped(self._kept(tally).filter(self._condition), dimensions, names)
        elif (tally := tally_with(dimensions)) and self._keeps_most:
            # One statement, so that no write can fall between its two halves.
            dropped = _grouped(self._dropped, dimensions, names, sign=-1)
            rows = _grouped(self._kept(tally), dimensions, names).union(dropped, all=True)
        else:
            rows = _grouped(self._buildings(), dimensions, names)
        found: dict[tuple[Any, ...], list[int]] = {}
        for row in rows:
            sign, key, sums = row[0], row[1 : -len(names)], row[-len(names) :]
            before = found.get(key, [0] * len(names))
            found[key] = [so_far + sign * each for so_far, each in zip(before, sums, strict=True)]
        return {key: sums for key, sums in found.items() if sums[0]}

    def _kept(self, tally: str) -> QuerySet[Any]:
        """Before the filter."""
        hidden = ImportBatch.objects.filter(shown=False).values("pk")
        rows: QuerySet[Any] = Tally.objects.filter(tally=tally, organisation__in=self._organisations)
        return rows.exclude(import_batch__in=hidden)

    @cached_property
    def _sizes(self) -> dict[int, int]:
        """About how many buildings each organisation has. It only chooses between ways to read them."""
        return dict(Tally.objects.filter(tally="kind").values_list("organisation").annotate(Sum("buildings")))

    @property
    def _stored(self) -> int:
        return sum(self._sizes.values())

    @property
    def _readable(self) -> int:
        return sum(self._sizes.get(each, 0) for each in self._organisations)

    @property
    def _is_narrowed_by_index(self) -> bool:
        return bool(self._filtered_by & PLACES) or 4 * self._readable < self._stored

    def _buildings(self) -> QuerySet[Building]:
        """Through an index where one narrows them, and otherwise by reading the whole table in its order."""
        if "campus" in self._filtered_by:
            return self._matching.filter(left_out="")
        if self._is_narrowed_by_index:
            return self._by_index
        if "latitude" in self._filtered_by and 20 * (self._estimate or 0) < self._readable:  # a small area
            return self._by_index
        if self._few:
            return self._matching.filter(left_out="", pk__in=self._few)
        return self._matching.filter(left_out="")

    @cached_property
    def _by_index(self) -> QuerySet[Building]:
        """Every index on a place begins with the organisation."""
        return Building.objects.shown().filter(
            self._condition, organisation__in=self._organisations, left_out=""
        )

    @cached_property
    def _matching(self) -> QuerySet[Building]:
        return self._where(self._condition)

    @property
    def _dropped(self) -> QuerySet[Building]:
        return self._where(~self._condition).filter(left_out="")

    def _where(self, condition: Q) -> QuerySet[Building]:
        # SQLite tests in this order, so the condition comes first and spares it the rest of most rows.
        rows = Building.objects.filter(condition).shown().alias(owner=_unindexed("organisation"))
        return rows.filter(owner__in=self._organisations)

    @cached_property
    def _estimate(self) -> float | None:
        """About how many match, if counting them would read a large table. It only chooses how to count."""
        if not self._filtered_by or self._is_narrowed_by_index or self._readable <= FEW:
            return None
        keys = Building.objects.values_list("pk", flat=True)
        first, last = keys.first() or 0, keys.last() or 0
        sample = _listed(range(first, last + 1, (last - first) // SAMPLE + 1))
        rows = self._where(Q(pk__in=sample)).filter(left_out="")
        counts = rows.aggregate(read=Count("pk"), kept=Count("pk", filter=self._condition))
        return self._readable * counts["kept"] / counts["read"] if counts["read"] else None

    @property
    def _keeps_most(self) -> bool:
        return 2 * (self._estimate or 0) > self._readable

    def _reads_few(self, dimensions: Iterable[str]) -> bool:
        is_kept = tally_with({*self._filtered_by, *dimensions})
        return not is_kept and 4 * (self._estimate or 0) < self._readable

    @cached_property
    def _few(self) -> RawSQL | None:
        """The ids that match, if they are few: the page then reads the table once for all its questions."""
        is_served = tally_with(self._filtered_by) or "latitude" in self._filtered_by
        if is_served or self._estimate is None or self._estimate > MOST_BY_ID:
            return None
        keys = list(self._matching.values_list("pk", flat=True)[: 2 * MOST_BY_ID])
        return _listed(keys) if len(keys) < 2 * MOST_BY_ID else None


def _listed(keys: Iterable[int]) -> RawSQL:
    """As one parameter, since there may be more keys than a statement can take."""
    text = ",".join(map(str, keys))
    if connection.vendor == "postgresql":
        return RawSQL("SELECT unnest(CAST(%s AS bigint[]))", [f"{{{text}}}"])
    return RawSQL("SELECT value FROM json_each(%s)", [f"[{text}]"])


def _number(sql: str) -> RawSQL:
    return RawSQL(sql, (), BigIntegerField())


def _unindexed(key: str) -> Unindexed:
    return Unindexed(key, output_field=BigIntegerField())


def _grouped(
    rows: QuerySet[Any], dimensions: Collection[str], names: Iterable[str], sign: int = 1
) -> QuerySet[Any]:
    """Of buildings or of kept totals. Each row is the sign, the dimensions and the sums."""
    is_kept = rows.model is Tally

    def aggregate(name: str) -> Aggregate:
        if not is_kept and name in CONDITIONS:  # quicker than summing ones
            return Count("pk", filter=Q(RawSQL(CONDITIONS[name], (), BooleanField())))
        return Sum(name if is_kept else _number(SUMS[name]), default=0)

    if "age" in dimensions and not is_kept:
        rows = rows.annotate(age=RawSQL(AGE_SQL, (), TextField()))
    groups = rows.annotate(sign=Value(sign)).values_list("sign", *dimensions)
    return groups.annotate(**{f"all_{name}": aggregate(name) for name in names})


def _by_cell(
    rows: QuerySet[Any],
    area: Area,
    size: float,
    unit: float | None = None,
    levels: Collection[str] = (),
    sign: int = 1,
) -> QuerySet[Any]:
    """Of buildings, or of kept cells that are `unit` degrees wide. Each row ends with its four edges."""
    x, y = ("cell_x", "cell_y") if unit else ("longitude", "latitude")
    west, south, east, north = Window.over(area, unit) if unit else area
    rows = rows.alias(y=F(y) if unit else Unindexed(y))
    rows = rows.filter(Q((f"{x}__range", (west, east))), y__range=(south, north))
    width = size / (unit or 1)
    rows = rows.annotate(column=_number(cell_sql(x, width)), row=_number(cell_sql(y, width)))
    grouped = _grouped(rows, ["column", "row", *levels], SUMS, sign)
    return grouped.annotate(west=Min(x), south=Min(y), east=Max(x), north=Max(y))


def _gathered(pairs: Iterable[tuple[Any, Totals]]) -> dict[Any, Totals]:
    groups = defaultdict(list)
    for key, totals in pairs:
        groups[key].append(totals)
    return {key: added(parts) for key, parts in groups.items()}


def _at(level: str, totals: Totals) -> Totals:
    """As if all these buildings had that level."""
    return replace(totals, **{name: totals.buildings * (name == level) for name in ("high", "medium", "low")})


def _cell(column: int, row: int, parts: list[tuple[Any, ...]], boxes: list[Area]) -> Cell | None:
    each_totals, ids, east_sums, north_sums = zip(*parts, strict=True)
    if not (totals := added(each_totals)).buildings:
        return None
    wests, souths, easts, norths = zip(*boxes, strict=True)
    edges = Area(min(wests), min(souths), max(easts), max(norths))
    x, y = (sum(sums) / totals.buildings / MILLIONTHS for sums in (east_sums, north_sums))
    centre = max(x, edges.west), max(y, edges.south)  # the sums are rounded down
    return Cell(column, row, totals, edges, centre, sum(ids) if totals.buildings == 1 else None)
