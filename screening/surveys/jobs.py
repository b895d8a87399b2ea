"""Score many buildings again, with today's methods and tables."""

from django.db.models import QuerySet
from django.urls import reverse

from codes.wording import phrase
from screening.accounts.access import Action
from screening.buildings.models import Building
from screening.buildings.rebuilding import rebuild
from screening.buildings.summaries import Refreshed
from screening.jobs.context import Context
from screening.jobs.kinds import Kind, Outcome, declare
from screening.jobs.models import Queue
from screening.jobs.selection import BUILDINGS, selected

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
    query = context.params["query"]
    buildings = selected(query, context.user).filter(organisation=context.user.organisation_id)
    return rescore_as_job(context, buildings, f"{reverse('buildings:list')}?{query}")


def rescore_as_job(context: Context, buildings: QuerySet[Building], link: str) -> Outcome:
    # A rerun checks every building again; only the counts of what was already changed carry over.
    before, total = {"renewed": 0, "moved": 0} | context.notes, buildings.filter(merged_into=None).count()
    context.notes = before

    def report(done: Refreshed) -> None:
        context.notes = {"renewed": before["renewed"] + done.rescored, "moved": before["moved"] + done.moved}
        context.progress(done.checked, total)

    done = rebuild(buildings, True, context.writing, report)
    problems = [NOT_RESCORED(reference=reference) for reference in done.unscorable]
    return Outcome(RESCORED(checked=done.checked, **context.notes), link, problems)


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
