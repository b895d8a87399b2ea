"""The detailed frame's full stripes, beside the storey model's time and medians.

FRAME_RECORDS (20) sets how many records each stripe has.
"""

import os
import resource
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from typing import Any

from codes.facts import read_facts
from codes.fragility.simulate import simulate
from codes.frame.analysis import combine, default_records, plan_stripes, pushover, shake
from codes.frame.checks import members
from codes.frame.inputs import read_frame
from codes.frame.starting import from_survey

# A house of one bay on an open ground storey, walled above.
SURVEY = {
    "province": "Chiang Rai",
    "district": "Mueang Chiang Rai",
    "building_type": "C3",
    "year_built": 1990,
    "storeys": 2,
    "height_m": 6,
    "upper_floor_area_m2": 44,
    "column_area_m2": 0.25,
    "soft_storey": True,
    "infill_solid_x_m2": 0.9,
    "infill_solid_y_m2": 0.9,
}


def run() -> str:
    facts = read_facts(SURVEY).facts
    frame = read_frame(from_survey(facts)[0])
    records = default_records(frame)[: int(os.environ.get("FRAME_RECORDS", "20"))]
    simulate(facts, records)  # compiles the solver
    started = time.perf_counter()
    simple = simulate(facts, records)
    simple_s = time.perf_counter() - started

    started, cores = time.perf_counter(), len(os.sched_getaffinity(0))
    with ThreadPoolExecutor(cores) as pool:
        pushovers = dict(zip("xy", pool.map(lambda way: pushover(frame, way), "xy"), strict=True))
        plan = plan_stripes(frame, pushovers, len(records))
        runs = list(pool.map(lambda pair: shake(frame, *pair, plan), product(records, plan["intensities"])))
    detailed = combine(runs, plan)
    detailed_s = time.perf_counter() - started

    print(f"{members(frame)} columns and beams; {len(records)} records")
    print(f"Processor time in OpenSees: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime:.0f} s")
    for stripe in detailed["stripes"]:
        print(f"{stripe['im']:>6} DBE: {stripe['counts']}, {stripe['unconverged']} not converged")
    return (
        f"Frame: {len(runs)} runs in {detailed_s:.0f} s on {cores} cores, {len(detailed['unconverged'])} not "
        f"converged, medians {_medians(detailed)} DBE. "
        f"Storey model: {simple_s:.2f} s, medians {_medians(simple)} DBE"
    )


def _medians(result: dict[str, Any]) -> str:
    return " / ".join(
        f"{each['median']:.2f}" if each["identifiable"] else "none" for each in result["curves"]
    )
