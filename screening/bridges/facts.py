"""What is stated of a bridge and of each pier: the one description behind the form, files and the API."""

from dataclasses import replace
from typing import Any

from codes.bridges.declare import METRES
from codes.bridges.pier_inputs import PIER_INPUTS
from codes.facts import FACTS, Fact
from codes.wording import phrase

MOST_PIERS = 200
# A pier takes these from its bridge.
SHARED = ("site", "importance")


def _fact(key: str, kind: str, label: str, hint: str | None = None, **details: Any) -> Fact:
    name = f"bridges.{details.pop('phrase_key', key)}"
    help = phrase(f"{name}.help", hint) if hint else None
    return Fact(key, kind, "bridge", phrase(name, label), help, **details)


BRIDGE_FACTS: tuple[Fact, ...] = (
    _fact(
        "reference",
        "text",
        "Bridge reference",
        "Your organisation's own code. No two bridges share one.",
        maximum=100,
        required=True,
    ),
    _fact("name", "text", "Bridge name", maximum=300),
    _fact(
        "route",
        "text",
        "Route",
        "Such as a highway's number.",
        maximum=100,
    ),
    FACTS["province"],
    FACTS["district"],
    # Narrowed to Thailand, which also catches a swapped pair.
    replace(FACTS["latitude"], minimum=5, maximum=21),
    replace(FACTS["longitude"], minimum=97, maximum=106),
    FACTS["year_built"],
    _fact(
        "span_lengths_m",
        "numbers",
        "Span lengths",
        "Every span, between pier centres. The longest decides whether the regulations cover the bridge.",
        unit=METRES,
        minimum=1,
        maximum=500,
    ),
    next(fact for fact in PIER_INPUTS if fact.key == "importance"),
    *(FACTS[key] for key in ("soil", "ss", "s1", "basin_zone")),
    FACTS["notes"],
    _fact(
        "invented",
        "boolean",
        "Invented sample, not a real bridge",
    ),
)

PIER_FACTS: tuple[Fact, ...] = (
    _fact("name", "text", "Pier name", phrase_key="pier_name", maximum=100, required=True),
    *(fact for fact in PIER_INPUTS if fact.key not in SHARED),
)

CAPTION = _fact("caption", "text", "Caption", maximum=300)
