"""What a layer's features would say under a choice of columns."""

from collections import Counter
from typing import Any

from django.db.models import Max, Min

from codes.ground.geometry.attributes import USUAL_NAMES, read_figures
from screening.buildings.area import Area
from screening.hazards.models import Layer
from screening.hazards.wording import LABELS, lines

MOST_SHOWN = 10
AROUND_THAILAND = Area(97, 5, 106, 21)


def preview(layer: Layer) -> dict[str, Any]:
    known: Counter[str] = Counter()
    unread: dict[str, Counter[str]] = {figure: Counter() for figure in layer.columns}
    rows: list[Any] = []
    for feature in layer.features.defer("shape").order_by("number").iterator():
        figures, unreadable = read_figures(feature.attributes, layer.columns)
        known.update({*figures, *(["length_km"] if feature.length_km else [])})
        for figure in unreadable:
            unread[figure][feature.attributes[layer.columns[figure]]] += 1
        if len(rows) < MOST_SHOWN:
            rows.append(lines(layer.kind, feature.figures(layer)))
    edges = layer.features.aggregate(
        west=Min("west"), south=Min("south"), east=Max("east"), north=Max("north")
    )
    return {
        "rows": rows,
        "known": [(LABELS[figure], known[figure]) for figure in USUAL_NAMES[layer.kind]],
        "unread": [
            (LABELS[figure], values.total(), [value for value, _ in values.most_common(MOST_SHOWN)])
            for figure, values in unread.items()
            if values
        ],
        "extent": Area(**edges),
        "abroad": not layer.features.within(AROUND_THAILAND).exists(),
    }
