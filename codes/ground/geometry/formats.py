"""GeoJSON, KML and shapefiles as plain features, not yet checked."""

import codecs
import html
import io
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from codes.facts.values import printable
from codes.ground.geometry import projections, wording
from codes.ground.geometry.wording import refusal
from codes.text import best_match, decoded

# ArcGIS writes a placemark's attributes only as a table in its description.
TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]*)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.IGNORECASE)


class Plain(NamedTuple):
    attributes: dict[str, Any]
    geometry: Any  # as in GeoJSON, if it is sound
    crs: Any = None  # its own, in old GeoJSON


class Contents(NamedTuple):
    features: list[Plain]
    stated: str  # the projection that the file names, if it does
    usual: str = ""  # the one that its format implies otherwise


def read_geojson(text: str) -> Contents:
    try:
        whole = json.loads(text)
    except json.JSONDecodeError as error:
        raise refusal(wording.BROKEN_JSON(line=error.lineno, column=error.colno)) from None
    except (RecursionError, ValueError):
        raise refusal(wording.UNKNOWN_FORMAT()) from None
    features = whole.get("features") if whole.get("type") == "FeatureCollection" else [whole]
    if not isinstance(features, list) or not isinstance(whole.get("type"), str):
        raise refusal(wording.UNKNOWN_FORMAT())
    stated = projections.of_geojson(whole["crs"]) if whole.get("crs") else ""
    return Contents([_json_feature(each) for each in features], stated, projections.DEGREES)


def _json_feature(feature: Any) -> Plain:
    if not isinstance(feature, dict):
        return Plain({}, None)
    geometry = feature.get("geometry", feature if feature.get("type") != "Feature" else None)
    attributes = feature.get("properties")
    crs = (isinstance(geometry, dict) and geometry.get("crs")) or feature.get("crs")
    return Plain(attributes if isinstance(attributes, dict) else {}, geometry, crs)


def read_kml(text: str) -> Contents:
    # Google Earth leaves this prefix undeclared.
    text = re.sub(r"\sxsi:schemaLocation=\"[^\"]*\"", "", text)
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ParseError as error:
        raise refusal(wording.BROKEN_XML(line=error.position[0])) from None
    except DefusedXmlException:
        raise refusal(wording.UNSAFE_XML()) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.find(".//NetworkLink") is not None:
        raise refusal(wording.LINKED_KML())
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise refusal(wording.UNKNOWN_FORMAT())
    return Contents([_placemark(each) for each in _outermost(root, {"Placemark"})], projections.DEGREES)


def _outermost(root: Element, tags: set[str]) -> Iterator[Element]:
    waiting = [root]
    while waiting:
        if (element := waiting.pop()).tag in tags:
            yield element
        else:
            waiting += reversed(element)


def _placemark(mark: Element) -> Plain:
    rows = TABLE_ROW.findall(mark.findtext("description", ""))
    attributes: dict[str, str | None] = {html.unescape(name): html.unescape(value) for name, value in rows}
    if name := mark.findtext("name"):
        attributes.setdefault("name", name)
    for each in _outermost(mark, {"Data", "SimpleData"}):
        attributes[each.get("name", "")] = each.findtext("value", each.text)
    parts = [
        _kml_geometry(each) for each in _outermost(mark, {"Point", "LineString", "LinearRing", "Polygon"})
    ]
    return Plain(attributes, {"type": "GeometryCollection", "geometries": parts})


def _kml_geometry(element: Element) -> dict[str, Any]:
    if element.tag == "Polygon":
        rings = element.findall("outerBoundaryIs/LinearRing") or [element]
        rings += element.findall("innerBoundaryIs/LinearRing")
        return {"type": "Polygon", "coordinates": [_kml_corners(ring) for ring in rings]}
    return {"type": "Point" if element.tag == "Point" else "LineString", "coordinates": _kml_corners(element)}


def _kml_corners(element: Element) -> list[list[float]] | None:
    text = ",".join(part.strip() for part in element.findtext("coordinates", "").split(","))
    try:
        return [[float(number) for number in corner.split(",")] for corner in text.split()]
    except ValueError:
        return None


def read_shapefile(parts: dict[str, bytes]) -> Contents:
    """From its files, by ending."""
    import shapefile

    if ".dbf" not in parts:
        raise refusal(wording.NO_DBF())
    prj = decoded(parts.get(".prj", b""))
    if prj is None:
        raise refusal(wording.BROKEN_SHAPEFILE())
    stated = projections.of_prj(prj.strip()) if prj.strip() else ""
    try:
        with warnings.catch_warnings(action="ignore"):
            rows = _dbf_rows(parts[".dbf"])
            shapes = shapefile.Reader(shp=io.BytesIO(parts[".shp"])).iterShapes()
            features = [
                Plain(row, shape.__geo_interface__ if shape.points else None)
                for row, shape in zip(rows, shapes, strict=True)
                if row is not None
            ]
    except Exception as error:  # the library raises whatever a damaged byte leads to
        raise refusal(wording.BROKEN_SHAPEFILE()) from error
    return Contents(_with_text(features, parts.get(".cpg", b"")), stated)


def _dbf_rows(content: bytes) -> list[dict[str, Any] | None]:
    """Latin-1 keeps every byte for `_with_text`. None is a deleted row, whose shape is still in the .shp."""
    import shapefile

    table = shapefile.Reader(dbf=io.BytesIO(content), encoding="latin-1")
    return [row.as_dict() if (row := table.record(at)) is not None else None for at in range(len(table))]


def _with_text(features: list[Plain], cpg: bytes) -> list[Plain]:
    """Attributes decoded as the .cpg says, or as any other text where there is none."""
    cells = (cell for feature in features for pair in feature.attributes.items() for cell in pair)
    raw = {cell: cell.encode("latin-1") for cell in cells if isinstance(cell, str) and not cell.isascii()}
    if not raw:
        return features
    if not (encoding := _named_encoding(cpg)):
        if (match := best_match(b"\n".join(raw.values()))) is None:
            raise refusal(wording.WRONG_CODE_PAGE())
        encoding = match.encoding
    try:
        # A field's width may cut its last letter in two, which an incremental decoder drops.
        text = {cell: codecs.getincrementaldecoder(encoding)().decode(each) for cell, each in raw.items()}
    except UnicodeError:
        raise refusal(wording.WRONG_CODE_PAGE()) from None
    return [
        Plain(
            {text.get(name, name): text.get(cell, cell) for name, cell in each.attributes.items()},
            each.geometry,
        )
        for each in features
    ]


def _named_encoding(cpg: bytes) -> str:
    """Python's name for it. ArcGIS writes "ANSI 874", "874" or "88591"."""
    written = (decoded(cpg) or "").strip()
    name = re.sub(r"^(?:ansi|oem|windows|cp)?[ _-]?(\d{3,4}|65001)$", r"cp\1", written.lower())
    name = re.sub(r"^8859[_-]?", "iso8859-", name)
    try:
        if name:
            b"a".decode(name, "replace")
    except (LookupError, ValueError):
        raise refusal(wording.UNKNOWN_CODE_PAGE(name=printable(written))) from None
    return name
