"""What an import will do with each row, kept in a scratch database so that memory stays flat."""

import sqlite3
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple, Self, TypeVar

import orjson

from codes.wording import Message, Phrase
from screening.exchange.imports import wording
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.models import Import
from screening.files.reading import Column, Inventory, Row

Item = TypeVar("Item")
Progress = Callable[[float], None]

BATCH = 1000
FATES = ADDED, UPDATED, UNCHANGED, REFUSED = ("added", "updated", "unchanged", "refused")
ROWS_NAMED = 10
FIRST_ROWS = 5
SCHEMA = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE row (id INTEGER PRIMARY KEY, number, cells, doubts);
    CREATE TABLE fate (id INTEGER PRIMARY KEY, fate, name, detail);
"""


class Change(NamedTuple):
    key: str
    before: Any
    after: Any
    part: str = ""  # such as a pier's name


class Line(NamedTuple):
    """A row as it is reported. `detail` is a refusal's errors, an update's changes, or doubts."""

    number: int
    name: str
    cells: list[str]
    detail: Any


def batches(items: Iterable[Item], size: int = BATCH) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def changes(before: Mapping[str, Any], after: Mapping[str, Any], part: str = "") -> list[Change]:
    keys = (key for key in {**after, **before} if before.get(key) != after.get(key))
    return [Change(key, before.get(key), after.get(key), part) for key in keys]


class Plan(ABC):
    """Read, then match, then store. Each kind of list fills in the abstract methods."""

    def __init__(self, organisation_id: int, will_store: bool = False) -> None:
        self.organisation_id, self.will_store = organisation_id, will_store
        self.scratch = sqlite3.connect("")  # a file that vanishes with the process
        self.scratch.executescript(SCHEMA)
        self.counts: Counter[str] = Counter(dict.fromkeys(FATES, 0))
        self.rows = 0
        self.is_partial = False
        self.columns: list[Column] = []
        self.first_rows: list[Row] = []
        self.file_notes: list[Message] = []
        self._noted: dict[Phrase, tuple[int, list[int]]] = {}

    @classmethod
    def of(cls, import_: Import, will_store: bool = False) -> Self:
        return cls(import_.organisation_id, will_store)

    @abstractmethod
    def keep(self, row: Row) -> None:
        """Takes the row that was just read. Its id is `self.rows`."""

    @abstractmethod
    def match(self, progress: Progress) -> None:
        """Compares the rows with what is stored, and decides each one's fate."""

    @abstractmethod
    def store(self, import_: Import, lock: HeldLock, runner: Runner, finish: Callable[[], None]) -> None:
        """Stores everything or nothing, and calls `finish` in the transaction that shows it."""

    def close(self) -> None:
        self.scratch.close()

    def read(self, inventory: Inventory, progress: Progress, most: int | None = None) -> None:
        self.columns = inventory.columns
        for row in inventory.rows():
            if self.rows == most:
                self.is_partial = True
                break
            self.rows += 1
            kept = (self.rows, row.number, orjson.dumps(row.cells))
            self.scratch.execute("INSERT INTO row VALUES (?, ?, ?, NULL)", kept)
            self.keep(row)
            if not row.refusal and len(self.first_rows) < FIRST_ROWS:
                self.first_rows.append(row)
            if self.rows % BATCH == 0:
                progress(inventory.fraction_read)
        self.file_notes = list(inventory.notes)

    def decide(self, row: int, fate: str, name: str = "", detail: Any = None) -> None:
        self.counts[fate] += 1
        kept = (row, fate, name, orjson.dumps(detail, default=tuple))
        self.scratch.execute("INSERT INTO fate VALUES (?, ?, ?, ?)", kept)

    def doubt(self, row: int, doubts: list[Message]) -> None:
        """About a row that can be imported, such as a position far from its district."""
        if doubts:
            self.scratch.execute("UPDATE row SET doubts = ? WHERE id = ?", (orjson.dumps(doubts), row))
            self.note(wording.DOUBTFUL, row)

    def note(self, about: Phrase, row: int) -> None:
        """Counts the row under a note, which is given `count` and the first `rows`."""
        count, first = self._noted.get(about, (0, []))
        self._noted[about] = count + 1, sorted([*first, row])[:ROWS_NAMED]

    @property
    def does_nothing(self) -> bool:
        return self.counts[REFUSED] == self.rows

    def new_reference(self, cells: list[str]) -> str:
        """A reference that a refused row must come back with, if it needs one."""
        return ""

    def lines(self, fate: str) -> Iterator[Line]:
        return self._lines("detail", "fate = ?", fate)

    def doubts(self) -> Iterator[Line]:
        return self._lines("doubts", "doubts NOT NULL AND fate <> ?", REFUSED)

    def _lines(self, detail: str, where: str, fate: str) -> Iterator[Line]:
        query = (
            f"SELECT number, name, cells, {detail} FROM fate JOIN row USING (id) WHERE {where} ORDER BY id"
        )
        for number, name, cells, said in self.scratch.execute(query, [fate]):
            yield Line(number, name, orjson.loads(cells), orjson.loads(said))

    def notes(self) -> list[Message]:
        notes, query = list(self.file_notes), "SELECT number FROM row WHERE id = ?"
        for about, (count, first) in self._noted.items():
            numbers = [self.scratch.execute(query, [row]).fetchone()[0] for row in first]
            notes.append(about(count=count, rows=numbers + ["…"] * (count > len(first))))
        return notes
