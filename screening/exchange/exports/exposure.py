"""An exposure model for the OpenQuake engine. It holds no cost, since none is surveyed."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from codes.wording import Message, Phrase, phrase
from screening.buildings.models import Outcome
from screening.exchange.exports.selection import Entry, Selection
from screening.exchange.exports.taxonomy import gem_taxonomy
from screening.files.spreadsheets import write_rows

TAGS = ("province", "district", "source")
HEADERS = (
    *("id", "lon", "lat", "taxonomy", "number", *TAGS),
    *("reference", "most_occupants", "floor_area_m2", "taxonomy_mapping"),
)
MAPPING = "quakescreen's own mapping to GEM 3.3"
MODEL = f"""<?xml version="1.0" encoding="UTF-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
  <exposureModel id="quakescreen" category="buildings" taxonomySource="GEM_Building_Taxonomy_3.3">
    <description>Screened buildings, without costs; {MAPPING}</description>
    <conversions><costTypes/></conversions>
    <tagNames>{" ".join(TAGS)}</tagNames>
    <assets>exposure.csv</assets>
  </exposureModel>
</nrml>
"""
_ASSET_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,49}")

NO_POSITION = phrase("exports.no_position", "no position")
WHOLE_CAMPUS = phrase("exports.whole_campus", "a whole campus, with an unknown number of buildings")
DEMOLISHED = phrase("exports.demolished", "reported demolished")
LEFT_OUT = phrase("exports.left_out", "Left out ({why}): {count:,}.")
ABOUT = phrase(
    "exports.about_exposure",
    "Name exposure.xml as exposure_file in OpenQuake's job.ini.\n"
    "The taxonomy codes are GEM's (version 3.3); the mapping to them from our facts is our own decision.\n"
    "There are no costs and no day or night occupants, because none are surveyed. Damage can be calculated; "
    "for losses, add your own.\n"
    "most_occupants is the most people that a building can hold. A source of desk was not checked on site.\n"
    "left-out.csv lists the buildings that are not in the model, and why.\n",
)


def write_exposure(out: IO[bytes], selection: Selection) -> list[Message]:
    left_out: Counter[Phrase] = Counter()

    def assets() -> Iterator[list[Any]]:
        for entry in selection.entries():
            if why := _why_left_out(entry):
                left_out[why] += 1
            else:
                yield _asset(entry)

    write_rows(out, HEADERS, assets())
    return [LEFT_OUT(why=why(), count=count) for why, count in left_out.items()]


def write_openquake(out: IO[bytes], selection: Selection) -> list[Message]:
    """The CSV with the XML file through which OpenQuake opens it."""
    language = selection.language
    left_out = (
        (entry.facts["reference"], entry.facts.get("name"), why.text(language))
        for entry in selection.entries(counted=False)
        if (why := _why_left_out(entry))
    )
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", ABOUT.text(language))
        archive.writestr("exposure.xml", MODEL)
        with archive.open("left-out.csv", "w") as file:
            write_rows(file, ("reference", "name", "why"), left_out)
        with archive.open("exposure.csv", "w") as file:
            return write_exposure(file, selection)


def _why_left_out(entry: Entry) -> Phrase | None:
    if entry.whole_campus:
        return WHOLE_CAMPUS
    if entry.outcome == Outcome.DEMOLISHED:
        return DEMOLISHED
    return None if "latitude" in entry.facts and "longitude" in entry.facts else NO_POSITION


def _asset(entry: Entry) -> list[Any]:
    facts, reference = entry.facts, entry.facts["reference"]
    return [
        reference if _ASSET_ID.fullmatch(reference) else entry.uid,
        facts["longitude"],
        facts["latitude"],
        gem_taxonomy(facts),
        1,
        facts.get("province", "unknown"),
        facts.get("district", "unknown"),
        entry.source or "none",
        " ".join(reference.split()),  # one line to an asset
        facts.get("occupants"),
        facts.get("floor_area_m2"),
        MAPPING,
    ]
