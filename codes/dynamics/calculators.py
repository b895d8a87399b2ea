import math
from collections.abc import Mapping
from typing import Any

from codes.calculator import Calculator
from codes.dynamics.records import LONGEST_FILE, read_at2
from codes.dynamics.response import peak_drifts
from codes.dynamics.spectra import response_spectrum
from codes.dynamics.storeys import DAMPING, P_DELTA, STOREYS, StoreyModel
from codes.editions import Edition
from codes.facts import Fact, read_inputs
from codes.wording import phrase

MOST_PERIODS = 500
# One run is cheap, so it is stepped far more finely than a batch.
_REFINE = 8

AT2 = Fact(
    "at2",
    "file",
    "dynamics",
    phrase("record.input.at2", "Ground motion"),
    phrase("record.help.at2", "A PEER AT2 file of accelerations in g."),
    maximum=LONGEST_FILE,
    required=True,
)
_PERIODS = Fact(
    "periods_s",
    "numbers",
    "dynamics",
    phrase("record.input.periods_s", "Periods"),
    phrase("record.help.periods_s", "Where to give the 5% damped spectrum."),
    phrase("record.unit.s", "s"),
    minimum=0,
    maximum=100,
    most_items=MOST_PERIODS,
)
_SCALE = Fact(
    "scale",
    "number",
    "dynamics",
    phrase("record.input.scale", "Scale"),
    phrase("record.help.scale", "Multiplies every acceleration."),
    minimum=0,
    maximum=1000,
    default=1,
)
_RECORD_INPUTS = (AT2, _PERIODS)
_RESPONSE_INPUTS = (AT2, _SCALE, DAMPING, P_DELTA, STOREYS)


def _record(raw: Mapping[str, Any], _edition: Edition) -> dict[str, Any]:
    inputs = read_inputs(raw, _RECORD_INPUTS)
    periods = inputs.get("periods_s", [])
    record = read_at2(inputs["at2"])
    return {
        "points": len(record.acceleration_g),
        "dt_s": record.dt_s,
        "pga": record.pga_g,
        "periods_s": periods,
        "sa": response_spectrum(record, periods).tolist(),
    }


def _storey_response(raw: Mapping[str, Any], _edition: Edition) -> dict[str, Any]:
    inputs = read_inputs(raw, _RESPONSE_INPUTS)
    model = StoreyModel.from_json(inputs["storeys"], inputs["damping"], inputs["p_delta"])
    response = peak_drifts([model], [read_at2(inputs["at2"])], [(0, 0, inputs["scale"])], refine=_REFINE)
    if response.collapsed[0]:
        return {"periods_s": model.periods_s, "collapsed": True}
    return {"periods_s": model.periods_s, "collapsed": False, "peak_drift": response.peak_drift[0].tolist()}


def _example_at2() -> str:
    values = [0.3 * math.sin(math.pi * i / 100) * math.sin(2 * math.pi * i / 20) for i in range(100)]
    rows = [" ".join(f"{value:8.4f}" for value in values[start : start + 5]) for start in range(0, 100, 5)]
    header = ["EXAMPLE", "A made-up pulse, not a recording", "ACCELERATION TIME SERIES IN UNITS OF G"]
    return "\n".join([*header, "NPTS= 100, DT= .0200 SEC", *rows, ""])


def _example_response() -> dict[str, Any]:
    columns = {"points": [[0.012, 600], [0.04, 750], [0.15, 300]]}
    infill = {"points": [[0.003, 400], [0.012, 600], [0.045, 60]]}
    return {
        "at2": _example_at2(),
        "storeys": [
            {"height_m": 3.2, "mass_t": 150, "springs": each} for each in ([columns], [columns, infill])
        ],
    }


CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "record",
        phrase("calculator.record", "Spectrum of a ground motion"),
        _RECORD_INPUTS,
        _record,
        summary=phrase(
            "calculator.record.summary",
            "The peak acceleration and the 5% damped response spectrum of an AT2 file.",
        ),
        example=lambda: {"at2": _example_at2(), "periods_s": [0.1, 0.2, 0.4, 1, 2]},
        most_at_once=25,
    ),
    Calculator(
        "storey-response",
        phrase("calculator.storey_response", "Storey drifts in an earthquake"),
        _RESPONSE_INPUTS,
        _storey_response,
        summary=phrase(
            "calculator.storey_response.summary",
            "The periods and peak drifts of a nonlinear storey model under one ground motion.",
        ),
        example=_example_response,
        most_at_once=10,
    ),
)
