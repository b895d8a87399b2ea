"""How the start of a file would be read. Nothing is stored."""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Facts, display_value
from codes.wording import Message
from screening.core.language import current_language
from screening.files.mapping import ENCODINGS, MAPPABLE, Mapping
from screening.files.reading import Column, Inventory, Row, open_inventory

ROWS_TRIED = 1_000
ROWS_SHOWN = 5


@dataclass
class Layout:
    columns: list[Column] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, inventory: Inventory) -> "Layout":
        return cls([column for column in inventory.columns if not column.is_result], inventory.sheets)

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]


@dataclass
class Preview:
    layout: Layout = field(default_factory=Layout)
    refusal: list[str] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    is_partial: bool = False

    @property
    def tried(self) -> int:
        return len(self.rows)

    @property
    def good(self) -> int:
        return len(self._facts())

    @property
    def unplaced(self) -> int:
        return sum("district" not in facts for facts in self._facts())

    @property
    def without_position(self) -> int:
        return sum("latitude" not in facts for facts in self._facts())

    @property
    def keys(self) -> list[str]:
        """The facts that the rows shown have between them."""
        given = {key for facts in self._facts()[:ROWS_SHOWN] for key in facts}
        return [key for key in FACTS if key in given]

    @property
    def good_rows(self) -> list[dict[str, Any]]:
        keys, language = self.keys, current_language()
        shown = islice(((row, row.reading.facts) for row in self.rows if row.reading), ROWS_SHOWN)
        return [
            {
                "number": row.number,
                "whole_campus": row.whole_campus,
                "values": [display_value(key, facts.get(key), language) for key in keys],
            }
            for row, facts in shown
        ]

    @property
    def bad_rows(self) -> list[dict[str, Any]]:
        shown = islice(((row, row.refusal) for row in self.rows if row.refusal), ROWS_SHOWN)
        return [
            {"number": row.number, "text": " · ".join(filter(None, row.cells)), "reasons": reasons(refusal)}
            for row, refusal in shown
        ]

    @property
    def warnings(self) -> list[tuple[int, Message]]:
        every = ((row.number, each) for row in self.rows if row.reading for each in row.reading.warnings)
        return list(islice(every, ROWS_SHOWN))

    def _facts(self) -> list[Facts]:
        return [row.reading.facts for row in self.rows if row.reading]


def reasons(refusal: Refused) -> list[str]:
    """In the reader's language, each after the label of the fact that it is about."""
    language = current_language()
    return [
        f"{MAPPABLE[key].text(language)}: {why}" if key in MAPPABLE else why
        for key, whys in refusal.by_field(language).items()
        for why in whys
    ]


def read_layout(path: Path, name: str, mapping: Mapping) -> Layout:
    """Raises Refused only where no choice of columns could help."""
    with open_inventory(path, mapping, name, lenient=True) as inventory:
        return Layout.of(inventory)


def first_layout(path: Path, name: str) -> Layout:
    """Raises Refused, unless naming an encoding in the preview would make the file readable."""
    try:
        return read_layout(path, name, Mapping())
    except Refused:
        for encoding in ENCODINGS:
            with suppress(Refused):
                if any(column.key for column in read_layout(path, name, Mapping(encoding=encoding)).columns):
                    return Layout()
        raise


def layout_or_nothing(path: Path, name: str, mapping: Mapping) -> Layout:
    """After a choice that makes the file unreadable, its sheets are still listed, to choose another."""
    try:
        return read_layout(path, name, mapping)
    except Refused:
        if mapping == Mapping():
            return Layout()
    plain = layout_or_nothing(path, name, Mapping())
    return Layout(sheets=plain.sheets)


def preview_of(path: Path, name: str, mapping: Mapping) -> Preview:
    """Opens the file as strictly as the import will, so that the two refuse alike."""
    try:
        with open_inventory(path, mapping, name) as inventory:
            return _first_rows(inventory)
    except Refused as refusal:
        return Preview(layout_or_nothing(path, name, mapping), reasons(refusal))


def _first_rows(inventory: Inventory) -> Preview:
    rows = list(islice(inventory.rows(), ROWS_TRIED + 1))
    return Preview(
        Layout.of(inventory),
        notes=list(inventory.notes),
        rows=rows[:ROWS_TRIED],
        is_partial=len(rows) > ROWS_TRIED,
    )
