"""Score many buildings again, with today's methods and tables."""

import logging
from collections.abc import Callable
from contextlib import AbstractContextManager

import orjson
from django.db.models import OuterRef, Subquery
from django.urls import reverse

from codes.editions import Edition
from codes.screen import screen
from codes.wording import Message, phrase
from screening.accounts.access import Action
from screening.buildings.models import Building
from screening.jobs.context import Context
from screening.jobs.kinds import Kind, Outcome, declare
from screening.jobs.models import Queue
from screening.jobs.selection import BUILDINGS, selected
from screening.surveys.current import refresh_building
from screening.surveys.models import Result, Revision
from screening.tables.editions import edition_of
from screening.tables.verdicts import note_rescored

logger = logging.getLogger(__name__)

BATCH = 25

RESCORED = phrase(
    "jobs.rescored",
    "Buildings checked: {checked:,}. With a new result: {renewed:,}. With a changed risk level: {moved:,}.",
    "ตรวจแล้ว {checked:,} อาคาร มีผลใหม่ {renewed:,} อาคาร ระดับความเสี่ยงเปลี่ยน {moved:,} อาคาร",
)
NOT_RESCORED = phrase(
    "jobs.not_rescored",
    "{reference}: could not be scored, and keeps its earlier result.",
    "{reference}: คำนวณคะแนนไม่ได้ จึงยังใช้ผลเดิม",
)


def rescore(context: Context) -> Outcome:
    keys = list(selected(context.params["query"], context.user).values_list("pk", flat=True))
    return rescore_as_job(context, keys, f"{reverse('buildings:list')}?{context.params['query']}")


def rescore_as_job(context: Context, keys: list[int], link: str) -> Outcome:
    # A rerun checks every building again; only the counts of what was already changed carry over.
    context.notes = {"renewed": 0, "moved": 0} | context.notes
    problems: list[Message] = []
    for start in range(0, len(keys), BATCH):
        batch = keys[start : start + BATCH]
        problems += rescore_batch(context.user.organisation_id, batch, context.notes, context.writing)
        context.progress(start + len(batch), len(keys))
    return Outcome(RESCORED(checked=len(keys), **context.notes), link, problems)


def rescore_batch(
    organisation_id: int,
    keys: list[int],
    counts: dict[str, int],
    writing: Callable[[], AbstractContextManager[None]],
) -> list[Message]:
    """Adds to `counts`, and names the buildings that could not be scored."""
    while True:
        edition = edition_of(organisation_id)
        problems: list[Message] = []
        if not (fresh := _differing_results(organisation_id, keys, edition, problems)):
            return problems
        with writing():
            buildings = list(Building.objects.select_for_update().filter(pk__in=fresh).order_by("id"))
            # Results of tables that were replaced meanwhile must not land on top of newer ones.
            if edition_of(organisation_id).name == edition.name:
                for building in buildings:
                    _store(building, fresh[building.pk], counts)
                return problems


def _differing_results(
    organisation_id: int, buildings: list[int], edition: Edition, problems: list[Message]
) -> dict[int, list[Result]]:
    """Unsaved, by building. Every survey counts: any of them may become the current one."""
    last_revision = Revision.objects.filter(survey=OuterRef("survey")).order_by("-number").values("pk")[:1]
    last_result = Result.objects.filter(revision=OuterRef("pk")).order_by("-id").values("pk")[:1]
    revisions = list(
        Revision.objects.filter(survey__building__in=buildings, pk=Subquery(last_revision))
        .annotate(result_key=Subquery(last_result))
        .select_related("survey__building")
    )
    stored = Result.objects.in_bulk([revision.result_key for revision in revisions])
    fresh: dict[int, list[Result]] = {}
    for revision in revisions:
        building = revision.survey.building
        if building.organisation_id != organisation_id:
            continue
        try:
            screened = screen(revision.scored_facts, edition, revision.warnings)
        except Exception:
            logger.exception("Revision %s could not be scored", revision.uid)
            problems.append(NOT_RESCORED(reference=building.reference))
            continue
        if orjson.loads(orjson.dumps(screened)) != stored[revision.result_key].screened:
            fresh.setdefault(building.pk, []).append(Result.holding(screened, revision))
    return fresh


def _store(building: Building, results: list[Result], counts: dict[str, int]) -> None:
    # Compared again under the lock: another rescore may have come first.
    new = [each for each in results if each.screened != each.revision.latest_result().screened]
    if not new:
        return
    level, before = building.risk_level, building.result
    Result.objects.bulk_create(new)
    refresh_building(building)
    if before and building.result:
        note_rescored(building, before, building.result)
    counts["renewed"] += 1
    counts["moved"] += building.risk_level != level


RESCORE = declare(
    Kind(
        name="rescore",
        title=phrase("jobs.rescore", "Rescore buildings", "คำนวณคะแนนอาคารใหม่"),
        action=Action.RESCORE,
        queue=Queue.SHORT,
        long_above=1_000,
        limit=500_000,
        unit=BUILDINGS,
        run=rescore,
    )
)
