"""The kinds of file that a list can be exported as."""

from collections.abc import Callable
from typing import IO, NamedTuple

from django.utils import timezone

from codes.errors import Refused
from codes.wording import Message, phrase
from screening.exchange.exports.archive import write_archive
from screening.exchange.exports.columns import table
from screening.exchange.exports.exposure import write_exposure
from screening.exchange.exports.geographic import write_geojson, write_kml
from screening.exchange.exports.openquake import write_openquake
from screening.exchange.exports.selection import Selection
from screening.files.spreadsheets import SHEET_COLUMNS, SHEET_ROWS, write_rows, write_sheet

TOO_LARGE = phrase(
    "exports.sheet_too_large",
    "Excel holds {rows:,} rows and {columns:,} columns, and this list needs more. Export it as CSV.",
)


def write_csv(out: IO[bytes], selection: Selection) -> list[Message]:
    write_rows(out, *table(selection))
    return []


def write_xlsx(out: IO[bytes], selection: Selection) -> list[Message]:
    headers, rows = table(selection)
    if len(selection) >= SHEET_ROWS or len(headers) > SHEET_COLUMNS:
        raise Refused.field("format", TOO_LARGE(rows=SHEET_ROWS, columns=SHEET_COLUMNS))
    write_sheet(out, "buildings", headers, rows)
    return []


class Format(NamedTuple):
    stem: str
    suffix: str
    # Returns what it had to leave out. Raises Refused.
    write: Callable[[IO[bytes], Selection], list[Message]]
    with_left_out: bool = False  # whether it always holds the buildings that are in no total

    def file_name(self) -> str:
        return f"quakescreen-{self.stem}-{timezone.localdate()}{self.suffix}"


# A file's ending alone names the first format that has it.
FORMATS = {
    "csv": Format("buildings", ".csv", write_csv),
    "xlsx": Format("buildings", ".xlsx", write_xlsx),
    "geojson": Format("buildings", ".geojson", write_geojson),
    "kml": Format("buildings", ".kml", write_kml),
    "archive": Format("archive", ".zip", write_archive, with_left_out=True),
    "openquake": Format("openquake", ".zip", write_openquake),
    "exposure": Format("exposure", ".csv", write_exposure),
}
