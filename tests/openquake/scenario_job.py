"""The same buildings and earthquake as a job for OpenQuake, which works out the shaking for itself.

OpenQuake has one period for all of a building's curves, and no rule for soft soil or earlier damage, so
`make_comparable` takes those out of both sides. It is given the median shaking, with the scatter folded into
the curves: the same expectation as sampling would give, with no noise and the least work.
"""

import csv
import math
import random

import numpy as np

from codes.risk import BETA
from codes.shaking.ground_motion import ground_motion
from screening.analysis.fragility import exporting
from screening.buildings.summary import CURVE_COLUMNS
from tests.openquake.engine import read_output

(WEST, SOUTH), (EAST, NORTH) = TRACE = [[99.6, 19.55], [99.75, 19.75]]
EARTHQUAKE = {
    "magnitude": 6.5,
    "mechanism": "strike_slip",
    "geometry": {"type": "LineString", "coordinates": TRACE},
}
AROUND = (19.35, 99.35, 19.95, 99.95)  # south, west, north, east: near enough for one scatter at each period
PERIODS_S = (0.2, 0.3, 0.5, 1.0, 2.0)
NRML = '<?xml version="1.0" encoding="UTF-8"?><nrml xmlns="http://openquake.org/xmlns/nrml/0.5">{}</nrml>'
RUPTURE = f"""<singlePlaneRupture><magnitude>{EARTHQUAKE["magnitude"]}</magnitude><rake>0</rake>
<hypocenter lon="{(WEST + EAST) / 2}" lat="{(SOUTH + NORTH) / 2}" depth="5"/>
<planarSurface strike="35.2" dip="90">
<topLeft lon="{WEST}" lat="{SOUTH}" depth="0"/><topRight lon="{EAST}" lat="{NORTH}" depth="0"/>
<bottomLeft lon="{WEST}" lat="{SOUTH}" depth="10"/><bottomRight lon="{EAST}" lat="{NORTH}" depth="10"/>
</planarSurface></singlePlaneRupture>"""
EXPOSURE = """<exposureModel id="stock" category="buildings" taxonomySource="own">
<description>Stock</description>
<conversions><costTypes/></conversions><assets>exposure.csv</assets></exposureModel>"""
JOB = """[general]
description = One earthquake
calculation_mode = scenario_damage
rupture_model_file = rupture.xml
rupture_mesh_spacing = 2
gsim = BooreEtAl2014
reference_vs30_value = 270
truncation_level = 0
number_of_ground_motion_fields = 1
maximum_distance = 300
minimum_intensity = 0.00001
exposure_file = exposure.xml
structural_fragility_file = fragility.xml
"""


def make_comparable(buildings):
    draw = random.Random(1)
    for building in list(buildings):
        period = min(PERIODS_S, key=lambda each: abs(math.log(each / building.ds3_period_s)))
        medians = sorted(getattr(building, name) for name in CURVE_COLUMNS[1::2])
        buildings.filter(pk=building.pk).update(
            **dict.fromkeys(CURVE_COLUMNS[0::2], period),
            **dict(zip(CURVE_COLUMNS[1::2], medians, strict=True)),
            latitude=draw.uniform(*AROUND[0::2]),
            longitude=draw.uniform(*AROUND[1::2]),
            soil="D",
            in_basin=False,
            damage_state="",
        )


def write_job(folder, buildings):
    shaking = ground_motion(6.5, "strike_slip", np.array([10]), np.array([270]), np.array([PERIODS_S]))
    betas = dict(zip(PERIODS_S, np.hypot(BETA, shaking.sigma[0]).tolist(), strict=True))
    names = {}
    with (folder / "exposure.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "lon", "lat", "number", "taxonomy"])
        rows = buildings.values_list("pk", "longitude", "latitude", "ds1_period_s", *CURVE_COLUMNS[1::2])
        for pk, east, north, period, *medians in rows.iterator():
            function = exporting.Function(period, tuple(medians), (betas[period],) * 4)
            name = names.setdefault(function, f"f{len(names)}")
            writer.writerow([f"b{pk}", f"{east:.5f}", f"{north:.5f}", 1, name])
    functions = b"".join(exporting.function_xml(name, function) for function, name in names.items()).decode()
    (folder / "fragility.xml").write_text(exporting.HEAD.format("Stock.") + functions + exporting.FOOT)
    (folder / "rupture.xml").write_text(NRML.format(RUPTURE))
    (folder / "exposure.xml").write_text(NRML.format(EXPOSURE))
    (folder / "job.ini").write_text(JOB)


def reaching_in(folder):
    """The expected number of buildings that reach each state."""
    rows = read_output(folder, "avg_damages")
    in_state = [sum(float(row[f"structural-ds{state}"]) for row in rows) for state in (1, 2, 3, 4)]
    return [sum(in_state[state:]) for state in range(4)]
