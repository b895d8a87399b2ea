"""Calculator `frame`. It answers while the caller waits, so it takes small frames only."""

import time
from collections.abc import Mapping
from typing import Any

from codes.calculator import Calculator
from codes.editions import Edition
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.frame import analysis
from codes.frame.checks import members
from codes.frame.examples import tiny
from codes.frame.inputs import FRAME_INPUTS, read_frame
from codes.frame.model.layout import WAYS, Frame
from codes.frame.process import require_opensees
from codes.frame.statics import Result
from codes.frame.wording import SAY
from codes.wording import phrase
from codes.working import step

MOST_MEMBERS = 250
MOST_MEMBERS_TIMES_RECORDS = 40
TIME_LIMIT_S = 100

_STRIPES = 4  # as in the study
_RECORDS = Fact(
    "records",
    "integer",
    "frame",
    phrase("frame.input.records", "Records for the stripes"),
    phrase(
        "frame.input.records.help",
        "Leave empty for periods and pushovers only. Here, columns and beams times records may not pass 40; "
        "the full stripes run as a job, from a building's page.",
    ),
    minimum=0,
    maximum=5,
)


class _Clock:
    def __init__(self) -> None:
        self.ends = time.monotonic() + TIME_LIMIT_S

    def left(self) -> float:
        if (seconds := self.ends - time.monotonic()) <= 0:
            raise Refused.field("input", SAY["too_slow_here"](seconds=TIME_LIMIT_S))
        return seconds


def _frame(raw: Mapping[str, Any], _edition: Edition) -> Result:
    inputs = read_inputs(raw, (*FRAME_INPUTS, _RECORDS))
    records = inputs.pop(_RECORDS.key, 0)
    frame = read_frame(inputs)
    most = MOST_MEMBERS_TIMES_RECORDS // records if records else MOST_MEMBERS
    if members(frame) > most:
        field = _RECORDS.key if records else "input"
        raise Refused.field(field, SAY["too_large_here"](count=members(frame), most=most))
    if records:
        analysis.site_of(frame)
    require_opensees()
    clock = _Clock()
    try:
        return _analysed(frame, records, clock)
    finally:
        clock.left()  # a run cut short by this limit must not pass for a fault of the frame


def _analysed(frame: Frame, records: int, clock: _Clock) -> Result:
    modes = analysis.periods(frame, clock.left())
    pushovers = {way: analysis.pushover(frame, way, clock.left()) for way in WAYS}
    result: Result = {"warnings": [each["text"] for each in pushovers.values() if not each["converged"]]}
    if records:
        plan = analysis.plan_stripes(frame, pushovers, records, _STRIPES)
        runs = [
            analysis.shake(frame, record, im, plan, clock.left())
            for im in plan["intensities"]
            for record in analysis.default_records(frame)[:records]
        ]
        result = analysis.combine(runs, plan)
        result["warnings"].remove(SAY["limits"]())
    figures = [(SAY["period"](way=way), modes["periods_s"][way]) for way in WAYS]
    figures += [(SAY["strength"](way=way), pushovers[way]["peak_kn"]) for way in WAYS]
    return result | {
        **modes,
        "period_s": max(modes["periods_s"].values()),
        "cracked_periods_s": {way: each["oscillator"]["period_s"] for way, each in pushovers.items()},
        "pushover": pushovers,
        "verdict_text": SAY["both"](**{way: each["text"] for way, each in pushovers.items()}),
        "whose_rule": SAY["limits"](),
        "steps": [step(label, "=", value, "OpenSees", "computed") for label, value in figures],
    }


CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "frame",
        phrase("calculator.frame", "Detailed frame"),
        (*FRAME_INPUTS, _RECORDS),
        _frame,
        summary=phrase(
            "calculator.frame.summary",
            "Periods and pushovers of a small concrete frame with masonry infill, from a fibre model.",
        ),
        example=tiny,
        most_at_once=1,
    ),
)
