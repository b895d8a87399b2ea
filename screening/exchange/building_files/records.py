"""What one row says of a building, and how it joins what was said before."""

from collections.abc import Set
from typing import Any, NamedTuple

import orjson

from codes.facts import Facts
from codes.thailand.position import is_misplaced
from codes.wording import Message
from screening.buildings.kept_facts import DAMAGE
from screening.buildings.models import Revision, Source
from screening.buildings.search import short_hash, squeezed
from screening.exchange.exports.columns import EXTRA_PREFIX
from screening.files.mapping import RECORD_OF
from screening.files.reading import Column, Row


class Covered(NamedTuple):
    """What a file has columns for. Only these can an empty cell make unknown."""

    keys: frozenset[str]
    headers: frozenset[str]

    @classmethod
    def of(cls, columns: list[Column]) -> "Covered":
        """An empty cell never lifts observed damage: that takes a cell which says "none"."""
        keys = frozenset(each.key for each in columns if each.key) - {*DAMAGE, "reference"}
        return cls(keys, frozenset(each.header.removeprefix(EXTRA_PREFIX) for each in columns))


class Marks(NamedTuple):
    """What tells namesakes apart. Each is empty when unknown."""

    campus: str = ""
    position: str = ""
    address: str = ""
    use: str = ""
    agency: str = ""


class Record(NamedTuple):
    """A desk record or, with a surveyor and a date, a field survey."""

    facts: Facts
    warnings: list[Message]
    extra_columns: dict[str, str]
    whole_campus: bool
    surveyor: str = ""
    surveyed_on: str = ""

    @classmethod
    def of_row(cls, row: Row) -> "Record":
        assert row.reading
        is_survey = row.surveyor and row.surveyed_on and not row.whole_campus
        visit = (row.surveyor, row.surveyed_on) if is_survey else ("", "")
        return cls(*row.reading, row.extra_columns, row.whole_campus, *visit)

    @classmethod
    def of(cls, revision: Revision) -> "Record":
        survey = revision.survey
        visit = (
            (survey.surveyor_name, str(revision.surveyed_on)) if survey.source == Source.FIELD else ("", "")
        )
        return cls(revision.facts, revision.warnings, revision.extra_columns, revision.whole_campus, *visit)

    @property
    def name(self) -> str:
        return self.facts.get("name") or self.facts.get("reference", "")

    @property
    def visit(self) -> str:
        """Which of a building's records this is. Empty for its desk record."""
        return self.surveyed_on and f"{self.surveyed_on} {squeezed(self.surveyor)}"

    def said(self) -> dict[str, Any]:
        """Equal for records that say the same. The reference is left out: an export makes one up."""
        said = {key: value for key, value in self.facts.items() if key != "reference"}
        said |= {EXTRA_PREFIX + h.removeprefix(EXTRA_PREFIX): text for h, text in self.extra_columns.items()}
        return said | {RECORD_OF: "campus"} if self.whole_campus else said

    def digest(self) -> int:
        said = {key: float(value) if type(value) is int else value for key, value in self.said().items()}
        return short_hash(orjson.dumps(said, option=orjson.OPT_SORT_KEYS))

    def over(self, earlier: "Record", covered: Covered) -> "Record":
        """This record, with all of the earlier one that its file has no column for."""
        facts = {key: value for key, value in earlier.facts.items() if key not in covered.keys}
        extra = {
            header: text
            for header, text in earlier.extra_columns.items()
            if header.removeprefix(EXTRA_PREFIX) not in covered.headers
        }
        return self._replace(
            facts=facts | self.facts,
            extra_columns=extra | self.extra_columns,
            whole_campus=self.whole_campus or (earlier.whole_campus and RECORD_OF not in covered.keys),
        )

    def repeats(self, earlier: "Record", covered: Covered) -> bool:
        return self.over(earlier, covered).said() == earlier.said()

    def within(self, covered: Covered) -> "Record":
        """As a file with these columns would state it."""
        extra = {
            h: t for h, t in self.extra_columns.items() if h.removeprefix(EXTRA_PREFIX) in covered.headers
        }
        return self.without(self.facts.keys() - covered.keys)._replace(extra_columns=extra)

    def without(self, keys: Set[str]) -> "Record":
        return self._replace(facts={key: value for key, value in self.facts.items() if key not in keys})

    def marks(self) -> Marks:
        facts = self.facts
        is_placed = "latitude" in facts and not is_misplaced(facts)  # so that a slip can be put right
        position = f"{facts['latitude']:.5f},{facts['longitude']:.5f}" if is_placed else ""
        campus, address, agency = (squeezed(facts.get(key, "")) for key in ("campus", "address", "agency"))
        return Marks(campus, position, address, facts.get("use", ""), agency)


class Target(NamedTuple):
    """A stored building to update, with the record in question and its latest revision, if it has one."""

    building: int
    survey: int | None
    revision: int | None
    earlier_reference: str
    reference: str
    visit: str


# With no target, the record is of a new building.
Write = tuple[Record, Target | None]
