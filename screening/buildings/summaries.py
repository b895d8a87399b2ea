"""The one writer of buildings' summaries, and of the results that they rest on.

Call it in the transaction that changed a survey, an overruling or a check. It scores any survey whose result
is missing, or was made with other tables, rules, kept facts or adopted curves.
"""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import orjson
from django.db.models import Exists, OuterRef, QuerySet

from codes.editions import Edition
from codes.facts import Facts
from codes.screen import SCHEMA, screen
from screening.buildings.evidence import evidence_of, first_evidence
from screening.buildings.kept_facts import Statement, kept_facts, with_kept
from screening.buildings.models import Building, Campus, Result, Revision, Source
from screening.buildings.summary import (
    CampusName,
    Evidence,
    Summary,
    in_precedence,
    standing_curves,
    summarise,
)
from screening.buildings.tables.editions import edition_of
from screening.buildings.tables.verdicts import note_rescored
from screening.hazards.measuring import UNMEASURED
from screening.hazards.mixin import measure

logger = logging.getLogger(__name__)

BATCH = 500
# Built once: building a query takes longer than running it, and surveys that arrive run these.
_CAMPUS_RECORDS = Building.objects.filter(whole_campus=True).values_list("pk", flat=True)
_CAMPUSES = Campus.objects.annotate(has_record=Exists(_CAMPUS_RECORDS.filter(campus=OuterRef("pk"))))
_LATEST_RESULTS = Result.objects.filter(
    ~Exists(Result.objects.filter(revision=OuterRef("revision"), pk__gt=OuterRef("pk")))
)


@dataclass
class Refreshed:
    checked: int = 0
    rescored: int = 0  # buildings with a new result
    moved: int = 0  # buildings whose level changed
    unscorable: list[str] = field(default_factory=list)  # references; they keep their earlier summary

    def add(self, other: "Refreshed") -> None:
        self.checked += other.checked
        self.rescored += other.rescored
        self.moved += other.moved
        self.unscorable += other.unscorable


def refresh_building(building: Building) -> None:
    """Its row must be locked, and is saved with any change that the caller made."""
    campus_before = building.campus_id
    evidence = evidence_of([building])[building.pk]
    if evidence.statements:
        scorer = Scorer(building.organisation_id, [evidence])
        _apply(scorer, {building: scorer.summarise(evidence)})
    if any(each.source == Source.FIELD for each in evidence.statements):
        _keep_in_sight(building)
    building.save()
    if building.campus_id != campus_before or not building.whole_campus:
        refresh_campus_records([campus_before, building.campus_id])


def refresh_for_arrival(building: Building, revision: Revision) -> Result:
    """Scores a field survey's new revision. The building is locked and unchanged, or not yet saved.

    Surveys arrive by the hundred, so this reads and writes no more than it must.
    """
    is_new, before = building._state.adding, _place_in_campus(building)
    evidence = first_evidence(building, revision) if is_new else evidence_of([building])[building.pk]
    scorer = Scorer(building.organisation_id, [evidence], is_new=is_new)
    changed = _apply(scorer, {building: scorer.summarise(evidence)}).get(building, {})
    _keep_in_sight(building)
    building.save(force_insert=is_new, update_fields=None if is_new else [*changed, "import_batch"])
    may_have_record = before[0] or getattr(building.campus, "has_record", True)  # known if found by name
    if may_have_record and _place_in_campus(building) != before:
        refresh_campus_records([before[0], building.campus_id])
    return scorer.new[revision.pk]


def _place_in_campus(building: Building) -> tuple[int | None, bool, str, int | None]:
    """What a record of its whole campus depends on, unless it is deleted or merged."""
    return building.campus_id, building.whole_campus, building.left_out, building.import_batch_id


def refresh_buildings(keys: Iterable[int], score_all: bool = False) -> Refreshed:
    """Of one organisation. `score_all` scores even the surveys whose results look up to date."""
    ordered, done = sorted(keys), Refreshed()
    for start in range(0, len(ordered), BATCH):
        buildings = _locked(Building.objects.filter(pk__in=ordered[start : start + BATCH]))
        before = [_place_in_campus(each) for each in buildings]
        done.add(_refresh_all(buildings, score_all))
        refresh_campus_records(
            campus
            for each, was in zip(buildings, before, strict=True)
            if was != _place_in_campus(each)
            for campus in (was[0], each.campus_id)
        )
    return done


def refresh_campus_records(campuses: Iterable[int | None]) -> None:
    """A record of a whole campus counts only while the campus has no buildings of its own."""
    ordered = sorted({key for key in campuses if key})
    for start in range(0, len(ordered), BATCH):
        if keys := list(_CAMPUS_RECORDS.filter(campus__in=ordered[start : start + BATCH])):
            _refresh_all(_locked(Building.objects.filter(pk__in=keys)))


def preview_summaries(buildings: Sequence[Building], edition: Edition) -> dict[int, Summary]:
    """The summaries that these buildings would have under other tables. Nothing is stored."""

    def score(statement: Statement, kept: Facts, curves: Any) -> Any:
        return screen(with_kept(statement.facts, kept), edition, curves=curves)

    return {key: summarise(each, score) for key, each in evidence_of(buildings).items() if each.statements}


def stale_columns(buildings: Sequence[Building]) -> dict[int, list[str]]:
    """For buildings of one organisation, the columns that scoring afresh would change. Nothing is stored."""
    evidence = evidence_of(buildings)
    scorer = Scorer(buildings[0].organisation_id, evidence.values(), score_all=True)
    summaries = {
        each: scorer.summarise(evidence[each.pk]) for each in buildings if evidence[each.pk].statements
    }
    campuses = _campuses(scorer.organisation_id, summaries.values(), create=False)
    changes = {each.pk: _changes(each, summary, scorer, campuses) for each, summary in summaries.items()}
    return {key: list(columns) for key, columns in changes.items() if columns}


class Scorer:
    """Gives each statement its stored result, or a new one when that is out of date."""

    def __init__(
        self,
        organisation_id: int,
        evidence: Iterable[Evidence],
        score_all: bool = False,
        is_new: bool = False,
    ) -> None:
        self.organisation_id, self.score_all = organisation_id, score_all
        self.edition = edition_of(organisation_id)
        self.stored = {} if is_new else _latest_results(evidence)
        self.new: dict[int, Result] = {}

    def result(self, revision: int) -> Result:
        return self.new.get(revision) or self.stored[revision]

    def score(self, statement: Statement, kept: Facts, curves: Any) -> Any:
        stored = self.stored.get(statement.revision)
        made_with = (self.edition.name, SCHEMA, kept, curves)
        fits = stored and (stored.edition, stored.schema, stored.kept_facts, stored.given_curves) == made_with
        if stored and fits and not self.score_all:
            return stored.screened
        facts = with_kept(statement.facts, kept)
        screened = screen(facts, self.edition, statement.warnings, curves)
        if not (stored and fits and orjson.loads(orjson.dumps(screened)) == stored.screened):
            self.new[statement.revision] = Result.holding(screened, statement.revision, kept, curves)
        return screened

    def summarise(self, evidence: Evidence) -> Summary:
        """Also scores the other surveys. One that awaits review is scored as it would count."""
        ranked = in_precedence(evidence.statements)
        for statement in ranked[1:]:
            stored = self.stored.get(statement.revision)
            if stored and statement.state != "submitted":
                self.score(statement, stored.kept_facts, stored.given_curves)
            else:
                others = [each for each in ranked if each is not statement]
                kept = kept_facts(statement, others, evidence.standing.damage)
                self.score(
                    statement, kept, standing_curves(evidence.adoptions, with_kept(statement.facts, kept))
                )
        return summarise(evidence, self.score)


def _latest_results(evidence: Iterable[Evidence]) -> dict[int, Result]:
    revisions = [statement.revision for each in evidence for statement in each.statements]
    return {each.revision_id: each for each in _LATEST_RESULTS.filter(revision__in=revisions)}


def _locked(buildings: QuerySet[Building]) -> list[Building]:
    return list(buildings.filter(merged_into=None).select_for_update().order_by("pk"))


def _refresh_all(buildings: list[Building], score_all: bool = False) -> Refreshed:
    done = Refreshed(checked=len(buildings))
    if not buildings:
        return done
    evidence = evidence_of(buildings)
    scorer, summaries = Scorer(buildings[0].organisation_id, evidence.values(), score_all), {}
    for building in buildings:
        if (its := evidence[building.pk]).statements:
            try:
                summaries[building] = scorer.summarise(its)
            except Exception:
                logger.exception("Building %s could not be scored", building.uid)
                done.unscorable.append(building.reference)
            done.rescored += any(each.revision in scorer.new for each in its.statements)
    changed = _apply(scorer, summaries)
    done.moved = sum("risk_level" in columns for columns in changed.values())
    _save_changes(changed)
    return done


def _apply(scorer: Scorer, summaries: dict[Building, Summary]) -> dict[Building, dict[str, Any]]:
    """Stores the new results and sets the buildings' columns, unsaved. Gives the columns that changed."""
    Result.objects.bulk_create(scorer.new.values())
    approved = {
        each.current.revision for each in summaries.values() if each.current and each.current.approved
    }
    note_rescored(
        [(scorer.stored[k], scorer.new[k]) for k in approved & scorer.stored.keys() & scorer.new.keys()]
    )
    campuses, changed = _campuses(scorer.organisation_id, summaries.values()), {}
    for building, summary in summaries.items():
        if columns := _changes(building, summary, scorer, campuses):
            changed[building] = columns
            for name, value in columns.items():
                setattr(building, name, value)
        if isinstance(summary.campus, tuple):
            building.campus = campuses[summary.campus]  # saves reading it again
    return changed


def _keep_in_sight(building: Building) -> None:
    """A phone may send a survey after the import that brought its building has been undone."""
    if building.import_batch_id or (building.campus and building.campus.import_batch_id):
        building.import_batch = None
        Campus.objects.filter(pk__in=[building.campus_id]).update(import_batch=None)


def _changes(
    building: Building, summary: Summary, scorer: Scorer, campuses: dict[CampusName, Campus]
) -> dict[str, Any]:
    current, campus = summary.current, summary.campus
    if isinstance(campus, tuple):
        campus = campuses[campus].pk if campus in campuses else None
    columns = summary.columns | {
        "survey_id": current and current.survey,
        "result_id": current and scorer.result(current.revision).pk,
        "campus_id": campus,
    }
    return {name: value for name, value in columns.items() if getattr(building, name) != value}


def _save_changes(changed: dict[Building, dict[str, Any]]) -> None:
    names = {name for changes in changed.values() for name in changes}
    if moved := [each for each, changes in changed.items() if changes.keys() & {"latitude", "longitude"}]:
        measure(moved)
        names |= UNMEASURED.keys()
    if names:
        # Many times faster than `bulk_update`, which writes a CASE for every cell.
        Building.objects.bulk_create(
            changed, update_conflicts=True, unique_fields=["id"], update_fields=names
        )


def _campuses(
    organisation_id: int, summaries: Iterable[Summary], create: bool = True
) -> dict[CampusName, Campus]:
    wanted = {each.campus for each in summaries if isinstance(each.campus, tuple)}
    if not wanted:
        return {}
    stored = _CAMPUSES.filter(organisation=organisation_id, name__in={name for name, _, _ in wanted})
    found: dict[CampusName, Campus] = {(each.name, each.province, each.district): each for each in stored}
    for name, province, district in wanted - found.keys() if create else ():
        found[name, province, district], _ = Campus.objects.get_or_create(
            organisation_id=organisation_id, name=name, province=province, district=district
        )
    return found
