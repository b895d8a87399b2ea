"""What a person says about a file, where it overrides what would be detected."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

from codes.facts import FACTS
from codes.facts.dates import DAY_FIRST, MONTH_FIRST
from codes.wording import Phrase, phrase

RECORD_OF = "record_of"
POSITION = "position"
DISTRICT_CODE = "district_code"
SURVEYOR, SURVEYED_ON = "surveyor", "surveyed_on"
EASTING, NORTHING, UTM_ZONE, DATUM = "easting", "northing", "utm_zone", "datum"
WGS_84, INDIAN_1975 = "wgs84", "indian1975"
DATUMS = {WGS_84: "WGS 84", INDIAN_1975: "Indian 1975"}
DATE_ORDERS = {
    DAY_FIRST: phrase("inventory.day_first", "Day first: 25/5/2014"),
    MONTH_FIRST: phrase("inventory.month_first", "Month first: 5/25/2014"),
}
DECIMAL_MARKS = (".", ",")
ENCODINGS = ("utf-8", "utf-16", "cp874", "cp1252")

# Other ways to give a place than its facts.
PLACE_PARTS = {
    DISTRICT_CODE: phrase("inventory.district_code", "District code"),
    POSITION: phrase("inventory.position", "Latitude and longitude together"),
    "latitude_minutes": phrase("inventory.latitude_minutes", "Minutes of latitude"),
    "latitude_seconds": phrase("inventory.latitude_seconds", "Seconds of latitude"),
    "longitude_minutes": phrase("inventory.longitude_minutes", "Minutes of longitude"),
    "longitude_seconds": phrase("inventory.longitude_seconds", "Seconds of longitude"),
    EASTING: phrase("inventory.easting", "UTM easting (X)"),
    NORTHING: phrase("inventory.northing", "UTM northing (Y)"),
    UTM_ZONE: phrase("inventory.utm_zone", "UTM zone"),
    DATUM: phrase("inventory.datum", "Datum of the position"),
}
MAPPABLE: dict[str, Phrase] = {
    **{key: fact.label for key, fact in FACTS.items()},
    **PLACE_PARTS,
    RECORD_OF: phrase("inventory.record_of", "Building or whole campus"),
    SURVEYOR: phrase("inventory.surveyor", "Surveyor"),
    SURVEYED_ON: phrase("inventory.surveyed_on", "Date of the survey"),
}


def is_own_export(headers: list[str]) -> bool:
    """In our own export, any other column is an extra one and must stay so."""
    return {"reference", "district", RECORD_OF} <= set(headers)


@dataclass(frozen=True)
class Mapping:
    """`columns` is header to key, or to "" for an extra column. `fixed` is key to the cell of every row."""

    columns: dict[str, str] = field(default_factory=dict)
    fixed: dict[str, str] = field(default_factory=dict)
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    datum: str | None = None
    date_order: str | None = None

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any] | None) -> "Mapping":
        known = {each.name for each in fields(cls)}
        return cls(**{name: value for name, value in (stored or {}).items() if name in known})
