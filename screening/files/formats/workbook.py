"""XLSX workbooks.

python-calamine reads an error or an uncalculated formula as an empty cell, drops the zeros that pad a code,
and holds a sheet's whole range in memory.
"""

import posixpath
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import IO
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from codes.errors import Refused
from codes.wording import Message, phrase
from screening.files import limits
from screening.files.formats import sheet_xml
from screening.files.formats.number_formats import Shape, built_in_formats, shape_of
from screening.files.formats.table import CHUNK, HEADER_WITHIN, Line, StoredNumber, Table, scratch_database

_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)[\"']")
_LARGEST_INDEX_PART = 30 * limits.MEGABYTE
_SCHEMA = """
    CREATE TABLE strings (id INTEGER PRIMARY KEY, text TEXT);
    CREATE TABLE merges (top, place, bottom, PRIMARY KEY (top, place)) WITHOUT ROWID;
"""

_DAMAGED = phrase(
    "inventory.damaged_workbook",
    "The file is damaged, or is not an XLSX workbook. Open it and save it again as XLSX or CSV.",
)
MERGED = phrase("inventory.merged", "A cell merged down several rows gives its value to each of them.")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except Refused:
        raise
    except (BadZipFile, ExpatError, zlib.error, EOFError, LookupError, ValueError, RuntimeError) as error:
        raise Refused.field("file", _DAMAGED()) from error


@contextmanager
def open_workbook(path: Path) -> Iterator["Workbook"]:
    with ExitStack() as stack:
        with _refusing_damage():
            archive = stack.enter_context(ZipFile(path))
            # ZipFile never unpacks more than the size declared.
            limits.check_unpacked_bytes(
                sum(part.file_size for part in archive.infolist()), path.stat().st_size
            )
            workbook = Workbook(archive, stack)
        yield workbook


class Workbook:
    def __init__(self, archive: ZipFile, stack: ExitStack) -> None:
        self._archive, self._stack = archive, stack
        self._scratch = stack.enter_context(closing(scratch_database(_SCHEMA)))
        self._shared_string = lru_cache(maxsize=1024)(self._stored_string)
        self._from_1904 = False
        self._parts: dict[str, str] = {}
        self.hidden: set[str] = set()
        main = dict(self._related("").values())["officeDocument"]
        related = self._related(main)
        for name, attributes in self._elements(main):
            if name == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._from_1904 = True
            elif name == "sheet" and related[attributes["id"]][0] == "worksheet":
                self._parts[attributes["name"]] = related[attributes["id"]][1]
                if attributes.get("state", "visible") != "visible":
                    self.hidden.add(attributes["name"])
        self.sheets = list(self._parts)
        if not self.sheets:
            raise Refused.field("file", _DAMAGED())
        by_kind = dict(related.values())
        self._formats = self._number_formats(by_kind["styles"]) if "styles" in by_kind else {}
        # Read no further than a row needs, so that a preview or a refusal does not wait for them all.
        strings = self._open(by_kind["sharedStrings"]) if "sharedStrings" in by_kind else None
        self._unread_strings = enumerate(sheet_xml.shared_strings(strings) if strings else ())
        self._strings_read = 0

    def first_rows(self, sheet: str) -> list[list[str]]:
        return [cells for _, cells in islice(self._lines(self._open(self._parts[sheet])), HEADER_WITHIN)]

    def table(self, sheet: str) -> Table:
        name = self._parts[sheet]
        with _refusing_damage():
            filled = self._survey(self._open(name))
        part, size = self._open(name), self._archive.getinfo(name).file_size
        notes: list[Message] = []
        lines = self._unmerged(self._lines(part), notes)
        return Table(lines, lambda: part.tell() / max(size, 1), notes, counted_rows=filled)

    def _open(self, name: str) -> IO[bytes]:
        with _refusing_damage():
            return self._stack.enter_context(self._archive.open(name))

    def _elements(self, name: str) -> Iterator[tuple[str, dict[str, str]]]:
        if self._archive.getinfo(name).file_size > _LARGEST_INDEX_PART:
            raise Refused.field("file", _DAMAGED())
        return sheet_xml.elements(self._open(name))

    def _related(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that a part links to, by the link's ID."""
        folder, base = posixpath.split(name)
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for element, link in self._elements(posixpath.join(folder, "_rels", f"{base}.rels"))
            if element == "Relationship"
        }

    def _number_formats(self, name: str) -> dict[str | None, Shape]:
        """By style."""
        codes = built_in_formats()
        used: list[str] = []
        for element, attributes in self._elements(name):
            if element == "numFmt":
                codes[int(attributes["numFmtId"])] = attributes["formatCode"]
            elif element == "cellXfs":
                used = []
            elif element == "xf":
                used.append(codes.get(int(attributes.get("numFmtId", 0)), "General"))
        shapes = {code: shape_of(code, self._from_1904) for code in set(used)}
        return {str(style): shapes[code] for style, code in enumerate(used)}

    def _survey(self, part: IO[bytes]) -> int:
        """Count the filled rows, and find the merged cells, which are listed after them."""
        from openpyxl.utils import range_boundaries

        filled = total = 0
        rest = b""
        while chunk := part.read(CHUNK):
            text = rest + chunk
            *rows, rest = text.split(b"row>")
            filled += sum(b"v>" in row or b"is>" in row for row in rows)
            total += chunk.count(b"row ") + len(rows)
            limits.check_rows(filled, allowance=HEADER_WITHIN)
            limits.check_rows(total // 2, allowance=limits.MAX_BLANK_ROWS)
            rest = rest[-CHUNK:]
            for merge in _MERGE.findall(text) if b"mergeCell" in text else ():
                left, top, _, bottom = range_boundaries(merge.decode())
                if top != bottom:
                    self._scratch.execute(
                        "INSERT OR IGNORE INTO merges VALUES (?, ? - 1, ?)", (top, left, bottom)
                    )
        return filled

    def _lines(self, part: IO[bytes]) -> Iterator[Line]:
        with _refusing_damage():
            for count, (number, cells) in enumerate(sheet_xml.sheet_rows(part, self._cell_text)):
                limits.check_rows(count, allowance=limits.MAX_BLANK_ROWS)
                if "".join(cells).strip():
                    yield number, cells

    def _unmerged(self, lines: Iterator[Line], notes: list[Message]) -> Iterator[Line]:
        merges = self._scratch.execute("SELECT top, place, bottom FROM merges ORDER BY top")
        merge = merges.fetchone()
        running: dict[int, tuple[int, str]] = {}
        for number, cells in lines:
            for place, (bottom, value) in list(running.items()):
                if bottom < number:
                    del running[place]
                else:
                    cells += [""] * (place + 1 - len(cells))
                    cells[place] = value
                    if MERGED() not in notes:
                        notes.append(MERGED())
            while merge and merge[0] <= number:
                top, place, bottom = merge
                if top == number and place < len(cells):
                    running[place] = bottom, cells[place]
                merge = merges.fetchone()
            yield number, cells

    def _stored_string(self, index: int) -> str:
        while index >= self._strings_read:
            batch = list(islice(self._unread_strings, 20))
            if not batch:
                raise IndexError(index)
            self._scratch.executemany("INSERT INTO strings VALUES (?, ?)", batch)
            self._strings_read += len(batch)
        found: str = self._scratch.execute("SELECT text FROM strings WHERE id = ?", (index,)).fetchall()[0][0]
        return found

    def _cell_text(self, kind: str | None, style: str | None, value: str) -> str:
        if kind == "s":
            return self._shared_string(int(value))
        if kind == "b":
            return "true" if value in ("1", "true") else "false"
        if kind not in (None, "n"):
            return sheet_xml.unescaped(value)
        if not value.isdigit():
            value = repr(float(value)).removesuffix(".0")
        return self._formats.get(style, StoredNumber)(value)
