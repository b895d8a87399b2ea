"""What importing a file would do, worked out as the import will. Nothing is stored."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from codes.errors import Refused
from codes.facts import FACTS, display_value
from codes.facts.display import NO, YES
from codes.wording import KEY, Message, render
from screening.core.language import current_language
from screening.exchange.imports import wording
from screening.exchange.imports.kinds import KINDS, ListKind
from screening.exchange.imports.plan import ADDED, REFUSED, UNCHANGED, UPDATED, Change, Line, Plan
from screening.exchange.models import Import
from screening.files.mapping import ENCODINGS, Mapping
from screening.files.reading import Column

# As much as can be checked while a request waits.
ROWS_TRIED, CELLS_TRIED = 10_000, 400_000
# Rows to correct are listed further than rows that are as they should be.
FAULTS_LISTED, OTHERS_LISTED = 1_000, 100


@dataclass
class Layout:
    every_column: list[Column] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[Column]:
        return [column for column in self.every_column if not column.is_result]

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]


class Listing(NamedTuple):
    title: str
    total: int
    rows: list[tuple[int, str, list[str]]]  # each one's number, name and remarks
    is_open: bool


@dataclass
class Preview:
    layout: Layout
    refusal: list[str] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)
    # How many rows were checked, if the file has more.
    checked_only: int = 0
    needs_datum: bool = False
    notes: list[Message] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    # The first good rows as they are read, under a row of labels.
    first_rows: list[list[str]] = field(default_factory=list)


def read_layout(import_: Import, path: Path, mapping: Mapping) -> Layout:
    """Raises Refused only where no choice of columns could help."""
    with KINDS[import_.kind].open(path, import_.name, mapping, lenient=True) as inventory:
        return Layout(inventory.columns, inventory.sheets)


def first_layout(import_: Import, path: Path) -> Layout:
    """Raises Refused, unless naming an encoding in the preview would make the file readable."""
    try:
        return read_layout(import_, path, Mapping())
    except Refused:
        for encoding in ENCODINGS:
            with suppress(Refused):
                if any(each.key for each in read_layout(import_, path, Mapping(encoding=encoding)).columns):
                    return Layout()
        raise


def layout_or_nothing(import_: Import, path: Path, mapping: Mapping) -> Layout:
    """After a choice that makes the file unreadable, its sheets are still listed, to choose another."""
    with suppress(Refused):
        return read_layout(import_, path, mapping)
    with suppress(Refused):
        return Layout(sheets=read_layout(import_, path, Mapping()).sheets)
    return Layout()


def preview_of(import_: Import, path: Path, mapping: Mapping) -> Preview:
    kind = KINDS[import_.kind]
    with closing(kind.plan.of(import_)) as plan:
        try:
            with kind.open(path, import_.name, mapping) as inventory:
                most = min(ROWS_TRIED, CELLS_TRIED // len(inventory.columns))
                plan.read(inventory, lambda part: None, most)
        except Refused as refusal:
            return Preview(layout_or_nothing(import_, path, mapping), kind.reasons(refusal))
        plan.match(lambda part: None)
        is_useless = plan.does_nothing and not plan.is_partial
        return Preview(
            Layout(inventory.columns, inventory.sheets),
            refusal=[wording.NO_GOOD_ROW.text(current_language())] * is_useless,
            counts=dict(plan.counts),
            checked_only=plan.rows if plan.is_partial else 0,
            needs_datum=inventory.needs_datum,
            notes=[note for note in plan.notes() if note[KEY] != wording.DOUBTFUL.key],
            listings=[each for each in _listings(kind, plan) if each.total],
            first_rows=_first_rows(kind, plan),
        )


def _listings(kind: ListKind, plan: Plan) -> Iterator[Listing]:
    def rows(lines: Iterator[Line], most: int, remarks: Callable[[Any], list[str]]) -> list[Any]:
        return [
            (number, name or " · ".join(filter(None, cells[:20])), remarks(detail or []))
            for number, name, cells, detail in islice(lines, most)
        ]

    def changed(detail: list[Any]) -> list[str]:
        return [_change(kind, Change(*each)) for each in detail]

    refused = rows(plan.lines(REFUSED), FAULTS_LISTED, lambda errors: kind.reasons(Refused(errors)))
    yield Listing(_("Refused rows"), plan.counts[REFUSED], refused, True)
    doubtful = rows(plan.doubts(), FAULTS_LISTED, lambda said: [render(m, current_language()) for m in said])
    yield Listing(_("Accepted, but check"), sum(1 for line in plan.doubts()), doubtful, True)
    for fate, title in ((UPDATED, _("To change")), (ADDED, _("To add")), (UNCHANGED, _("Unchanged"))):
        yield Listing(
            title, plan.counts[fate], rows(plan.lines(fate), OTHERS_LISTED, changed), fate == UPDATED
        )


def _change(kind: ListKind, change: Change) -> str:
    before, after = (_shown(kind, change.key, value) for value in (change.before, change.after))
    return f"{change.part} {kind.label(change.key)}: {before} → {after}".lstrip()


def _first_rows(kind: ListKind, plan: Plan) -> list[list[str]]:
    read = [row.reading.facts for row in plan.first_rows if row.reading]
    keys = [key for key in kind.facts if any(facts.get(key) is not None for facts in read)]
    values = [[_shown(kind, key, facts.get(key)) for key in keys] for facts in read]
    return [list(map(kind.label, keys)), *values] if keys else []


def _shown(kind: ListKind, key: str, value: Any) -> str:
    fact, language = kind.facts.get(key), current_language()
    if value is None:
        return "—"
    if fact and key in FACTS and fact.kind == FACTS[key].kind:
        with suppress(KeyError):  # a place that a bridge's row has not yet been checked for
            return display_value(key, value, language)
    if isinstance(value, bool):
        return (YES if value else NO).text(language)
    if choice := fact and next((each for each in fact.choices if each.value == value), None):
        return choice.label.text(language)
    items = value if isinstance(value, list) else [value]
    text = "; ".join(f"{each:,.7g}" if isinstance(each, float) else str(each) for each in items)
    return f"{text} {fact.unit.text(language)}" if fact and fact.unit else text
