"""Turn records into the rows that will be stored. Nothing here uses the database."""

import pickle
from datetime import date
from typing import NamedTuple

import orjson

from codes.editions import Edition
from codes.screen import screen
from screening.buildings.kept_facts import Statement
from screening.buildings.models import Result, Source, State
from screening.buildings.search import match_key
from screening.buildings.summary import Evidence, summarise
from screening.buildings.surveys.recording import made_up_reference
from screening.exchange.building_files.bulk import Columns, ordered_uid
from screening.exchange.building_files.records import Record, Target, Write

WORTH_PROCESSES = 5_000  # fewer rows are scored before new processes would have started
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
    return [pickle.loads(each) if isinstance(each, bytes) else _score(edition, *each) for each in writes]


def score_as_new(edition: Edition, records: list[tuple[int, bytes]]) -> list[tuple[int, bytes]]:
    """Each row's record, as JSON, scored as an addition."""
    return [
        (row, pickle.dumps(_score(edition, Record(*orjson.loads(record)), None))) for row, record in records
    ]


def _score(edition: Edition, record: Record, target: Target | None) -> Scored:
    facts, uid = record.facts, ordered_uid()
    screened = screen(facts, edition, record.warnings)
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
    return Scored(building, survey, revision, Result.columns_for(screened), campus, target)
