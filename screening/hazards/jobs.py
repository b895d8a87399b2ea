"""Measure every building and bridge again after the layers change."""

import uuid

from django.urls import reverse

from codes.wording import phrase
from screening.accounts.access import Action
from screening.accounts.models import User
from screening.hazards.remeasuring import measure_all, placed_rows
from screening.jobs.context import Context
from screening.jobs.control import submit
from screening.jobs.kinds import Kind, Outcome, declare
from screening.jobs.models import Job, Queue

MEASURED = phrase(
    "jobs.measured",
    "Positions measured against the fault traces and landslide zones: {count:,}.",
    "วัดตำแหน่งเทียบกับแนวรอยเลื่อนและเขตดินถล่มแล้ว {count:,} แห่ง",
)


def measure(context: Context) -> Outcome:
    count = measure_all(context.user.organisation_id, context.writing, context.progress)
    return Outcome(MEASURED(count=count), reverse("hazards:list"))


MEASURE = declare(
    Kind(
        name="proximity",
        title=phrase("jobs.proximity", "Measure ground hazards", "วัดระยะธรณีพิบัติภัย"),
        action=Action.ADMINISTER,
        queue=Queue.SHORT,
        long_above=100_000,
        limit=10_000_000,
        unit=phrase("jobs.positions", "positions", "ตำแหน่ง"),
        run=measure,
    )
)


def start_measuring(user: User) -> Job:
    size = sum(rows.count() for rows in placed_rows(user.organisation_id))
    # Always a new job: one that is running has passed some rows already.
    return submit(MEASURE, user, {"change": uuid.uuid4().hex}, max(size, 1))
