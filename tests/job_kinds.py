"""Kinds of job that misbehave on request."""

import io
import os
import signal
import time
from pathlib import Path

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action
from screening.buildings.models import Campus
from screening.core.jobs.kinds import Kind, Outcome, declare
from screening.core.models import Queue

ENDED = phrase("tests.ended", "Ended")
NO_MEMBERS = phrase("tests.no_members", "No columns were counted")


def trial(context):
    """Waits for its gate, if it has one, then adds one row each time that it runs."""
    match context.params.get("fault"):
        case "die":
            os.kill(os.getpid(), signal.SIGKILL)
        case "refuse":
            raise Refused.field("members", NO_MEMBERS())
        case "crash":
            raise KeyError("private detail")
    context.progress(1, 2)
    while "gate" in context.params and not Path(context.params["gate"]).exists():
        time.sleep(0.05)
        if not context.params.get("silent"):
            context.progress(1, 2)
    with context.writing():
        Campus.objects.create(organisation_id=context.user.organisation_id, name=str(time.time_ns()))
    context.save_output("ผล.txt", io.BytesIO(b"result"))
    return Outcome(ENDED())


SIMULATION = declare(
    Kind(
        name="trial",
        title=phrase("tests.trial", "Trial"),
        action=Action.SURVEY,
        queue=Queue.SHORT,
        long_above=10,
        limit=100_000,
        unit=phrase("tests.analyses", "analyses"),
        run=trial,
    )
)
