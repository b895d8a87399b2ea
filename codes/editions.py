"""The tables that the methods and the risk read, as plain cells with their provenance.

An edition is passed as an argument, so one organisation's own table never reaches another's scores.
"""

import csv
import hashlib
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from codes.errors import Refused
from codes.wording import Message, phrase
from codes.working import PROVENANCE

FOLDER = Path(__file__).parent
# Two decimals at most, so that every sum of cells is exact in hundredths.
CELL_NUMBER = re.compile(r"[+-]?(\d{1,2}(\.\d{0,2})?|\.\d{1,2})")
QUANTITY = re.compile(r"[+-]?(\d{1,9}(\.\d{0,2})?|\.\d{1,2})")

NO_TABLE = phrase("edition.no_table", "There is no table {name}. Use one of: {names}.")
NO_COLUMNS = phrase("edition.no_columns", "The header lacks: {columns}.")
NOT_CSV = phrase("edition.not_csv", "This cannot be read as a CSV table.")
NO_CELLS = phrase("edition.no_cells", "{count} cells are missing, such as {cell}.")
STRANGE = phrase("edition.strange", "Row {row}: this table has no cell {cell}.")
TWICE = phrase("edition.twice", "Row {row}: {cell} is given twice.")
TOO_LONG = phrase("edition.too_long", "Row {row} has more cells than the header.")
NOT_NUMBER = phrase(
    "edition.not_number", "Row {row}: “{text}” must be a number under 100 with at most two decimals."
)
NOT_QUANTITY = phrase(
    "edition.not_quantity", "Row {row}: “{text}” must be a number with at most two decimals."
)
OUT_OF_LIMITS = phrase("edition.out_of_limits", "Row {row}: {cell} must be from {least:,} to {most:,}.")
EMPTY = phrase("edition.empty", "Row {row}: {cell} needs a value.")
NOT_POSITIVE = phrase("edition.not_positive", "Row {row}: {cell} must be above 0.")
NOT_PENALTY = phrase("edition.not_penalty", "Row {row}: {cell} is a penalty, so it cannot be above 0.")
NO_PROVENANCE = phrase("edition.no_provenance", "Row {row}: provenance must be one of: {names}.")


class Cell(NamedTuple):
    value: float | None  # None where the form leaves the cell empty
    provenance: str

    @property
    def hundredths(self) -> int:
        return round((self.value or 0) * 100)


Key = tuple[str, ...]
Table = Mapping[Key, Cell]
Rows = Iterable[tuple[int, Mapping[str, str]]]  # numbered, by column
Credits = Mapping[str, Sequence[Message]]


class Layout(NamedTuple):
    file: str
    method: str
    key_columns: Key
    value_column: str = "value"
    positive: bool = False  # factors and weights, as opposed to modifiers that are added
    limits: Mapping[str, tuple[float, float]] | None = None  # by item, in a table of quantities


USE_LIMITS = {
    "m2_per_person": (0.5, 1000),
    "typical_occupants": (1, 100_000),
    "present_day": (0, 1),
    "present_night": (0, 1),
    "present_average": (0.01, 1),
    "baht_per_m2": (1000, 1_000_000),
}

LAYOUTS = {
    "fema_level1": Layout("methods/fema_p154_level1.csv", "fema", ("region", "building_type", "item")),
    "fema_level2": Layout("methods/fema_p154_level2.csv", "fema", ("region", "item", "group")),
    "dpt": Layout("methods/dpt_2563_provisional.csv", "dpt", ("region", "building_type", "item")),
    "nrc": Layout("methods/nrc_1993.csv", "nrc", ("factor", "option", "period"), positive=True),
    "ruggieri": Layout("methods/ruggieri_questions.csv", "ruggieri", ("id",), "high_score", positive=True),
    "uses": Layout("risk/uses.csv", "risk", ("use", "item"), limits=USE_LIMITS),
}
# A lost minus sign in one of these would reward a building for a weakness.
PENALTIES = frozenset({"vertical", "severe_vertical", "moderate_vertical", "plan", "pre_code"})
PENALTY_PREFIXES = ("pounding_", "k_bracing", "flat_plate", "gable_walls")


@dataclass(frozen=True, eq=False)
class Edition:
    """Compared by identity, so that methods can index an edition's tables once. Keep and reuse it."""

    name: str
    tables: Mapping[str, Table]
    # By method: where an organisation's own cells come from, and who vouched for them.
    credits: Credits = field(default_factory=dict)

    def __reduce__(self) -> tuple[Any, ...]:
        tables = {name: dict(table) for name, table in self.tables.items()}
        return _received, (self.name, tables, self.credits)

    def with_cells(self, cells: Mapping[str, Table], credits: Credits) -> "Edition":
        """A new edition with some cells, by table, replaced. Check them with `read_cells` first."""
        tables: dict[str, Table] = {
            name: MappingProxyType({key: cells.get(name, {}).get(key, cell) for key, cell in table.items()})
            for name, table in self.tables.items()
        }
        return _edition("custom", tables, credits)

    def with_table(self, table: str, text: str) -> "Edition":
        """A new edition with one table replaced by CSV text that has the built-in table's cells."""
        if table not in LAYOUTS:
            raise Refused.field("table", NO_TABLE(name=table, names=list(LAYOUTS)))
        return _edition(
            "custom", {**self.tables, table: _read_table(table, text, BUILT_IN.tables[table])}, {}
        )

    def rows(self, table: str) -> list[dict[str, str | float | None]]:
        """A table as JSON-ready rows, with the columns that `with_table` reads."""
        layout = LAYOUTS[table]
        columns = (*layout.key_columns, layout.value_column, "provenance")
        return [dict(zip(columns, (*key, *cell), strict=True)) for key, cell in self.tables[table].items()]


_arrivals: dict[str, Edition] = {}


def _received(name: str, tables: dict[str, Table], credits: Credits) -> Edition:
    """An edition sent to another process many times is one object there, so its tables are indexed once."""
    return _arrivals.setdefault(name, Edition(name, tables, credits))


def read_cells(name: str, rows: Rows) -> Table:
    """Some of a table's cells. Raises Refused with every faulty row."""
    return _read_rows(name, rows, BUILT_IN.tables[name], whole=False)


def _read_table(name: str, text: str, model: Table | None = None) -> Table:
    cells = _read_rows(name, _rows(name, text), model, whole=True)
    return MappingProxyType({key: cells[key] for key in model or cells})


def _read_rows(name: str, rows: Rows, model: Table | None, *, whole: bool) -> Table:
    layout = LAYOUTS[name]
    cells: dict[Key, Cell] = {}
    seen: set[Key] = set()
    faults: list[Message] = []
    for number, row in rows:
        key = tuple(row[column] for column in layout.key_columns)
        value = row[layout.value_column].replace("−", "-")
        if key in seen:
            faults.append(TWICE(row=number, cell=list(key)))
        elif model is not None and key not in model:
            faults.append(STRANGE(row=number, cell=list(key)))
        elif value and not (QUANTITY if layout.limits else CELL_NUMBER).fullmatch(value):
            faults.append((NOT_QUANTITY if layout.limits else NOT_NUMBER)(row=number, text=value))
        else:
            cells[key] = Cell(float(value) if value else None, row["provenance"])
            if fault := _cell_fault(layout, key, cells[key], number, model):
                faults.append(fault)
        seen.add(key)
    if whole and (absent := [key for key in model or () if key not in seen]):
        faults.append(NO_CELLS(count=len(absent), cell=list(absent[0])))
    if faults:
        raise Refused({name: faults})
    return cells


def _rows(name: str, text: str) -> list[tuple[int, dict[str, str]]]:
    layout = LAYOUTS[name]
    try:
        lines = [
            [cell.strip() for cell in line]
            for line in csv.reader(io.StringIO(text.removeprefix("\ufeff"), newline=""))
        ]
    except csv.Error as error:
        raise Refused.field(name, NOT_CSV()) from error
    header = [column.lower() for column in lines[0]] if lines else []
    if absent := [c for c in (*layout.key_columns, layout.value_column, "provenance") if c not in header]:
        raise Refused.field(name, NO_COLUMNS(columns=absent))
    filled = [(number, line) for number, line in enumerate(lines[1:], 2) if any(line)]
    if too_long := [TOO_LONG(row=number) for number, line in filled if any(line[len(header) :])]:
        raise Refused({name: too_long})
    return [(number, dict(zip(header, line + [""] * len(header), strict=False))) for number, line in filled]


def _cell_fault(layout: Layout, key: Key, cell: Cell, row: int, model: Table | None) -> Message | None:
    if cell.provenance not in PROVENANCE:
        return NO_PROVENANCE(row=row, names=list(PROVENANCE))
    if layout.limits:
        least, most = layout.limits[key[-1]]
        within = cell.value is not None and least <= cell.value <= most
        return None if within else OUT_OF_LIMITS(row=row, cell=list(key), least=least, most=most)
    if cell.value is None:
        needed = layout.positive or key[-1] in ("basic", "minimum") or key[1].endswith("_cap")
        return EMPTY(row=row, cell=list(key)) if needed and model and model[key].value is not None else None
    if layout.positive:
        return NOT_POSITIVE(row=row, cell=list(key)) if cell.value <= 0 else None
    if cell.value > 0 and (key[-1] in PENALTIES or key[1].startswith(PENALTY_PREFIXES)):
        return NOT_PENALTY(row=row, cell=list(key))
    return None


def _edition(kind: str, tables: dict[str, Table], credits: Credits) -> Edition:
    """Named after its cells and the Thai hazard tables, so that changing either changes the name."""
    digest = hashlib.sha256(repr([(name, list(table.items())) for name, table in tables.items()]).encode())
    if credits:
        digest.update(repr(credits).encode())
    for path in sorted((FOLDER / "thailand").rglob("*.csv")):
        digest.update(path.read_text(encoding="utf-8").encode())
    return Edition(f"{kind}-{digest.hexdigest()[:10]}", MappingProxyType(tables), credits)


BUILT_IN = _edition(
    "built-in",
    {
        name: _read_table(name, (FOLDER / layout.file).read_text(encoding="utf-8"))
        for name, layout in LAYOUTS.items()
    },
    {},
)
