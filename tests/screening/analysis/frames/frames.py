import uuid

import numpy as np
import pytest

from codes.dynamics.records import Record
from codes.frame import available
from codes.frame.examples import tiny
from codes.frame.inputs import FRAME_INPUTS, read_frame
from screening.analysis.frames import describing
from screening.analysis.models import MotionSuite, current_revision
from screening.analysis.tools import entries
from screening.analysis.tools.controls import controls, flat
from screening.core.jobs.running import claim, run

needs_opensees = pytest.mark.skipif(not available(), reason="needs OpenSeesPy")


def save_tiny(building, user, **changes):
    start = describing.Start(read_frame(tiny() | changes), [], [])
    return describing.save(building, user, start, current_revision(building))


def two_records(user, name="Two bursts"):
    noise = np.random.default_rng(1).normal(0, 0.15, (2, 60)) * np.hanning(60)
    return MotionSuite.store(user, name, [Record(f"burst {n}", 0.02, each) for n, each in enumerate(noise)])[
        0
    ]


def fields_of(tree):
    """What a browser posts for a form's controls."""
    return {c.path: "" if c.kind == "row" else c.value for c in flat(tree) if c.kind != "objects"}


def fields_for(frame):
    return fields_of(controls(FRAME_INPUTS, entries.typed(FRAME_INPUTS, frame)))


def work(most=100):
    """Run waiting jobs in the test's own process."""
    while most and (job := claim(["long"], uuid.uuid4())):
        run(job)
        most -= 1
