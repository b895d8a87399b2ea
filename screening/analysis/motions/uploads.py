"""Uploaded files, loose or zipped, as records. Each limit is our own decision."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext

from codes.dynamics.records import Record, read_record
from codes.errors import Refused
from codes.text import decoded
from screening.analysis.models import fingerprint
from screening.core.shortcuts import worded

MOST_RECORDS = 60
MOST_FILES = 400  # PEER's zips hold nine files for each recording
MEGABYTE = 1_000_000
MOST_FILE_MEGABYTES = 5
MOST_MEGABYTES = 100
LONGEST_NAME = 200
_UTF8_NAME = 0x800
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass
class Reading:
    records: list[Record] = field(default_factory=list)
    problems: list[tuple[str, str]] = field(default_factory=list)  # a file's name, and why it is no use
    verticals: int = 0  # of those problems. A download holds them as a matter of course


def read_uploads(uploads: Sequence[UploadedFile], unit: str) -> Reading:
    """Records in order of name, so that the same files make the same suite. Raises past a limit."""
    reading, size = Reading(), 0
    seen: dict[bytes, str] = {}
    for count, (name, content) in enumerate(_files(uploads, reading), start=1):
        size += len(content)
        if size > MOST_MEGABYTES * MEGABYTE:
            raise ValidationError(gettext("The files hold more than %(most)s MB.") % {"most": MOST_MEGABYTES})
        if count > MOST_FILES:
            raise ValidationError(gettext("There are more than %(most)s files.") % {"most": MOST_FILES})
        try:
            record = _record(name, content, unit)
        except ValidationError as error:
            reading.verticals += getattr(error, "code", None) == "vertical"
            reading.problems.append((name, " ".join(error.messages)))
            continue
        if twin := seen.get(mark := fingerprint(record)):
            reading.problems.append((name, gettext("It holds the same motion as %(name)s.") % {"name": twin}))
            continue
        seen[mark] = name
        reading.records.append(record)
        if len(reading.records) > MOST_RECORDS:
            raise ValidationError(gettext("A suite holds at most %(most)s records.") % {"most": MOST_RECORDS})
    reading.records.sort(key=lambda record: (record.name, fingerprint(record)))
    return reading


def _record(name: str, content: bytes, unit: str) -> Record:
    if len(content) > MOST_FILE_MEGABYTES * MEGABYTE:
        raise ValidationError(gettext("It is larger than %(most)s MB.") % {"most": MOST_FILE_MEGABYTES})
    if (text := decoded(content)) is None or "\0" in text or content.startswith(b"%PDF"):
        raise ValidationError(gettext("It is not a text file."))
    try:
        return read_record(text, name, unit)
    except Refused as refusal:
        if "unit" in refusal.errors:
            why = gettext("It has no AT2 header. If it holds columns, choose their unit.")
            raise ValidationError(why) from refusal
        code = "vertical" if "component" in refusal.errors else None
        raise ValidationError(" ".join(worded(refusal)), code) from refusal


def _files(uploads: Sequence[UploadedFile], reading: Reading) -> Iterator[tuple[str, bytes]]:
    """Never more of a file than shows it to be too large, whatever a zip says of its size."""
    enough = MOST_FILE_MEGABYTES * MEGABYTE + 1
    for upload in uploads:
        name = _storable(upload.name or "")
        if not name.lower().endswith(".zip"):
            yield name, upload.read(enough)
            continue
        if (upload.size or 0) > MOST_MEGABYTES * MEGABYTE:
            raise ValidationError(gettext("The files hold more than %(most)s MB.") % {"most": MOST_MEGABYTES})
        try:
            archive = zipfile.ZipFile(io.BytesIO(upload.read()))
        except _BROKEN_ZIP:
            reading.problems.append((name, gettext("It is not a zip file, or it is damaged.")))
            continue
        members = [each for each in archive.infolist() if each.filename[-1:] != "/" and not _is_hidden(each)]
        if len(members) > MOST_FILES:
            raise ValidationError(gettext("There are more than %(most)s files.") % {"most": MOST_FILES})
        if not members:
            reading.problems.append((name, gettext("The zip holds no files.")))
        for member in members:
            try:
                # Only these two are unpacked a piece at a time.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError
                with archive.open(member) as packed:
                    content = packed.read(enough)
            except _BROKEN_ZIP:
                why = gettext("It cannot be unpacked. Zip it again in the usual way, with no password.")
                reading.problems.append((_name_of(member), why))
            else:
                yield _name_of(member), content


def _is_hidden(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    return path.name.startswith(".") or "__MACOSX" in path.parts or path.name in ("Thumbs.db", "desktop.ini")


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        name = decoded(name.encode("cp437", "replace")) or name
    return _storable(name.replace("\\", "/").rpartition("/")[2])


def _storable(name: str) -> str:
    return "".join(filter(str.isprintable, name))[-LONGEST_NAME:] or "?"
