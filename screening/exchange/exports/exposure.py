"""An exposure model for the OpenQuake engine. It holds no cost, since none is surveyed."""

from collections import Counter
from collections.abc import Iterator
from typing import IO, Any

from codes.thailand.position import is_misplaced, place_of
from codes.wording import Message, Phrase, phrase
from screening.analysis.fragility.exporting import openquake_id, repeated_references
from screening.buildings.models import Building, Outcome
from screening.exchange.exports.selection import Entry, Selection
from screening.exchange.exports.taxonomy import gem_taxonomy
from screening.files.spreadsheets import write_rows

TAGS = ("province", "district", "source")
HEADERS = (
    *("id", "lon", "lat", "taxonomy", "number", *TAGS),
    *("reference", "most_occupants", "floor_area_m2", "taxonomy_mapping"),
)
MAPPING = "quakescreen's own mapping to GEM 3.3"

NO_POSITION = phrase("exports.no_position", "no position")
MISPLACED = phrase("exports.misplaced", "a position far from its district or province")
WHOLE_CAMPUS = phrase("exports.whole_campus", "a whole campus, with an unknown number of buildings")
DEMOLISHED = phrase("exports.demolished", "reported demolished")
LEFT_OUT = phrase("exports.left_out", "Left out ({why}): {count:,}.")


def write_exposure(out: IO[bytes], selection: Selection) -> list[Message]:
    left_out: Counter[Phrase] = Counter()
    repeated = repeated_references(
        reference
        for keys in selection.batches(counted=False)
        for reference in Building.objects.filter(pk__in=keys).values_list("reference", flat=True)
    )

    def assets() -> Iterator[list[Any]]:
        for entry in selection.entries():
            if why := why_left_out(entry):
                left_out[why] += 1
            else:
                name = openquake_id(entry.facts["reference"], entry.uid, repeated)
                yield asset_row(entry, name, gem_taxonomy(entry.facts))

    write_rows(out, HEADERS, assets())
    return [LEFT_OUT(why=why(), count=count) for why, count in left_out.items()]


def why_left_out(entry: Entry) -> Phrase | None:
    if entry.whole_campus:
        return WHOLE_CAMPUS
    if entry.outcome == Outcome.DEMOLISHED:
        return DEMOLISHED
    if "latitude" not in entry.facts or "longitude" not in entry.facts:
        return NO_POSITION
    return MISPLACED if is_misplaced(entry.facts) else None


def asset_row(entry: Entry, name: str, taxonomy: str) -> list[Any]:
    facts = entry.facts
    province, district = place_of(facts)
    return [
        name,
        facts["longitude"],
        facts["latitude"],
        taxonomy,
        1,
        province or "unknown",
        district or "unknown",
        entry.source or "none",
        " ".join(facts["reference"].split()),  # one line to an asset
        facts.get("occupants"),
        facts.get("floor_area_m2"),
        MAPPING,
    ]
