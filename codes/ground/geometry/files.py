"""A file of fault traces or landslide zones. What is left out is named. Each limit is our own decision."""

import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import shapely

from codes.errors import Refused
from codes.ground.geometry import projections, wording
from codes.ground.geometry.attributes import suggest_columns
from codes.ground.geometry.formats import Contents, Plain, read_geojson, read_kml, read_shapefile
from codes.ground.geometry.shapes import NothingToDraw, shape_of
from codes.ground.geometry.wording import refusal
from codes.text import decoded
from codes.wording import Message

MEGABYTE = 1_000_000
MOST_MEGABYTES, MOST_UNPACKED_MEGABYTES = 50, 100
MOST_FEATURES, MOST_CORNERS = 100_000, 2_000_000
MOST_ATTRIBUTES, LONGEST_TEXT = 200, 254
MOST_NAMED = 20
LAYER_ENDINGS = (".shp", ".kml", ".geojson", ".json")
SHAPEFILE_ENDINGS = (".shp", ".dbf", ".prj", ".cpg")
_GEOJSON = re.compile(rb'"(features"\s*:\s*\[|geometry"\s*:\s*\{)')


class Shape(NamedTuple):
    attributes: dict[str, str]
    geometry: shapely.Geometry  # in WGS 84
    number: int  # its place in the file, from 1


class Reading(NamedTuple):
    shapes: list[Shape]
    projection: str
    attributes: list[str]
    left_out: list[Message]


def read_layer(content: bytes, kind: str, chosen_projection: str = "") -> Reading:
    """Raises Refused, naming the features at fault."""
    if len(content) > MOST_MEGABYTES * MEGABYTE:
        raise refusal(wording.TOO_LARGE(most=MOST_MEGABYTES))
    contents, left_out = _unpacked(content) if content.startswith(b"PK") else (_from_text(content), [])
    if not (projection := projections.settle(contents.stated, chosen_projection) or contents.usual):
        raise refusal(wording.NO_PROJECTION())
    if not contents.features:
        raise refusal(wording.EMPTY())
    shapes, undrawn = _shapes(contents.features, kind, projection)
    names = list(dict.fromkeys(name for shape in shapes for name in shape.attributes))
    offered = [*names[:MOST_ATTRIBUTES], *suggest_columns(kind, names).values()]
    return Reading(shapes, projection, list(dict.fromkeys(offered)), left_out + undrawn)


def _shapes(features: list[Plain], kind: str, projection: str) -> tuple[list[Shape], list[Message]]:
    """Those that can be drawn, and the others by name."""
    shapes, corners = [], 0
    problems: list[Message] = []
    undrawn: list[Message] = []
    for number, feature in enumerate(features, start=1):
        texts = ((_text(name), _text(value)) for name, value in feature.attributes.items())
        attributes = {name: value for name, value in texts if name and value}
        try:
            if feature.crs:
                projections.settle(projections.of_geojson(feature.crs), projection)
            shapes.append(Shape(attributes, shape_of(feature.geometry, kind, projection), number))
            corners += shapely.get_num_coordinates(shapes[-1].geometry)
        except NothingToDraw as nothing:
            undrawn.append(_about(number, attributes, kind, nothing.why))
        except Refused as fault:
            problems.append(_about(number, attributes, kind, fault.errors["file"]))
        if number > MOST_FEATURES or corners > MOST_CORNERS:
            raise refusal(wording.TOO_MANY(features=MOST_FEATURES, corners=MOST_CORNERS))
    if problems or not shapes:
        raise refusal(*_first_few(problems or undrawn))
    return shapes, _first_few(undrawn)


def _about(number: int, attributes: dict[str, str], kind: str, why: Any) -> Message:
    if name := attributes.get(suggest_columns(kind, attributes).get("name", "")):
        return wording.NAMED_FEATURE(number=number, name=name, why=why)
    return wording.FEATURE(number=number, why=why)


def _first_few(messages: list[Message]) -> list[Message]:
    more = len(messages) - MOST_NAMED
    return [*messages[:MOST_NAMED], wording.MORE(count=more)] if more > 0 else messages


def _text(value: Any) -> str:
    """One line that any database can store."""
    text = "" if value is None else " ".join(str(value).split())[:LONGEST_TEXT]
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def _from_text(content: bytes) -> Contents:
    text = decoded(content) or ""
    match text.lstrip()[:1]:
        case "{":
            return read_geojson(text)
        case "<":
            return read_kml(text)
    raise refusal(wording.UNKNOWN_FORMAT())


def _unpacked(content: bytes) -> tuple[Contents, list[Message]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts, others = _layer_parts(archive)
    except Refused:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise refusal(wording.BROKEN_ZIP()) from None
    contents = read_shapefile(parts) if ".shp" in parts else _from_text(*parts.values())
    return contents, [wording.NOT_A_LAYER(name=_text(path.name)) for path in others]


def _layer_parts(archive: zipfile.ZipFile) -> tuple[dict[str, bytes], list[PurePosixPath]]:
    """The layer's files by ending, and the JSON files beside it that are no layer."""
    members = {PurePosixPath(each.filename.replace("\\", "/").lower()): each for each in archive.infolist()}
    layers = [path for path in members if path.suffix in LAYER_ENDINGS and not path.name.startswith(".")]
    others = []
    if 1 < len(layers) <= MOST_NAMED:
        others = [
            path
            for path in layers
            if path.suffix == ".json" and not _GEOJSON.search(_start_of(archive, members[path], MEGABYTE))
        ]
        layers = [path for path in layers if path not in others]
    if not layers:
        raise refusal(wording.UNKNOWN_FORMAT())
    if len(layers) > 1:
        raise refusal(wording.SEVERAL_LAYERS(names=[_text(path.name) for path in layers[:MOST_NAMED]]))
    parts, room = {}, MOST_UNPACKED_MEGABYTES * MEGABYTE
    for ending in SHAPEFILE_ENDINGS if layers[0].suffix == ".shp" else [layers[0].suffix]:
        if member := members.get(layers[0].with_suffix(ending)):
            parts[ending] = _start_of(archive, member, room + 1)
            if (room := room - len(parts[ending])) < 0:
                raise refusal(wording.TOO_LARGE_UNPACKED(most=MOST_UNPACKED_MEGABYTES))
    return parts, others


def _start_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo, size: int) -> bytes:
    """Never unpacks more than `size`, whatever the zip says. Only these two methods unpack in pieces."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise refusal(wording.BROKEN_ZIP())
    with archive.open(member) as packed:
        return packed.read(size)
