"""Read a phone's outbox file one survey at a time, in memory that does not grow with the file."""

import base64
import codecs
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import ijson
from django.conf import settings

from codes.errors import Refused
from codes.wording import phrase

FORMAT, VERSION = "quakescreen-outbox", 1
MEGABYTE = 1 << 20
MAX_MEGABYTES = 250
MAX_SURVEYS = 1_000
# The longest single value is a photo in base64; the parser holds it whole.
MAX_VALUE_MEGABYTES = 30
# Of one survey, photos' data apart.
MAX_VALUES, MAX_CHARACTERS, MAX_DEPTH = 50_000, 2 * MEGABYTE, 20

BROKEN = phrase(
    "outbox.broken", "This is not an outbox file, or it is damaged or cut short. Save it again on the phone."
)
OTHER_VERSION = phrase(
    "outbox.other_version",
    "This server cannot read this version of the outbox file. Keep the file, and ask for an update.",
)
TOO_LARGE = phrase(
    "outbox.too_large",
    "The file is too large. The limits are {megabytes} MB, {surveys:,} surveys and about 20 MB for a photo.",
)


def broken() -> Refused:
    return Refused.field("file", BROKEN())


def _too_large() -> Refused:
    return Refused.field("file", TOO_LARGE(megabytes=MAX_MEGABYTES, surveys=MAX_SURVEYS))


@dataclass(frozen=True)
class PhotoData:
    """A photo's base64, set down on disk. It can be read until the next survey is."""

    spool: IO[bytes]
    start: int
    length: int

    def decode(self) -> bytes:
        """Raises ValueError."""
        self.spool.seek(self.start)
        return base64.b64decode(self.spool.read(self.length), validate=True)


def read_header(file: IO[bytes]) -> dict[str, Any]:
    """Reads to the end, so that a damaged file is refused before any of it is taken."""
    header = {key: value for key, value in _entries(file) if key in ("format", "version", "owner", "surveys")}
    if header.get("format") != FORMAT:
        raise broken()
    if header.get("version") != VERSION:
        raise Refused.field("file", OTHER_VERSION())
    if header.get("surveys") != []:
        raise broken()
    return header


def read_surveys(file: IO[bytes]) -> Iterator[Any]:
    return (value for key, value in _entries(file) if key is None)


def _entries(file: IO[bytes]) -> Iterator[tuple[str | None, Any]]:
    if file.seek(0, 2) > MAX_MEGABYTES * MEGABYTE:
        raise _too_large()
    file.seek(0)
    if file.read(3) != codecs.BOM_UTF8:
        file.seek(0)
    with tempfile.TemporaryFile(dir=settings.DATA_DIR) as spool:
        try:
            yield from _Parser(file, spool).entries()
        except (ijson.JSONError, UnicodeError):
            raise broken() from None


class _Parser:
    def __init__(self, file: IO[bytes], spool: IO[bytes]) -> None:
        self.file, self.spool = file, spool
        self.unparsed = self.values = self.characters = 0
        self.events = ijson.basic_parse(self, use_float=True, buf_size=MEGABYTE // 4)

    def read(self, size: int) -> bytes:
        self.unparsed += size
        if self.unparsed > MAX_VALUE_MEGABYTES * MEGABYTE:
            raise _too_large()
        return self.file.read(size)

    def entries(self) -> Iterator[tuple[str | None, Any]]:
        """The top-level keys and values. "surveys" comes empty, followed by each survey under None."""
        if self._next()[0] != "start_map":
            raise broken()
        surveys = 0
        for _, key in self._until("end_map"):
            first = self._next()
            if (key, first[0]) != ("surveys", "start_array"):
                yield key, self._value(*first, (key,))
                continue
            yield key, []
            for event in self._until("end_array"):
                if (surveys := surveys + 1) > MAX_SURVEYS:
                    raise _too_large()
                yield None, self._value(*event, ())
                self.values = self.characters = 0
                self.spool.seek(0)
        if next(self.events, None):
            raise broken()

    def _next(self) -> tuple[str, Any]:
        event = next(self.events, None)
        if event is None:
            raise broken()
        self.unparsed = 0
        return event

    def _until(self, end: str) -> Iterator[tuple[str, Any]]:
        while (event := self._next())[0] != end:
            yield event

    def _value(self, kind: str, value: Any, path: tuple[str, ...]) -> Any:
        if (kind, path) == ("string", ("photos", "", "data")):
            return PhotoData(self.spool, self.spool.tell(), self.spool.write(value.encode()))
        self.values += 1
        self.characters += (len(value) if kind == "string" else 0) + (len(path[-1]) if path else 0)
        if self.values > MAX_VALUES or self.characters > MAX_CHARACTERS or len(path) > MAX_DEPTH:
            raise broken()
        if kind == "start_map":
            return {key: self._value(*self._next(), (*path, key)) for _, key in self._until("end_map")}
        if kind == "start_array":
            return [self._value(*event, (*path, "")) for event in self._until("end_array")]
        return value
