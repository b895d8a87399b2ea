"""GeoJSON and KML. Both put longitude first, and both keep a building that has no position."""

import re
from collections.abc import Iterator
from typing import IO
from xml.sax.saxutils import escape, quoteattr

from django.utils import translation

from codes.facts import FACTS
from codes.methods import LEVELS
from codes.wording import Message, phrase
from screening.buildings.inspections.notices import HEADINGS
from screening.exchange.exports.columns import FACT_HEADERS, Cells, cells_of
from screening.exchange.exports.selection import Selection
from screening.files.json_writing import point_feature, write_features
from screening.files.scores import ANSWERS

# KML orders a colour as opacity, blue, green, red.
PIN_COLOURS = {"high": "ff2828c6", "medium": "ff25a8f9", "low": "ff327d2e", "unknown": "ff9e9e9e"}
SOURCES = {
    "field": phrase("exports.field", "Field survey"),
    "desk": phrase("exports.desk", "Desk record, not checked on site"),
    "campus": phrase("exports.campus", "Desk record of a whole campus"),
    "none": phrase("exports.not_surveyed", "Not surveyed"),
}
OVERRULED = phrase("exports.overruled", "Overruled by an engineer")
LEFT_OUT = phrase("exports.not_counted", "Left out of the totals")
EVALUATE = phrase("exports.evaluate", "Needs a detailed evaluation")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_geojson(out: IO[bytes], selection: Selection) -> list[Message]:
    write_features(out, _features(selection))
    return []


def _features(selection: Selection) -> Iterator[Cells]:
    for number, entry in enumerate(selection.entries()):
        cells = cells_of(entry, selection.language)
        if number == 0:  # fixes the fields and their order, without a hundred nulls on every feature
            cells = dict.fromkeys(FACT_HEADERS) | cells
        yield point_feature(cells.pop("longitude", None), cells.pop("latitude", None), cells)


def write_kml(out: IO[bytes], selection: Selection) -> list[Message]:
    out.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n')
    out.write(b"<Document><name>quakescreen</name>\n")
    for level, colour in PIN_COLOURS.items():
        out.write(f'<Style id="{level}"><IconStyle><color>{colour}</color></IconStyle></Style>\n'.encode())
    for entry in selection.entries():
        placemark = _placemark(cells_of(entry, selection.language), selection.language)
        out.write(_NOT_IN_XML.sub("\ufffd", placemark).replace("\r", "&#13;").encode())
    out.write(b"</Document></kml>\n")
    return []


def _in_words(notice: str | None, language: str) -> str:
    if notice not in ("yellow", "red"):
        return ""
    with translation.override(language):
        return str(HEADINGS[notice])


def _placemark(cells: Cells, language: str) -> str:
    source = "campus" if cells["record_of"] == "campus" else cells["result_source"]
    # Viewers show the description as HTML, so it holds none of the users' text.
    damage = [each for each in FACTS["damage_state"].choices if each.value == cells.get("result_damage")]
    lines = [
        _in_words(cells.get("result_notice"), language),
        *(f"{FACTS['damage_state'].label.text(language)}: {each.label.text(language)}" for each in damage),
        LEFT_OUT.text(language) if "result_left_out" in cells else "",
        LEVELS[cells["result_risk"]].text(language),
        OVERRULED.text(language) if "result_overruled_by" in cells else "",
        EVALUATE.text(language) if cells["result_detailed_evaluation"] == "yes" else "",
        SOURCES[source].text(language),
        cells.get("result_caveat"),
    ]
    data = "".join(
        f"<Data name={quoteattr(header)}><value>"
        f"{ANSWERS[value] if type(value) is bool else escape(str(value))}</value></Data>"
        for header, value in cells.items()
    )
    point = ""
    if "latitude" in cells and "longitude" in cells:
        point = f"<Point><coordinates>{cells['longitude']},{cells['latitude']}</coordinates></Point>"
    return (
        f"<Placemark><name>{escape(str(cells.get('name', cells['reference'])))}</name>"
        f"<description>{escape('<br/>'.join(filter(None, lines)))}</description>"
        f"<styleUrl>#{cells['result_risk']}</styleUrl><ExtendedData>{data}</ExtendedData>{point}</Placemark>\n"
    )
