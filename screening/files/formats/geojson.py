"""GeoJSON: a row for each feature, with its properties and the position of its geometry."""

import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any, TextIO

import ijson

from codes.errors import Refused
from codes.facts.values import printable
from codes.wording import Message, phrase
from screening.files import limits
from screening.files.formats.table import CHUNK, Line, StoredNumber, Table

_AXES = ("longitude", "latitude")
_CRS = re.compile(r'"crs"\s*:\s*\{[^}]*?"(?:name|code)"\s*:\s*"?([^"}]+)["}]')
_WGS84 = re.compile(r"CRS:?84|4326|4979|WGS ?84$", re.IGNORECASE)
_DEEPEST = 2_000
_SAME_PLACE = Decimal("0.001")  # degrees, about 100 m

_BAD_JSON = phrase("inventory.bad_json", "The file is not valid GeoJSON after feature {row}: {why}")
_NO_FEATURES = phrase("inventory.no_features", "The file holds no GeoJSON features.")
_OTHER_CRS = phrase(
    "inventory.other_crs", "The positions are in {crs}. Export the layer again in WGS 84 (EPSG:4326)."
)
_CENTRES = phrase("inventory.centres", "Each outline or line is placed at the centre of its extent.")
_GEOMETRY_WINS = phrase(
    "inventory.geometry_wins",
    "Where a feature's latitude or longitude differs from its geometry, the geometry is used.",
)


@contextmanager
def open_geojson(path: Path, encoding: str) -> Iterator[Table]:
    size = path.stat().st_size
    with path.open("rb") as file, io.TextIOWrapper(file, encoding, newline="") as text:
        features = _Features(text, _survey(text))
        headers: dict[str, None] = {}
        count = 0
        for count, record in enumerate(features.records(), 1):
            headers |= dict.fromkeys(record)
            limits.check_rows(count)
            limits.check_columns(len(headers))
        if not count or not headers:
            raise Refused.field("file", _NO_FEATURES())
        lines = _lines(features, list(headers))
        yield Table(lines, lambda: file.tell() / size, features.notes, starts_with_header=True)


def _survey(text: TextIO) -> str:
    """Where the features are. Refuses too many, or another grid, without parsing the file."""
    count, prefix, tail = 0, None, ""
    while chunk := text.read(CHUNK):
        if prefix is None:
            prefix = "item" if chunk.lstrip().startswith("[") else ""
        if not prefix and '"features"' in tail + chunk:
            prefix = "features.item"
        if (crs := _CRS.search(tail + chunk)) and not _WGS84.search(crs[1]):
            raise Refused.field("file", _OTHER_CRS(crs=printable(crs[1])))
        count += chunk.count('"Feature"')
        limits.check_rows(count)
        tail = chunk[-400:]
    return prefix or ""


def _lines(features: "_Features", headers: list[str]) -> Iterator[Line]:
    yield 0, [_text(header) for header in headers]
    for number, record in enumerate(features.records(), 1):
        yield number, [_text(record.get(header)) for header in headers]


class _Features:
    def __init__(self, text: TextIO, prefix: str) -> None:
        self._text, self._prefix = text, prefix
        self._unparsed = self._depth = 0
        self.notes: list[Message] = []

    def read(self, size: int) -> bytes:
        """Feeds the parser, which holds one whole feature in memory and a path for each level."""
        chunk = self._text.read(size).encode()
        self._unparsed += len(chunk)
        limits.check_row_bytes(self._unparsed)
        self._depth += chunk.count(b"[") + chunk.count(b"{") - chunk.count(b"]") - chunk.count(b"}")
        if self._depth > _DEEPEST:
            raise Refused.field("file", _NO_FEATURES())
        return chunk

    def records(self) -> Iterator[dict[str, Any]]:
        self._text.seek(0)
        count = 0
        try:
            for feature in ijson.items(self, self._prefix, multiple_values=True):
                if not isinstance(feature, dict):
                    raise Refused.field("file", _NO_FEATURES())
                count, self._unparsed, self._depth = count + 1, 0, 0
                yield self._record(feature)
        except (ijson.JSONError, UnicodeError, ArithmeticError, RecursionError) as error:
            why = printable(str(error).partition("\n")[0])
            raise Refused.field("file", _BAD_JSON(row=count, why=why)) from error

    def _record(self, feature: dict[str, Any]) -> dict[str, Any]:
        if "properties" not in feature and "geometry" not in feature:
            return feature
        properties = feature.get("properties")
        record = properties if isinstance(properties, dict) else {}
        if feature.get("id") is not None:
            record.setdefault("id", feature["id"])
        for axis, value in zip(_AXES, self._position(feature.get("geometry")), strict=False):
            name = next((name for name in (axis, axis.upper(), axis.title()) if name in record), axis)
            stated = record.get(name)
            if _is_number(stated) and _is_number(value) and abs(stated - value) > _SAME_PLACE:
                self._note(_GEOMETRY_WINS())
            record[name] = value
        return record

    def _position(self, geometry: Any) -> list[Any]:
        if not isinstance(geometry, dict):
            return []
        points = list(_points(geometry))
        if len(points) < 2:
            return points[0] if points else []
        if broken := next((each for each in points if len(each) < 2 or not all(map(_is_number, each))), None):
            return broken
        self._note(_CENTRES())
        return [Decimal(min(axis) + max(axis)) / 2 for axis in zip(*points, strict=False)]

    def _note(self, note: Message) -> None:
        if note not in self.notes:
            self.notes.append(note)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | Decimal)


def _points(shape: Any) -> Iterator[list[Any]]:
    if isinstance(shape, dict):
        yield from _points(shape.get("coordinates") or shape.get("geometries"))
    elif isinstance(shape, list) and shape:
        if isinstance(shape[0], list | dict):
            for part in shape:
                yield from _points(part)
        else:
            yield shape[:2]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if _is_number(value):
        return StoredNumber(str(value).removesuffix(".0"))
    if isinstance(value, list) and not any(isinstance(item, list | dict) for item in value):
        return ";".join(map(_text, value)) or "none"
    return json.dumps(value, ensure_ascii=False, default=float)
