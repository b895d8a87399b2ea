"""GeoJSON, KML and shapefiles as plain features, not yet checked."""

import html
import io
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from codes.ground.geometry import projections, wording
from codes.ground.geometry.wording import refusal
from codes.text import decoded

THAI = "cp874"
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
    # A point beside a line or an area only places its label.
    shapes = [each for each in parts if each["type"] != "Point"] or parts
    return Plain(attributes, {"type": "GeometryCollection", "geometries": shapes})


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
            rows = _dbf_rows(parts[".dbf"], decoded(parts.get(".cpg", b"")) or "")
            shapes = shapefile.Reader(shp=io.BytesIO(parts[".shp"])).iterShapes()
            features = [
                Plain(row, shape.__geo_interface__ if shape.points else None)
                for row, shape in zip(rows, shapes, strict=True)
                if row is not None
            ]
    except Exception as error:  # the library raises whatever a damaged byte leads to
        raise refusal(wording.BROKEN_SHAPEFILE()) from error
    return Contents(features, stated)


def _dbf_rows(content: bytes, code_page: str) -> list[dict[str, Any] | None]:
    """None stands for a deleted row, whose shape is still in the .shp."""
    import shapefile

    def rows(encoding: str, errors: str) -> list[dict[str, Any] | None]:
        table = shapefile.Reader(dbf=io.BytesIO(content), encoding=encoding, encodingErrors=errors)
        return [row.as_dict() if (row := table.record(at)) is not None else None for at in range(len(table))]

    if re.search(r"874|620|8859.?11", code_page):
        return rows(THAI, "replace")
    # A .cpg is often wrong or missing, and UTF-8 often cut off inside a letter, so the text decides.
    as_utf8 = rows("utf-8", "replace")
    text = str(as_utf8)
    if 2 * text.count("\ufffd") <= len(re.findall(r"[^\x00-\x7f]", text)):
        return as_utf8
    return rows("cp1252" if "1252" in code_page and not _looks_thai(content) else THAI, "replace")


def _looks_thai(content: bytes) -> bool:
    """Latin text seldom has three accented letters in a row."""
    return bool(re.search(rb"[\xa1-\xfb]{3}", content))
