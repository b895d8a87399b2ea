"""The kinds of file that a list can be exported as."""

from collections.abc import Callable
from typing import IO, NamedTuple

from django.utils import timezone

from codes.wording import Message
from screening.exports.archive import write_archive
from screening.exports.exposure import write_exposure, write_openquake
from screening.exports.geographic import write_geojson, write_kml
from screening.exports.selection import Selection
from screening.exports.spreadsheets import write_csv, write_xlsx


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
