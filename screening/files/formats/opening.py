"""Open a file by what it holds, whatever it is called."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from codes.errors import Refused
from codes.wording import phrase
from screening.files import limits
from screening.files.formats.delimited import open_delimited
from screening.files.formats.encoding import find_encoding
from screening.files.formats.geojson import open_geojson
from screening.files.formats.old_workbook import OldWorkbook
from screening.files.formats.table import HeaderScore, Table
from screening.files.formats.workbook import Workbook, open_workbook
from screening.files.kobo.repeats import Repeats

_CANNOT_OPEN = phrase("inventory.cannot_open", "Cannot open {name}: {why}.")
_MARKUP = phrase(
    "inventory.markup", "{name} is a web page or XML. Open it and save it as XLSX, CSV or GeoJSON."
)
_NO_SUCH_SHEET = phrase("inventory.no_such_sheet", "There is no sheet “{sheet}”. The sheets are: {sheets}.")
_ONE_SHEET = phrase("inventory.one_sheet", "Only the sheet “{sheet}” is read. Not read: {others}.")
_MOST_SHEETS_TRIED = 20


@contextmanager
def open_table(
    path: Path, name: str, score: HeaderScore, sheet: str | None, encoding: str | None
) -> Iterator[tuple[Table, list[str]]]:
    """The table, and the names of a workbook's sheets."""
    try:
        with path.open("rb") as file:
            limits.check_bytes(file.seek(0, 2))
            file.seek(0)
            magic = file.read(4)
    except OSError as error:
        raise Refused.field("file", _CANNOT_OPEN(name=name, why=error.strerror or str(error))) from error
    if magic == b"\xd0\xcf\x11\xe0":
        old = OldWorkbook(path, name)
        yield _sheet(old, sheet, score), old.sheets
        return
    if magic in (b"PK\x03\x04", b"PK\x05\x06"):
        with open_workbook(path) as workbook:
            yield _sheet(workbook, sheet, score), workbook.sheets
        return
    codec, notes = find_encoding(path, encoding)
    with path.open(encoding=codec) as text:
        start = "".join(text.read(4096).split()).lower()
    if start.startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise Refused.field("file", _MARKUP(name=name))
    is_json = start.startswith(("{", "[{", "[]"))
    with open_geojson(path, codec) if is_json else open_delimited(path, codec, score) as table:
        table.notes.extend(notes)
        yield table, []


def _sheet(workbook: Workbook | OldWorkbook, chosen: str | None, score: HeaderScore) -> Table:
    if chosen and chosen not in workbook.sheets:
        raise Refused.field("sheet", _NO_SUCH_SHEET(sheet=chosen, sheets=workbook.sheets))
    visible = [name for name in workbook.sheets if name not in workbook.hidden] or workbook.sheets
    tried = visible[:_MOST_SHEETS_TRIED] if len(visible) > 1 else []
    first_rows = {name: workbook.first_rows(name) for name in tried}
    repeats = Repeats(first_rows, workbook.table)
    if not (chosen := chosen or repeats.of_buildings()):
        scores = {name: max(map(score, rows), default=0) for name, rows in first_rows.items()}
        # The first that is a list, rather than a cover or a summary.
        chosen = next((name for name in scores if 2 * scores[name] >= max(scores.values())), visible[0])
    table, read = repeats.table(chosen)
    if others := [name for name in visible if name not in read]:
        table.notes.append(_ONE_SHEET(sheet=chosen, others=others))
    return table
