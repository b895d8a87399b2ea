"""Find a text file's encoding, from all of its bytes."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from codes.errors import Refused
from codes.wording import Message, phrase

CHUNK = 2**18
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UTF8_THAI = re.compile(rb"(?:\xe0[\xb8\xb9][\x80-\xbf]){3}")
_THAI_WORD = re.compile(rb"[\xa1-\xfb]{4}")
_ACCENT_IN_LATIN_WORD = re.compile(rb"[A-Za-z][\xa1-\xff]|[\xc0-\xff][a-z]")

_READ_AS = phrase("inventory.encoding", "The text is read as {encoding}.", "อ่านข้อความด้วยรหัสอักขระ {encoding}")
_BAD_BYTES = phrase(
    "inventory.bad_bytes",
    "Line {line} is not {encoding} text. Save the file as CSV UTF-8, or name its encoding (--encoding).",
    "บรรทัดที่ {line} ไม่ใช่ข้อความแบบ {encoding} โปรดบันทึกเป็น CSV UTF-8 หรือระบุรหัสอักขระ (--encoding)",
)
_NOT_TEXT = phrase(
    "inventory.not_text",
    "This is not a CSV, TSV, XLSX or GeoJSON file. Save it as one of those.",
    "ไฟล์นี้ไม่ใช่ CSV, TSV, XLSX หรือ GeoJSON โปรดบันทึกเป็นรูปแบบใดรูปแบบหนึ่งดังกล่าว",
)


def chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(CHUNK):
            yield chunk


def find_encoding(path: Path, stated: str | None) -> tuple[str, list[Message]]:
    """A codec that decodes the whole file, and a note unless it is UTF-8."""
    with path.open("rb") as file:
        head = file.read(4096)
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    if not marked and head.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
        raise Refused.field("file", _NOT_TEXT())
    known = marked or _unmarked_utf16(head) or ("utf-16-le" if stated == "utf-16" else stated)
    encoding = known or "utf-8"
    line = _first_bad_line(path, encoding)
    if line and not known and (legacy := _legacy_encoding(path)):
        encoding, line = legacy, _first_bad_line(path, legacy)
    if line:
        is_binary = b"\0" in head and not marked
        raise Refused.field("file", _NOT_TEXT() if is_binary else _BAD_BYTES(line=line, encoding=encoding))
    return ("utf-8-sig", []) if encoding == "utf-8" else (encoding, [_READ_AS(encoding=encoding)])


def _unmarked_utf16(head: bytes) -> str | None:
    """Every other byte of Latin or Thai UTF-16 is 00 or 0E."""
    for name, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high.count(0) + high.count(0x0E) > 0.8 * len(high):
            return name
    return None


def _first_bad_line(path: Path, encoding: str) -> int | None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for chunk in chunks(path):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    return None


def _legacy_encoding(path: Path) -> str | None:
    """None for damaged UTF-8, which either code page would turn into nonsense."""
    is_thai = is_western = False
    for chunk in chunks(path):
        if _UTF8_THAI.search(chunk):
            return None
        is_thai = is_thai or bool(_THAI_WORD.search(chunk))
        is_western = is_thai or is_western or bool(_ACCENT_IN_LATIN_WORD.search(chunk))
    return "cp1252" if is_western and not is_thai else "cp874"
