"""Reads a GeoJSON file of borders: which place each feature is, and its shape, light enough for the web."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TextIO

import ijson
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from codes.errors import Refused
from screening.buildings.outlines import Polygons
from screening.files.formats.encoding import find_encoding
from screening.portfolio.maps.matching import Unmatched, label_of, place_of
from screening.portfolio.maps.shapes import Unusable, shape_of, simplified


@dataclass
class Borders:
    polygons: dict[str, Polygons] = field(default_factory=dict)
    # Each feature that was left out, and why.
    problems: list[tuple[str, str]] = field(default_factory=list)


def read_borders(path: Path, level: str) -> Borders:
    """Features of one place are joined. Raises `ValidationError` if the file as a whole cannot be read."""
    borders, parts = Borders(), defaultdict(list)
    for number, feature in enumerate(_features(path), 1):
        properties = feature.get("properties")
        properties = {"id": feature.get("id")} | (properties if isinstance(properties, dict) else {})
        try:
            code = place_of(properties, level)
            shape = shape_of(feature.get("geometry"), code)
            parts[code].append(shape)
        except (Unmatched, Unusable) as problem:
            name = gettext("Feature %(number)s") % {"number": number}
            borders.problems.append((f"{name} {label_of(properties)}".strip(), str(problem)))
    borders.polygons = simplified(parts, level)
    return borders


def _features(path: Path) -> Iterator[dict[str, Any]]:
    """One at a time: an official layer can be far larger in memory than on disk."""
    count = 0
    try:
        encoding, _notes = find_encoding(path, None)
        for prefix in ("features.item", "item", ""):
            with path.open(encoding=encoding) as text:
                for each in ijson.items(_Utf8(text), prefix, use_float=True, multiple_values=True):
                    if prefix or (isinstance(each, dict) and "geometry" in each):
                        count += 1
                        yield each if isinstance(each, dict) else {}
            if count:
                return
    except (Refused, ijson.JSONError, UnicodeError) as error:
        message = gettext("This is not valid GeoJSON. Features read before the fault: %(count)s.")
        raise ValidationError(message % {"count": count}) from error
    raise ValidationError(gettext("The file holds no GeoJSON features. Export the layer as GeoJSON."))


class _Utf8:
    """Text of any encoding as the bytes that the parser wants."""

    def __init__(self, text: TextIO) -> None:
        self._text = text

    def read(self, size: int) -> bytes:
        return self._text.read(size).encode()
