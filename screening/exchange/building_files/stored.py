"""What is already stored of the buildings that rows may mean."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from codes.wording import Message
from screening.buildings.attachments import SURVEY_WORK
from screening.buildings.curation.kinship import kept_for
from screening.buildings.curation.wording import why_removed
from screening.buildings.models import AuditEntry, AuditKind, Building, Revision, Source, Survey
from screening.buildings.summary import COPIED_NUMBERS, COPIED_TEXT
from screening.buildings.surveys.recording import made_up_reference
from screening.exchange.building_files.records import Covered, Marks, Record, Target
from screening.exchange.imports.plan import batches

# A merged building's surveys still stand for it, so a list that names both adds neither again.
MADE_FOR = Coalesce("survey__made_for", "survey__building")


class Version(NamedTuple):
    record: Record
    survey: int = 0
    revision: int = 0
    is_worked_on: bool = False  # a field survey that no import may change


@dataclass(eq=False, slots=True)
class Stored:
    pk: int
    reference: str
    reference_is_made_up: bool
    surveyed: bool
    # Why no row may update it, if it is merged or deleted.
    removal: Message | None = None
    lives_on: bool = False  # in a listed building that it was merged into
    desk: Version | None = None
    # Every revision of its field surveys, oldest first.
    visits: list[Version] = field(default_factory=list)
    # Each survey's latest revision, also as an export would state it.
    current_versions: list[Version] = field(default_factory=list)
    marks: Marks = field(default_factory=Marks)  # only when found by name
    match_keys: set[int] = field(default_factory=set)
    # Each fact of its desk record that was corrected by hand, with the value that was wrong.
    corrections: list[tuple[str, Any]] = field(default_factory=list)

    def versions_of(self, visit: str) -> list[Version]:
        """Also after the survey's date has been corrected."""
        surveys = {each.survey for each in self.visits if each.record.visit == visit}
        return [each for each in self.visits if each.survey in surveys]

    def latest(self, visit: str) -> Version | None:
        return next(reversed(self.versions_of(visit)), None) if visit else self.desk

    def corrected_in(self, record: Record, covered: Covered) -> frozenset[str]:
        """The facts in which the row repeats a mistake. A report of damage is never taken for one."""
        now = self.desk.record.facts if self.desk else {}
        return frozenset(
            key
            for key, wrong in self.corrections
            if (key in record.facts or key in covered.keys)
            and record.facts.get(key) == wrong != now.get(key)
            and (key != "damage_state" or wrong == "none")
        )

    def target(self, own: Version | None, reference: str, visit: str) -> Target:
        survey, revision = (own.survey, own.revision) if own else (None, None)
        return Target(self.pk, survey, revision, self.reference, reference, visit)


_LATER = Revision.objects.filter(survey=OuterRef("survey"), number__gt=OuterRef("number"))


def latest_revisions() -> QuerySet[Revision]:
    return Revision.objects.filter(~Exists(_LATER))


def stored_by_reference(organisation_id: int, references: list[str]) -> dict[str, Stored]:
    found = Building.objects.filter(organisation=organisation_id, reference__in=references)
    return {each.reference: each for each in _stored(found.values_list("pk", flat=True))}


def references_as_stored(organisation_id: int) -> dict[str, str]:
    """The first release kept the zero-width spaces that reading now drops."""
    found = Building.objects.filter(organisation=organisation_id, reference__contains="\u200b")
    return {each.replace("\u200b", "").strip(): each for each in found.values_list("reference", flat=True)}


def stored_by_match_key(organisation_id: int, keys: list[int]) -> dict[int, list[Stored]]:
    # The organisation is checked here, or SQLite would walk all its surveys in place of the key's index.
    found = Revision.objects.filter(match_key__in=keys).values_list(MADE_FOR, "survey__organisation")
    by_key: dict[int, list[Stored]] = {}
    for each in _stored({building for building, owner in found.iterator() if owner == organisation_id}):
        if known := each.desk or next(reversed(each.visits), None):
            each.marks = known.record.marks()
        for key in each.match_keys:
            by_key.setdefault(key, []).append(each)
    return by_key


def _stored(keys: Iterable[int]) -> Iterator[Stored]:
    for batch in batches(sorted(keys)):
        buildings = Building.objects.published().filter(pk__in=batch).order_by("pk")
        stored = {
            pk: Stored(pk, reference, reference == made_up_reference(uid), source == Source.FIELD)
            for pk, uid, reference, source in buildings.values_list("pk", "uid", "reference", "source")
        }
        holders = set(stored)
        for removed in buildings.filter(Q(deleted_at__isnull=False) | Q(merged_into__isnull=False)):
            each, kept = stored[removed.pk], kept_for(removed)
            each.removal, each.lives_on = why_removed(removed), not kept.deleted_at
            holders.add(kept.pk)
        _add_versions(stored, holders)
        corrections = AuditEntry.objects.filter(building__in=batch, kind=AuditKind.CORRECTED)
        for building, wrong in corrections.values_list("building", "before"):
            stored[building].corrections += wrong.items()
        # With no current survey, an export holds only what the list shows.
        for row in buildings.filter(survey=None).values("pk", "campus__name", *COPIED_TEXT, *COPIED_NUMBERS):
            each, row["campus"] = stored[row.pop("pk")], row.pop("campus__name")
            listed = {key: value for key, value in row.items() if value not in ("", None)}
            each.current_versions.append(Version(Record(listed, [], {}, False)))
        yield from stored.values()


def _add_versions(stored: dict[int, Stored], holders: set[int]) -> None:
    worked_on = set(Survey.objects.filter(SURVEY_WORK, building__in=holders).values_list("pk", flat=True))
    revisions = Revision.objects.filter(survey__building__in=holders).annotate(
        made_for=MADE_FOR, is_latest=~Exists(_LATER)
    )
    of_survey = ("building", "source", "surveyor_name", "building__campus__name")
    for row in (
        revisions.filter(Q(is_latest=True) | Q(survey__source=Source.FIELD))
        .order_by("pk")
        .values_list(
            *("pk", "survey", "made_for", "is_latest", "match_key", "surveyed_on"),
            *("facts", "extra_columns", "whole_campus"),
            *(f"survey__{name}" for name in of_survey),
            named=True,
        )
    ):
        is_field, campus = row.survey__source == Source.FIELD, row.survey__building__campus__name
        visit = (row.survey__surveyor_name, str(row.surveyed_on)) if is_field else ("", "")
        record = Record(row.facts, [], row.extra_columns, row.whole_campus, *visit)
        versions = [version := Version(record, row.survey, row.pk, row.survey in worked_on)]
        if campus and "campus" not in row.facts:  # an export names the campus that the building is in
            versions.append(version._replace(record=record._replace(facts=row.facts | {"campus": campus})))
        for key in {row.survey__building, row.made_for} & stored.keys():
            stored[key].current_versions += versions * row.is_latest
            stored[key].visits += versions[::-1] * is_field
        if each := stored.get(row.made_for):
            each.match_keys.add(row.match_key)
            each.desk = each.desk if is_field else version
