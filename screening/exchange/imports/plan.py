"""What an import will do with each row, worked out in a scratch database so that memory stays flat."""

import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, islice
from typing import Any, NamedTuple, TypeVar

import orjson

from codes.editions import Edition
from codes.wording import Message
from screening.buildings.search import match_key, squeezed
from screening.exchange.imports import wording
from screening.exchange.imports.namesakes import Pairing, Seeker, pair
from screening.exchange.imports.records import (
    Marks,
    Record,
    Stored,
    Target,
    Write,
    stored_by_match_key,
    stored_by_reference,
)
from screening.files.reading import Inventory, Row

Item = TypeVar("Item")

BATCH = 1000
FATES = ADDED, UPDATED, UNCHANGED, REFUSED = ("added", "updated", "unchanged", "refused")
ROWS_NAMED = 10
SCHEMA = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE row (id INTEGER PRIMARY KEY, number, record, cells);
    CREATE TABLE good (id INTEGER PRIMARY KEY, reference, match_key, digest, marks, name);
    CREATE TABLE fate (id INTEGER PRIMARY KEY, fate, building UNIQUE, detail);
    CREATE TABLE scored (id INTEGER PRIMARY KEY, as_new);
"""


class Refusal(NamedTuple):
    number: int
    cells: list[str]
    errors: dict[str, list[Message]]
    # Another row of this name is being added. Sent again alone, this one would be taken for it.
    has_new_namesake: bool


def batches(items: Iterable[Item], size: int = BATCH) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


class Plan:
    def __init__(self) -> None:
        self._scratch = sqlite3.connect("")  # a file that vanishes with the process
        self._scratch.executescript(SCHEMA)
        self.counts: Counter[str] = Counter(dict.fromkeys(FATES, 0))
        self.rows = 0
        self.headers: list[str] = []
        self.keys: list[str | None] = []
        self._file_notes: list[Message] = []
        self._namesakes = 0
        self._first_namesakes: list[int] = []
        self._surveyed = 0
        self._scored_under: Edition | None = None

    def close(self) -> None:
        self._scratch.close()

    def read(
        self,
        inventory: Inventory,
        progress: Callable[[float], None],
        after_row: Callable[[], None] | None = None,
    ) -> None:
        for row in inventory.rows():
            self.rows += 1
            self._keep(row)
            if after_row:
                after_row()
            if self.rows % BATCH == 0:
                progress(inventory.fraction_read)
        self.headers = [column.header for column in inventory.columns]
        self.keys = [column.key for column in inventory.columns]
        self._file_notes = list(inventory.notes)

    def _keep(self, row: Row) -> None:
        packed = None
        if row.reading:
            facts = row.reading.facts
            record = Record(facts, row.reading.warnings, row.extra_columns, row.whole_campus)
            packed = orjson.dumps(tuple(record))
            marks, name = orjson.dumps(tuple(record.marks())), squeezed(facts.get("name", ""))
            good = (self.rows, row.reference, match_key(facts), record.digest(), marks, name)
            self._scratch.execute("INSERT INTO good VALUES (?, ?, ?, ?, ?, ?)", good)
        elif row.refusal:
            self._decide(self.rows, REFUSED, detail=row.refusal.errors)
        kept = (self.rows, row.number, packed, orjson.dumps(row.cells))
        self._scratch.execute("INSERT INTO row VALUES (?, ?, ?, ?)", kept)

    def records_after(self, row: int) -> list[tuple[int, bytes]]:
        query = "SELECT id, record FROM row WHERE id > ? AND record NOT NULL"
        return self._scratch.execute(query, [row]).fetchall()

    def keep_scores(self, edition: Edition, scores: list[tuple[int, bytes]]) -> None:
        self._scored_under = edition
        self._scratch.executemany("INSERT INTO scored VALUES (?, ?)", scores)

    def match(self, organisation_id: int, progress: Callable[[float], None]) -> None:
        """References claim their buildings first; the other rows then go by name and place."""
        referenced = self._scratch.execute("SELECT id, reference, digest FROM good WHERE reference NOT NULL")
        for batch in batches(referenced):
            by_reference = stored_by_reference(organisation_id, [reference for _, reference, _ in batch])
            for row, reference, digest in batch:
                if building := by_reference.get(reference):
                    self._update(row, reference, digest, building)
            progress(self.counts.total() / self.rows)

        rest = self._scratch.execute(
            "SELECT match_key, id, reference, digest, marks FROM good"
            " WHERE id NOT IN (SELECT id FROM fate) ORDER BY match_key, id"
        )
        groups = (
            (
                key,
                [
                    Seeker(row, given, digest, Marks(*orjson.loads(marks)))
                    for _, row, given, digest, marks in rows
                ],
            )
            for key, rows in groupby(rest, lambda row: row[0])
        )
        for batch in batches(groups):
            by_key = stored_by_match_key(organisation_id, [key for key, _ in batch])
            for key, seekers in batch:
                stored = by_key.get(key, [])
                free = [each for each in stored if not self._is_claimed(each)]
                for pairing in pair(seekers, free) if free else map(Pairing, seekers):
                    self._follow(pairing, has_namesakes=len(seekers) > 1 or bool(stored))
            progress(self.counts.total() / self.rows)

    def _is_claimed(self, building: Stored) -> bool:
        return bool(self._scratch.execute("SELECT 1 FROM fate WHERE building = ?", [building.pk]).fetchone())

    def _follow(self, pairing: Pairing, has_namesakes: bool) -> None:
        row, reference, digest, _ = pairing.seeker
        if pairing.building:
            self._update(row, reference, digest, pairing.building)
        elif pairing.doubts:
            why = wording.AMBIGUOUS(references=[each.reference for each in pairing.doubts])
            self._decide(row, REFUSED, detail={"name": [why]})
        else:
            self._decide(row, ADDED)
            if has_namesakes and not reference:
                self._namesakes += 1
                self._first_namesakes = sorted([*self._first_namesakes, row])[:ROWS_NAMED]

    def _update(self, row: int, reference: str | None, digest: int, building: Stored) -> None:
        is_unchanged = digest in building.digests and reference in (None, building.reference)
        if building.removal and not (is_unchanged and building.lives_on):
            self._decide(
                row, REFUSED, building.pk, {"reference" if reference else "name": [building.removal]}
            )
        elif is_unchanged:
            repeats_desk_record = digest in building.desk_digests
            self._decide(row, UNCHANGED, building.pk, repeats_desk_record and tuple(building.target(None)))
        else:
            self._decide(row, UPDATED, building.pk, tuple(building.target(reference)))
            self._surveyed += building.surveyed

    def _decide(self, row: int, fate: str, building: int | None = None, detail: Any = None) -> None:
        self.counts[fate] += 1
        self._scratch.execute(
            "INSERT INTO fate VALUES (?, ?, ?, ?)", (row, fate, building, orjson.dumps(detail))
        )

    def writes(self, edition: Edition) -> Iterator[Write | bytes]:
        """In the file's order. An addition that was scored under this edition comes as its kept score."""
        query = (
            "SELECT record, detail, as_new FROM fate JOIN row USING (id) LEFT JOIN scored USING (id)"
            " WHERE fate IN (?, ?) ORDER BY id"
        )
        for record, detail, as_new in self._scratch.execute(query, (ADDED, UPDATED)):
            target = orjson.loads(detail)
            if as_new and not target and edition is self._scored_under:
                yield as_new
            else:
                yield Record(*orjson.loads(record)), target and Target(*target)

    def unchanged(self) -> Iterator[Target]:
        """The desk records that rows repeat."""
        for (detail,) in self._scratch.execute("SELECT detail FROM fate WHERE fate = ?", [UNCHANGED]):
            if target := orjson.loads(detail):
                yield Target(*target)

    def refusals(self) -> Iterator[Refusal]:
        if not self.counts[REFUSED]:
            return
        self._scratch.execute("CREATE INDEX IF NOT EXISTS good_name ON good (name)")
        query = "SELECT number, cells, detail FROM fate JOIN row USING (id) WHERE fate = ? ORDER BY id"
        for number, packed, errors in self._scratch.execute(query, [REFUSED]):
            cells = orjson.loads(packed)
            name = squeezed(dict(zip(self.keys, cells, strict=False)).get("name", ""))
            yield Refusal(number, cells, orjson.loads(errors), bool(name) and self._is_new_name(name))

    def _is_new_name(self, name: str) -> bool:
        query = "SELECT fate FROM good JOIN fate USING (id) WHERE name = ? LIMIT 100"
        return {fate for (fate,) in self._scratch.execute(query, [name])} == {ADDED}

    def notes(self) -> list[Message]:
        notes = list(self._file_notes)
        if self._namesakes:
            query = "SELECT number FROM row WHERE id = ?"
            rows = [self._scratch.execute(query, [row]).fetchone()[0] for row in self._first_namesakes]
            notes.append(wording.NAMESAKES(count=self._namesakes, rows=rows))
        if self._surveyed:
            notes.append(wording.FIELD_SURVEY_STANDS(count=self._surveyed))
        return notes
