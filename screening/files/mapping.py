"""What a person says about a file, where it overrides what would be detected."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

from codes.facts import FACTS
from codes.wording import Phrase, phrase

RECORD_OF = "record_of"
POSITION = "position"
DISTRICT_CODE = "district_code"
DECIMAL_MARKS = (".", ",")
ENCODINGS = ("utf-8", "utf-16", "cp874", "cp1252")

MAPPABLE: dict[str, Phrase] = {key: fact.label for key, fact in FACTS.items()} | {
    DISTRICT_CODE: phrase("inventory.district_code", "District code"),
    POSITION: phrase("inventory.position", "Latitude and longitude together"),
    RECORD_OF: phrase("inventory.record_of", "Building or whole campus"),
}


@dataclass(frozen=True)
class Mapping:
    """`columns` is header to key, or to "" for an extra column. `fixed` is key to the cell of every row."""

    columns: dict[str, str] = field(default_factory=dict)
    fixed: dict[str, str] = field(default_factory=dict)
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any] | None) -> "Mapping":
        known = {each.name for each in fields(cls)}
        return cls(**{name: value for name, value in (stored or {}).items() if name in known})
