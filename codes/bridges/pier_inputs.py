"""What describes a pier, and the checks that its parts agree."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from codes.bridges.declare import KN, METRES, choices, declare
from codes.bridges.section import Section
from codes.bridges.section_inputs import PIER_SECTION, build_section
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.thailand import spectrum
from codes.wording import Message, phrase

BENTS = ("multi_column_bent", "pile_bent", "batter_pile_bent")

_TOPS = choices("top", ("free", "Free to rotate"), ("fixed", "Fixed against rotation"))


def _load(key: str, least: float, label: str, hint: str, **more: Any) -> Fact:
    return declare(key, "number", "loads", label, hint, unit=KN, minimum=least, maximum=500_000, **more)


_WHOLE_PIER = "Carried by the whole pier, unfactored."

PIER_INPUTS: tuple[Fact, ...] = (
    declare(
        "site",
        "object",
        "site",
        "Site",
        "A district, or Ss with S1, or a basin zone.",
        fields=tuple(fact for fact in spectrum.INPUTS if fact.key != "periods_s"),
        required=True,
    ),
    declare(
        "importance",
        "choice",
        "pier",
        "Importance",
        (
            "Critical: security routes, major river crossings, a span over 120 m. "
            "Essential: main highways, motorways, a span over 60 m."
        ),
        choices=choices(
            "importance",
            ("critical", "Critical"),
            ("essential", "Essential"),
            ("other", "Other"),
        ),
        required=True,
    ),
    declare(
        "substructure",
        "choice",
        "pier",
        "Kind of pier",
        choices=choices(
            "substructure",
            ("single_column", "Single column"),
            ("wall_pier", "Wall pier"),
            ("multi_column_bent", "Multi-column bent"),
            ("pile_bent", "Concrete pile bent"),
            ("batter_pile_bent", "Concrete pile bent with batter piles"),
        ),
        default="single_column",
    ),
    declare(
        "columns",
        "integer",
        "pier",
        "Columns or piles",
        "For a bent. They share the load equally.",
        minimum=1,
        maximum=40,
    ),
    declare(
        "height_m",
        "number",
        "pier",
        "Column height",
        "From the top of the footing, or a pile's point of fixity, to the superstructure.",
        unit=METRES,
        minimum=0.5,
        maximum=150,
        required=True,
    ),
    PIER_SECTION,
    *(
        declare(key, "choice", "pier", label, choices=_TOPS, default="free")
        for key, label in (
            ("top_longitudinal", "Top, along the bridge"),
            ("top_transverse", "Top, across the bridge"),
        )
    ),
    declare(
        "stiffness_factor",
        "number",
        "pier",
        "Stiffness factor",
        "Effective I over gross I: 1 if uncracked.",
        minimum=0.05,
        maximum=1,
        default=1.0,
    ),
    _load("dc_kn", 10, "Structure's weight, DC", _WHOLE_PIER, required=True),
    _load("dw_kn", 0, "Surfacing and utilities, DW", _WHOLE_PIER, default=0),
    _load("dd_kn", 0, "Downdrag, DD", _WHOLE_PIER, default=0),
    _load(
        "ll_kn",
        0,
        "Live load with impact, LL",
        "Or give the spans and lanes, for HL-93.",
    ),
    declare(
        "spans_m",
        "numbers",
        "loads",
        "Spans at the pier",
        "The one or two simple spans that meet here.",
        unit=METRES,
        minimum=1,
        maximum=500,
        most_items=2,
    ),
    declare("lanes", "integer", "loads", "Traffic lanes", minimum=1, maximum=16),
    declare(
        "weight_basis",
        "choice",
        "loads",
        "Seismic weight",
        choices=choices(
            "weight_basis",
            ("extreme", "Factored, extreme event"),
            ("service", "Unfactored, service"),
        ),
        default="extreme",
    ),
)

_REFUSALS = {
    name: phrase(f"bridge.refuse.{name}", en)
    for name, en in [
        ("two_live_loads", "Give either the live load (ll_kn) or the spans and lanes, not both."),
        ("no_live_load", "Give the live load, or the spans (spans_m) and lanes."),
        ("span_count", "Give the one or two spans that meet at the pier."),
        ("no_lanes", "Give the number of lanes with the spans."),
        ("bent_columns", "A bent has two or more columns: say how many."),
        ("one_column", "This kind of pier has one column. For more, choose a bent."),
        ("round_wall", "A wall pier needs a rectangular section."),
    ]
}


class Pier(NamedTuple):
    given: dict[str, Any]  # the clean inputs, with defaults
    section: Section
    site: dict[str, Any]  # as the `spectrum` calculator gives it


def read_pier(raw: Mapping[str, Any]) -> Pier:
    """Raises `Refused` by field. Nothing is solved, so this is the quick way to validate a pier."""
    given = read_inputs(raw, PIER_INPUTS)
    errors: dict[str, list[Message]] = {key: [_REFUSALS[why]()] for key, why in _disagreements(given).items()}
    try:
        section = build_section(given["section"])
    except Refused as refused:
        errors |= refused.errors
    try:
        site = spectrum.spectrum({**given["site"], "periods_s": []})
    except Refused as refused:
        errors |= refused.within("site").errors
    if errors:
        raise Refused(errors)
    del site["periods_s"], site["sa"]
    return Pier({"columns": 1, **given}, section, site)


def _disagreements(given: Mapping[str, Any]) -> dict[str, str]:
    found: dict[str, str] = {}
    if "ll_kn" in given:
        found |= {key: "two_live_loads" for key in ("spans_m", "lanes") if key in given}
    elif "spans_m" not in given:
        found["ll_kn"] = "no_live_load"
    else:
        if len(given["spans_m"]) not in (1, 2):
            found["spans_m"] = "span_count"
        if "lanes" not in given:
            found["lanes"] = "no_lanes"
    is_bent = given["substructure"] in BENTS
    if is_bent != (given.get("columns", 1) > 1):
        found["columns"] = "bent_columns" if is_bent else "one_column"
    if given["substructure"] == "wall_pier" and given["section"]["shape"] == "circular":
        found["substructure"] = "round_wall"
    return found
