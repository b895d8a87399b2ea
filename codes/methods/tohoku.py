"""Tohoku University's column and wall index method, as Panyaroj (2023) gives it."""

from codes.editions import Edition
from codes.methods import ground_storey as storey
from codes.methods.method import Building, Method, brief, level_of_capacity, scored, settle
from codes.result import MethodResult
from codes.wording import phrase
from codes.working import step

# The study's constants. Counting concrete walls with the columns is our decision.
CONCRETE_STRENGTH_KPA = 1000
INFILL_STRENGTH_KPA = 200
FLOOR_WEIGHT_KPA = 11
ZONE_C_FROM = 1.0
ZONE_B_FROM = 0.6
ZONES = {"low": "C", "medium": "B", "high": "A"}

DEMAND = phrase("tohoku.demand", "Earthquake force (kN)")()
COLUMNS = phrase("tohoku.columns", "Strength of the columns (kN)")()
RC_WALLS = phrase("tohoku.rc_walls", "Concrete walls along {way} (kN)")
INFILL = phrase("tohoku.infill", "Masonry walls along {way} (kN)")
STRENGTH = phrase("tohoku.strength", "Strength along {way} (kN)")
COLUMNS_AND_WALLS = phrase("tohoku.sum", "Columns + walls")()
RATIO = phrase("tohoku.ratio", "Strength over force along {way}")
RATIO_RULE = phrase("tohoku.ratio_rule", "Strength / force")()


def assess(building: Building, edition: Edition) -> MethodResult:
    if why_not := storey.unscored(building):
        return why_not
    facts, site = building.facts, building.site
    assert site is not None
    floors, columns = facts["upper_floor_area_m2"], facts["column_area_m2"]
    sds, sds_line = storey.demand_sds(site)
    demand_kpa = FLOOR_WEIGHT_KPA * sds
    column_line = step(
        COLUMNS, "", brief(CONCRETE_STRENGTH_KPA * columns), f"1.0 MPa × {columns:g} m²", "study"
    )
    demand_line = step(
        DEMAND, "÷", brief(demand_kpa * floors), f"11 kPa × {floors:g} m² × {sds:.5g}", "study"
    )
    steps = [sds_line]
    ratios = []
    points = {}
    for way in storey.DIRECTIONS:
        walls = storey.walls_of(facts, way)
        rc, infill = walls.rc, walls.infill
        strength = CONCRETE_STRENGTH_KPA * (columns + rc) + INFILL_STRENGTH_KPA * infill
        ratios.append(settle(strength / floors / demand_kpa))
        points[way] = {
            "column_index": settle(100 * (columns + rc) / floors),
            "wall_index": settle(100 * infill / floors),
        }
        steps.append(column_line)
        if rc:
            steps.append(
                step(
                    RC_WALLS(way=way),
                    "+",
                    brief(CONCRETE_STRENGTH_KPA * rc),
                    f"1.0 MPa × {rc:g} m²",
                    "decision",
                )
            )
        steps += [
            step(
                INFILL(way=way), "+", brief(INFILL_STRENGTH_KPA * infill), f"0.2 MPa × {infill:g} m²", "study"
            ),
            step(STRENGTH(way=way), "=", brief(strength), COLUMNS_AND_WALLS, "computed"),
            demand_line,
            step(RATIO(way=way), "=", brief(ratios[-1]), RATIO_RULE, "study"),
        ]
    x, y = ratios
    score = min(x, y)
    steps.append(storey.score_line(x, y))
    level = level_of_capacity(score, ZONE_C_FROM, ZONE_B_FROM)
    assumed = (storey.assumed_of_site(facts, site) if score else []) + storey.assumed_of_walls(facts, x, y)
    chart = {**points, "lines": [_line("B", ZONE_B_FROM * demand_kpa), _line("C", ZONE_C_FROM * demand_kpa)]}
    return scored(score, level, steps, assumed, x=x, y=y, zone=ZONES[level], chart=chart)


def _line(zone: str, strength_kpa: float) -> dict[str, str | float]:
    """Where a zone starts on each axis of the chart, in percent of the floor area."""
    return {
        "zone": zone,
        "column_index": settle(100 * strength_kpa / CONCRETE_STRENGTH_KPA),
        "wall_index": settle(100 * strength_kpa / INFILL_STRENGTH_KPA),
    }


METHOD = Method(
    name="tohoku",
    title=phrase("tohoku.title", "Tohoku University"),
    about=phrase(
        "tohoku.about",
        "The strength of the ground storey's columns and walls over the earthquake force. Higher is safer; "
        "1 means just enough.",
    ),
    scale=phrase(
        "tohoku.scale", "Zone C (low risk) from 1, zone B (medium) from 0.6, zone A (high) below 0.6."
    ),
    limits=phrase(
        "tohoku.limits",
        "It sees areas only: no irregularity, openings or reinforcement. The limit of 6 storeys, and "
        "counting concrete walls as columns, are our decisions.",
    ),
    decimals=2,
    votes=True,
    thresholds=(ZONE_B_FROM, ZONE_C_FROM),
    assess=assess,
)
