"""A layer with every kind of mark, and buildings with curves."""

import shapely

from codes.fragility.simulate import MODEL_VERSION
from screening.analysis.models import EARTHQUAKES, STATES, FragilityRun, Simulation
from screening.portfolio.maps.layers.base import LILAC, PURPLE, SKY, Key, Layer, Mark, Popup, Row, Table

SAMPLE = Layer(
    "sample",
    "Sample",
    (
        Key("bad", "Bad", PURPLE, "triangle"),
        Key("crack", "Crack", PURPLE, "line", True),
        Key("zone", "Zone", LILAC, "area"),
        Key("good", "Good", SKY),
    ),
    "Made up.",
    lambda asked, view: [
        Mark((99.83, 19.91), "bad", Popup("<b>Well</b>", ["<i>dry</i>"], "/buildings/")),
        Mark(shapely.LineString([(99.6, 19.85), (100.1, 19.85)]), "crack", Popup("Long crack")),
        Mark(shapely.box(99.7, 19.93, 99.8, 20), "zone", Popup("Soft ground")),
    ],
    lambda asked: [Table("Sample figures", ["Kind", "Number"], [Row(["<b>Wells</b>", "1"])])],
)


def give_curves(building, **chances):
    columns = {f"{earthquake}_ds{state}": 0 for earthquake in EARTHQUAKES for state in STATES}
    simulation, _ = Simulation.objects.get_or_create(key="made up")
    return FragilityRun.objects.create(
        building=building,
        revision=building.result.revision,
        simulation=simulation,
        model_version=MODEL_VERSION,
        **columns | chances,
    )
