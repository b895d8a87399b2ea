"""A desk record, and what is already stored of the building that it may mean."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import orjson
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from codes.facts import Facts
from codes.wording import Message
from screening.buildings.curation.kinship import kept_for
from screening.buildings.curation.wording import why_removed
from screening.buildings.models import Building, Revision, Source
from screening.buildings.search import short_hash, squeezed
from screening.buildings.summary import COPIED_NUMBERS, COPIED_TEXT
from screening.buildings.surveys.recording import made_up_reference
from screening.exchange.exports.columns import EXTRA_PREFIX


class Marks(NamedTuple):
    """What tells namesakes apart. Each is empty when unknown."""

    campus: str
    position: str
    address: str


NO_MARKS = Marks("", "", "")


class Record(NamedTuple):
    facts: Facts
    warnings: list[Message]
    extra_columns: dict[str, str]
    whole_campus: bool

    @classmethod
    def of(cls, revision: Revision) -> "Record":
        return cls(revision.facts, revision.warnings, revision.extra_columns, revision.whole_campus)

    def digest(self) -> int:
        """Equal for records that say the same. The reference is left out: an export makes one up."""
        facts = {key: _comparable(value) for key, value in self.facts.items() if key != "reference"}
        extra = {header.removeprefix(EXTRA_PREFIX): text for header, text in self.extra_columns.items()}
        said = (facts, extra, self.whole_campus)
        return short_hash(orjson.dumps(said, option=orjson.OPT_SORT_KEYS))

    def marks(self) -> Marks:
        facts = self.facts
        position = f"{facts['latitude']:.5f},{facts['longitude']:.5f}" if "latitude" in facts else ""
        return Marks(squeezed(facts.get("campus", "")), position, squeezed(facts.get("address", "")))


def _comparable(value: Any) -> Any:
    return float(value) if type(value) is int else value


class Target(NamedTuple):
    """A stored building to update, with its desk record and that record's latest revision, if it has one."""

    building: int
    survey: int | None
    revision: int | None
    earlier_reference: str
    reference: str


# With no target, the record is of a new building.
Write = tuple[Record, Target | None]


@dataclass(eq=False, slots=True)
class Stored:
    pk: int
    reference: str
    reference_is_made_up: bool
    surveyed: bool
    # Why no row may update it, if it is merged or deleted.
    removal: Message | None = None
    lives_on: bool = False  # in a listed building that it was merged into
    desk_survey: int | None = None
    desk_revision: int | None = None
    marks: Marks = NO_MARKS
    # Of each survey's latest revision: a list may follow the desk record or a field survey.
    digests: set[int] = field(default_factory=set)
    desk_digests: set[int] = field(default_factory=set)
    match_keys: set[int] = field(default_factory=set)

    def target(self, reference: str | None) -> Target:
        return Target(
            self.pk, self.desk_survey, self.desk_revision, self.reference, reference or self.reference
        )


# A merged building's surveys still stand for it, so a list that names both adds neither again.
MADE_FOR = Coalesce("survey__made_for", "survey__building")


def latest_revisions() -> QuerySet[Revision]:
    later = Revision.objects.filter(survey=OuterRef("survey"), number__gt=OuterRef("number"))
    return Revision.objects.filter(~Exists(later))


def stored_by_reference(organisation_id: int, references: list[str]) -> dict[str, Stored]:
    found = Building.objects.filter(organisation=organisation_id, reference__in=references)
    return {each.reference: each for each in _stored(found.values_list("pk", flat=True))}


def stored_by_match_key(organisation_id: int, keys: list[int]) -> dict[int, list[Stored]]:
    # The organisation is checked here, or SQLite would walk all its surveys in place of the key's index.
    found = Revision.objects.filter(match_key__in=keys).values_list(MADE_FOR, "survey__organisation")
    by_key: dict[int, list[Stored]] = {}
    for each in _stored({building for building, owner in found.iterator() if owner == organisation_id}):
        for key in each.match_keys:
            by_key.setdefault(key, []).append(each)
    return by_key


def _stored(keys: Iterable[int], batch: int = 1000) -> Iterable[Stored]:
    ordered = sorted(keys)
    for start in range(0, len(ordered), batch):
        buildings = Building.objects.published().filter(pk__in=ordered[start : start + batch]).order_by("pk")
        stored = {
            pk: Stored(pk, reference, reference == made_up_reference(uid), source == Source.FIELD)
            for pk, uid, reference, source in buildings.values_list("pk", "uid", "reference", "source")
        }
        holders = set(stored)
        for removed in buildings.filter(Q(deleted_at__isnull=False) | Q(merged_into__isnull=False)):
            each, kept = stored[removed.pk], kept_for(removed)
            each.removal, each.lives_on = why_removed(removed), not kept.deleted_at
            holders.add(kept.pk)
        revisions = latest_revisions().filter(survey__building__in=holders).order_by("pk")
        columns = (
            "pk",
            "survey",
            "survey__building",
            MADE_FOR,
            "survey__source",
            "match_key",
            "survey__building__campus__name",
        )
        for pk, survey, holder, building, source, key, campus, facts, extra, whole in revisions.values_list(
            *columns, "facts", "extra_columns", "whole_campus"
        ):
            record = Record(facts, [], extra, whole)
            digests = {record.digest()}
            if campus and "campus" not in facts:  # an export names the campus that the building is in
                digests.add(record._replace(facts=facts | {"campus": campus}).digest())
            for speaks_for in {holder, building} & stored.keys():
                stored[speaks_for].digests |= digests
            if building not in stored:
                continue
            each = stored[building]
            each.match_keys.add(key)
            if source == Source.DESK:
                each.desk_survey, each.desk_revision, each.desk_digests = survey, pk, digests
            if source == Source.DESK or each.desk_survey is None:
                each.marks = record.marks()
        # With no current survey, an export holds only what the list shows.
        for row in buildings.filter(survey=None).values("pk", "campus__name", *COPIED_TEXT, *COPIED_NUMBERS):
            each, row["campus"] = stored[row.pop("pk")], row.pop("campus__name")
            listed = {key: value for key, value in row.items() if value not in ("", None)}
            each.digests.add(Record(listed, [], {}, False).digest())
        yield from stored.values()
