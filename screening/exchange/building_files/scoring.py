"""Turn records into the rows that will be stored. Nothing here uses the database."""

import pickle
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import orjson

from codes.editions import Edition
from codes.facts import Reading
from codes.result import Screened
from codes.screen import screen_many
from screening.buildings.kept_facts import Statement
from screening.buildings.models import Result, Source, State
from screening.buildings.search import match_key
from screening.buildings.summary import Evidence, summarise
from screening.buildings.surveys.recording import made_up_reference
from screening.exchange.building_files.bulk import Columns, ordered_uid
from screening.exchange.building_files.records import Record, Target, Write
from screening.exchange.imports.plan import batches

WORTH_PROCESSES = 5_000  # fewer rows are scored before new processes would have started
ROWS_A_TASK = 200
_ROWS_A_STEP = 25  # with more, their results would not fit the processor's cache
CampusKey = tuple[str, str, str]


class Scored(NamedTuple):
    building: Columns
    survey: Columns
    revision: Columns
    result: Columns
    campus: CampusKey | None
    target: Target | None


def score_all(edition: Edition, writes: list[Write | bytes]) -> list[Scored]:
    """Bytes are what `score_as_new` made earlier in this import."""
    scored = _scored(edition, [each for each in writes if not isinstance(each, bytes)])
    return [pickle.loads(each) if isinstance(each, bytes) else next(scored) for each in writes]


def score_as_new(edition: Edition, records: list[tuple[int, bytes]]) -> list[tuple[int, bytes]]:
    """Each row's record, as JSON, scored as an addition."""
    scored = _scored(edition, [(Record(*orjson.loads(record)), None) for _, record in records])
    return [(row, pickle.dumps(each)) for (row, _), each in zip(records, scored, strict=True)]


def _scored(edition: Edition, writes: list[Write]) -> Iterator[Scored]:
    for some in batches(writes, _ROWS_A_STEP):
        screened = screen_many([Reading(record.facts, record.warnings) for record, _ in some], edition)
        results = [Result.columns_for(each) for each in screened]
        yield from map(_rows, some, screened, results)


def _rows(write: Write, screened: Screened, result: Columns) -> Scored:
    record, target = write
    facts, uid = record.facts, ordered_uid()
    reference = (None if target else facts.get("reference")) or made_up_reference(uid)
    source, state = (Source.FIELD, State.SUBMITTED) if record.visit else (Source.DESK, State.RECORDED)
    survey: Columns = {
        "source": source.value,
        "state": state.value,
        "surveyor_name": record.surveyor,
        "surveyed_on": date.fromisoformat(record.surveyed_on) if record.visit else None,
    }
    statement = Statement(facts, whole_campus=record.whole_campus, **survey)
    summary = summarise(Evidence(target.reference if target else reference, [statement]), lambda *_: screened)
    building = {"uid": uid.hex, "reference": reference, **summary.columns}
    revision = {
        "uid": uid.hex,
        "number": 1,
        "imported": True,
        "surveyed_on": survey["surveyed_on"],
        "facts": orjson.dumps(facts).decode(),
        "warnings": orjson.dumps(record.warnings).decode(),
        "extra_columns": orjson.dumps(record.extra_columns).decode(),
        "whole_campus": record.whole_campus,
        "match_key": match_key(facts),
    }
    campus = summary.campus if isinstance(summary.campus, tuple) else None
    return Scored(building, survey, revision, result, campus, target)
