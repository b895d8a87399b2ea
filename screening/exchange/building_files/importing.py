"""Decide which building each row means and what it changes, and store the rows."""

from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import groupby

import orjson
from django.db import IntegrityError

from codes.editions import Edition
from codes.errors import Refused
from codes.facts import read_facts
from codes.facts.reading import is_doubt
from codes.wording import phrase
from screening.buildings.models import ImportBatch
from screening.buildings.search import match_key, squeezed
from screening.buildings.surveys.recording import made_up_reference
from screening.buildings.tables.editions import edition_of
from screening.exchange.building_files.bulk import ordered_uid
from screening.exchange.building_files.head_start import HeadStart
from screening.exchange.building_files.namesakes import Pairing, Seeker, pair
from screening.exchange.building_files.publishing import stage_then, switch, tidily
from screening.exchange.building_files.records import Covered, Marks, Record, Target, Write
from screening.exchange.building_files.staging import Stage
from screening.exchange.building_files.stored import (
    Stored,
    Version,
    references_as_stored,
    stored_by_match_key,
    stored_by_reference,
)
from screening.exchange.imports.lock import HeldLock, Runner
from screening.exchange.imports.plan import (
    ADDED,
    REFUSED,
    UNCHANGED,
    UPDATED,
    Change,
    Plan,
    Progress,
    batches,
    changes,
)
from screening.exchange.models import Import
from screening.files.reading import Inventory, Row

SCHEMA = """
    CREATE TABLE good (id INTEGER PRIMARY KEY, reference, match_key, digest, marks, name);
    CREATE TABLE record (id INTEGER PRIMARY KEY, record);
    CREATE TABLE claim (id INTEGER PRIMARY KEY, building UNIQUE, target);
    CREATE TABLE scored (id INTEGER PRIMARY KEY, as_new);
"""

AMBIGUOUS = phrase(
    "imports.ambiguous",
    "Stored buildings have the same name, district and subdistrict ({references}), and it is unclear which "
    "this row means. In a reference column, give that building's reference, or a new one for a new building.",
)
REFERENCE_TAKEN = phrase(
    "imports.reference_taken",
    "A field survey took one of the file's references during the import. Nothing was changed: run it again.",
)
WORKED_ON = phrase(
    "imports.survey_worked_on",
    "This survey is stored with other answers, and has been reviewed or edited. Correct it on its page.",
)
NAMESAKES = phrase(
    "imports.namesakes",
    "Rows that share a name, district and subdistrict with another and were kept as separate records: "
    "{count:,}. The first are rows {rows}.",
)
FIELD_SURVEY_STANDS = phrase(
    "imports.field_survey_stands",
    "Updated rows whose building has a field survey: {count:,}. Only their desk records change.",
)
SURVEYS = phrase(
    "imports.surveys", "Field surveys for review, from rows with a surveyor and a date: {count:,}."
)
HALF_A_VISIT = phrase(
    "imports.half_a_visit", "Desk records, for lack of a surveyor or a date ({count:,}): rows {rows}."
)
CORRECTION_STANDS = phrase(
    "imports.correction_stands", "Values corrected by hand stay as corrected ({count:,}): rows {rows}."
)
NAMELESS = phrase("imports.nameless", "New buildings with no name or reference ({count:,}): rows {rows}.")
PLACELESS = phrase(
    "imports.placeless", "New buildings with no district or position ({count:,}): rows {rows}."
)


class BuildingPlan(Plan):
    def read(self, inventory: Inventory, progress: Progress, most: int | None = None) -> None:
        self.scratch.executescript(SCHEMA)
        self._covered = Covered.of(inventory.columns)
        self._seen = set(self._covered.keys)  # also what rows imply, such as a district's province
        self._edition = edition_of(self.organisation_id)
        self._head_start = HeadStart(self.scratch, self._edition)
        with closing(self._head_start):
            super().read(inventory, progress, most)
            self._head_start.finish()

    def keep(self, row: Row) -> None:
        if row.reading:
            record, facts = Record.of_row(row), row.reading.facts
            self._seen.update(facts)
            self.doubt(self.rows, list(filter(is_doubt, record.warnings)))
            if not record.visit and (row.surveyor or row.surveyed_on):
                self.note(HALF_A_VISIT, self.rows)
            marks, name = orjson.dumps(tuple(record.marks())), squeezed(facts.get("name", ""))
            good = (self.rows, row.reference, match_key(facts), record.digest(), marks, name)
            self.scratch.execute("INSERT INTO good VALUES (?, ?, ?, ?, ?, ?)", good)
            self._put_record(self.rows, record)
        elif row.refusal:
            self.decide(self.rows, REFUSED, detail=row.refusal.errors)
        if self.will_store:
            self._head_start.row_read(self.rows)

    def match(self, progress: Progress) -> None:
        """References claim their buildings first; the other rows then go by name and place."""
        as_stored = references_as_stored(self.organisation_id)
        for batch in batches(self.scratch.execute("SELECT id, reference FROM good WHERE reference NOT NULL")):
            wanted = {
                each for _, reference in batch for each in (reference, as_stored.get(reference, reference))
            }
            by_reference = stored_by_reference(self.organisation_id, list(wanted))
            for row, reference in batch:
                if building := by_reference.get(reference) or by_reference.get(as_stored.get(reference, "")):
                    self._compare(row, building)
            progress(self.counts.total() / self.rows)

        rest = self.scratch.execute(
            "SELECT match_key, id, reference, digest, marks FROM good"
            " WHERE id NOT IN (SELECT id FROM fate) ORDER BY match_key, id"
        )
        groups = (
            (key, [Seeker(row, given, digest, Marks(*orjson.loads(m))) for _, row, given, digest, m in rows])
            for key, rows in groupby(rest, lambda row: row[0])
        )
        seen = self._covered._replace(keys=frozenset(self._seen))
        for batch in batches(groups):
            by_key = stored_by_match_key(self.organisation_id, [key for key, _ in batch])
            for key, seekers in batch:
                stored = by_key.get(key, [])
                free = [each for each in stored if not self._is_claimed(each)]
                for pairing in pair(seekers, free, seen) if free else map(Pairing, seekers):
                    self._follow(pairing, has_namesakes=len(seekers) > 1 or bool(stored))
            progress(self.counts.total() / self.rows)
        if self.counts[REFUSED]:
            self.scratch.execute("CREATE INDEX good_name ON good (name)")

    def store(self, import_: Import, lock: HeldLock, runner: Runner, finish: Callable[[], None]) -> None:
        def fill(stage: Stage) -> None:
            stage.note_unchanged(self._repeated())
            count = self.counts[ADDED] + self.counts[UPDATED]
            stage.add(self._writes(stage.edition), count, import_.user_name, runner.progress)

        def publish(import_batch: ImportBatch) -> None:
            switch(show=import_batch)
            import_.import_batch = import_batch
            finish()

        try:
            with tidily(lock):
                stage_then(publish, fill, lock, runner)
        except IntegrityError as error:
            if "reference" not in str(error):
                raise
            raise Refused.field("reference", REFERENCE_TAKEN()) from error

    def new_reference(self, cells: list[str]) -> str:
        """If another row of its name is being added. Sent again alone, it would be taken for that one."""
        keys = (column.key for column in self.columns)
        if not (name := squeezed(dict(zip(keys, cells, strict=False)).get("name", ""))):
            return ""
        query = "SELECT fate FROM good JOIN fate USING (id) WHERE good.name = ? LIMIT 100"
        is_new = {fate for (fate,) in self.scratch.execute(query, [name])} == {ADDED}
        return made_up_reference(ordered_uid()) if is_new else ""

    def _is_claimed(self, building: Stored) -> bool:
        return bool(self.scratch.execute("SELECT 1 FROM claim WHERE building = ?", [building.pk]).fetchone())

    def _follow(self, pairing: Pairing, has_namesakes: bool) -> None:
        row = pairing.seeker.row
        if pairing.building:
            self._compare(row, pairing.building)
        elif pairing.doubts:
            why = AMBIGUOUS(references=[each.reference for each in pairing.doubts])
            self.decide(row, REFUSED, detail={"name": [why]})
        else:
            record = self._record(row)
            self.decide(row, ADDED, record.name)
            for applies, about in (
                (has_namesakes and not pairing.seeker.reference, NAMESAKES),
                (record.visit, SURVEYS),
                (not record.name, NAMELESS),
                (record.facts.keys().isdisjoint(("district", "latitude", "ss")), PLACELESS),
            ):
                if applies:
                    self.note(about, row)

    def _compare(self, row: int, building: Stored) -> None:
        record, covered = self._record(row), self._covered
        own, reference = building.latest(record.visit), record.facts.get("reference", building.reference)
        if own and not record.visit and (corrected := building.corrected_in(record, covered)):
            record, covered = record.without(corrected), covered._replace(keys=covered.keys - corrected)
            self.note(CORRECTION_STANDS, row)
        # A desk row may follow the desk record or any field survey, as an export does.
        versions = building.versions_of(record.visit) if record.visit else building.current_versions
        repeated = [each for each in versions if record.repeats(each.record, covered)]
        target = None
        try:
            if repeated and reference == building.reference and (building.lives_on or not building.removal):
                self.decide(row, UNCHANGED, record.name or building.reference)
                if own and any(each.survey == own.survey for each in repeated):
                    target = building.target(own, building.reference, record.visit)
            elif building.removal:
                raise Refused.field("reference" if "reference" in record.facts else "name", building.removal)
            else:
                self._update(row, record, covered, building, own)
                target = building.target(own, reference, record.visit)
        except Refused as refusal:
            self.decide(row, REFUSED, record.name, refusal.errors)
        claim = (row, building.pk, target and orjson.dumps(tuple(target)))
        self.scratch.execute("INSERT INTO claim VALUES (?, ?, ?)", claim)

    def _update(
        self, row: int, record: Record, covered: Covered, building: Stored, own: Version | None
    ) -> None:
        """Raises Refused, also if the row contradicts the facts that stay."""
        if own and own.is_worked_on:
            raise Refused.field("row", WORKED_ON())
        if own and (merged := record.over(own.record, covered)) != record:
            warnings = [*record.warnings]
            warnings += [each for each in read_facts(merged.facts).warnings if each not in warnings]
            if not any(map(is_doubt, record.warnings)):  # those are listed already
                self.doubt(row, list(filter(is_doubt, warnings)))
            self._put_record(row, record := merged._replace(warnings=warnings))
        before = own.record.said() if own else {}
        differences = changes(before, record.said())
        if (reference := record.facts.get("reference", building.reference)) != building.reference:
            differences.insert(0, Change("reference", building.reference, reference))
        self.decide(row, UPDATED, record.name or building.reference, differences)
        if record.visit or building.surveyed:
            self.note(SURVEYS if record.visit else FIELD_SURVEY_STANDS, row)

    def _record(self, row: int) -> Record:
        (packed,) = self.scratch.execute("SELECT record FROM record WHERE id = ?", [row]).fetchone()
        return Record(*orjson.loads(packed))

    def _put_record(self, row: int, record: Record) -> None:
        self.scratch.execute("REPLACE INTO record VALUES (?, ?)", (row, orjson.dumps(tuple(record))))

    def _writes(self, edition: Edition) -> Iterator[Write | bytes]:
        """In the file's order. An addition that was scored under this edition comes as its kept score."""
        query = (
            "SELECT record, target, as_new FROM fate JOIN record USING (id) LEFT JOIN claim USING (id)"
            " LEFT JOIN scored USING (id) WHERE fate IN (?, ?) ORDER BY id"
        )
        for record, target, as_new in self.scratch.execute(query, (ADDED, UPDATED)):
            if as_new and not target and edition is self._edition:
                yield as_new
            else:
                yield Record(*orjson.loads(record)), target and Target(*orjson.loads(target))

    def _repeated(self) -> Iterator[Target]:
        query = "SELECT target FROM fate JOIN claim USING (id) WHERE fate = ? AND target NOT NULL"
        return (Target(*orjson.loads(target)) for (target,) in self.scratch.execute(query, [UNCHANGED]))
