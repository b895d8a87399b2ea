"""A list's encoding, or the reason it is not text."""

from pathlib import Path

from codes.errors import Refused
from codes.text import USUAL_ENCODINGS, best_match
from codes.wording import Message, phrase

_UTF16 = ("utf_16", "utf_16_le", "utf_16_be")

_READ_AS = phrase("inventory.encoding", "The text is read as {encoding}.")
_BAD_BYTES = phrase(
    "inventory.bad_bytes",
    "Line {line} is not {encoding} text. Save the file as CSV UTF-8, or name its encoding (--encoding).",
)
_NOT_TEXT = phrase(
    "inventory.not_text", "This is not a CSV, TSV, XLSX, XLS or GeoJSON file. Save it as one of those."
)


def find_encoding(path: Path, stated: str | None) -> tuple[str, list[Message]]:
    """A codec that decodes the whole file, and a note unless it is UTF-8."""
    content = path.read_bytes()
    if stated == "utf-16":
        match = best_match(content, _UTF16, sample=2048)  # either byte order fits, so the text must decide
    else:
        match = best_match(content, [stated] if stated else USUAL_ENCODINGS)
    if match is None:
        raise Refused.field("file", _why_not_text(content, stated or "utf-8"))
    if content.startswith(b"%PDF") or "\0" in content[:4096].decode(match.encoding, "ignore"):
        raise Refused.field("file", _NOT_TEXT())
    codec = match.encoding.replace("_", "-")
    return ("utf-8-sig", []) if codec == "utf-8" else (codec, [_READ_AS(encoding=codec)])


def _why_not_text(content: bytes, encoding: str) -> Message:
    try:
        content.decode(encoding)
    except UnicodeDecodeError as error:
        if b"\0" not in content:
            return _BAD_BYTES(line=content.count(b"\n", 0, error.start) + 1, encoding=encoding)
    return _NOT_TEXT()
