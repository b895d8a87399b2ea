"""A scenario's brief, as a PDF."""

from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone

from codes.thailand.outlines import CREDIT, district_geometries
from screening.accounts.models import User
from screening.analysis.scenarios.presenter import present
from screening.buildings.map_frame import Frame
from screening.core.language import current_language
from screening.core.pdf.printing import print_pdf
from screening.hazards.models import Scenario

MOST_ROWS = 10
WIDTH, HEIGHT, MARGIN = 400, 320, 10  # as in brief.html
# Those of core/maps/map.css, with grey for its hatching.
FILLS = {
    "step0": "#e8e2f6",
    "step1": "#cdc1e9",
    "step2": "#a995d4",
    "step3": "#7d64b8",
    "step4": "#4a2d85",
    "unknown": "#b9bfc7",
}


def brief(scenario: Scenario, user: User) -> bytes:
    context = present(scenario, user, MOST_ROWS)
    context |= {
        "drawings": [_drawing(each) for each in context["maps"] if each["data"]["places"]],
        "date": scenario.finished_at or timezone.now(),
        "credit": CREDIT,
        "language": current_language(),
        "organisation": user.organisation,
    }
    return print_pdf(render_to_string("analysis/scenarios/brief.html", context), {})


def _drawing(small_map: dict[str, Any]) -> dict[str, Any]:
    places, line = small_map["data"]["places"], small_map["data"]["line"]
    rings = [
        (code, ring)
        for province in sorted({code[:2] for code in places})
        for code, shape in district_geometries(province).items()
        for ring, *_holes in ([shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"])
    ]
    frame = Frame((corner for _, ring in rings for corner in ring), WIDTH, HEIGHT, MARGIN)

    def drawn(positions: Any) -> str:
        return " ".join(frame.point(*each) for each in positions)

    return {
        "label": small_map["label"],
        "legend": [(FILLS[shade], name) for shade, name in small_map["legend"].items()],
        "shapes": [
            (FILLS[places[code]["shade"]] if code in places else "#fff", drawn(ring)) for code, ring in rings
        ],
        "line": drawn(each[::-1] for each in line) if line else "",
    }
