"""Taiwan's NCREE preliminary evaluation of low-rise concrete buildings, as Panyaroj (2023) gives it."""

from math import prod

from codes.editions import Edition
from codes.facts import Facts
from codes.methods import ground_storey as storey
from codes.methods.assumptions import assume_no
from codes.methods.method import Building, Method, brief, level_of_capacity, scored, settle
from codes.result import MethodResult
from codes.wording import phrase
from codes.working import Assumption, Step, step

# Shear strengths, of which only the ratios matter. Every constant is the study's unless marked.
COLUMN_STRENGTH = 7.95
WALL_STRENGTHS = storey.Walls(infill_open=3.2, infill_solid=4.0, rc_open=12, rc_solid=21)
WALL_PARTICIPATION = 0.9
# Ap = (100 CFR − 0.4 + 0.05 N) / (1.62 − 0.24 N)
OFFSET, OFFSET_PER_STOREY = 0.4, 0.05
SLOPE, SLOPE_PER_STOREY = 1.62, 0.24
LARGEST_N = 4
PEAK_ACCELERATION_PER_SDS = 0.4
Q1_BUILT_UP_TO = ((1974, 0.9), (1983, 0.95), (1999, 1.0))
Q1_LATER = 1.05
Q1_UNKNOWN = 0.9
Q2_CORRIDORS = 0.9
Q3_SOFT_STOREY = 0.9
Q4_LEAST = 0.5
CUT_OFF = 1.0
MEDIUM_FROM = 0.8  # our decision

Q1 = phrase("ncree.q1", "q1, year built")()
Q1_RULE = phrase("ncree.q1_rule", "To 1974 or unknown 0.9; to 1983 0.95; to 1999 1.0; later 1.05")()
Q2 = phrase("ncree.q2", "q2, corridors")()
Q2_RULE = phrase("ncree.q2_rule", "0.9 with corridors on both sides")()
Q3 = phrase("ncree.q3", "q3, soft storey")()
Q3_RULE = phrase("ncree.q3_rule", "0.9 with a soft storey")()
Q4 = phrase("ncree.q4", "q4, short columns")()
Q4_RULE = phrase("ncree.q4_rule", "1 − short column area / Ac, at least 0.5; 0.5 if they were not measured")()
Q = phrase("ncree.q", "Q, all adjustments")()
DEMAND = phrase("ncree.demand", "Design ground acceleration (g)")()
WALLS = phrase("ncree.walls", "Walls along {way}, as column area (m²)")
RATIO = phrase("ncree.ratio", "Column-to-floor ratio along {way}, 100 CFR (%)")
CAPACITY = phrase("ncree.capacity", "Acceleration withstood along {way}, Ap (g)")
INDEX = phrase("ncree.index", "Index along {way}, Is")
NO_YEAR: Assumption = {
    "fact": "year_built",
    "value": None,
    "text": phrase("ncree.no_year", "The year built is not known: counted as the oldest group (q1 = 0.9).")(),
}
UNMEASURED: Assumption = {
    "fact": "short_column_area_m2",
    "value": None,
    "text": phrase(
        "ncree.unmeasured", "The short columns were not measured: the worst case is used (q4 = 0.5)."
    )(),
}


def assess(building: Building, edition: Edition) -> MethodResult:
    if why_not := storey.unscored(building):
        return why_not
    facts, site = building.facts, building.site
    assert site is not None
    sds, sds_line = storey.demand_sds(site)
    q1, q2, q3, q4 = factors = _adjustments(facts)
    q = prod(factors)
    steps = [
        storey.area_line(facts, "upper_floor_area_m2", "Af"),
        storey.area_line(facts, "column_area_m2", "Ac"),
        sds_line,
        step(Q1, "", q1, Q1_RULE, "study"),
        step(Q2, "×", q2, Q2_RULE, "study"),
        step(Q3, "×", q3, Q3_RULE, "study"),
        step(Q4, "×", brief(q4), Q4_RULE, "study"),
        step(Q, "=", brief(q), "q1 × q2 × q3 × q4", "computed"),
    ]
    demand = PEAK_ACCELERATION_PER_SDS * sds
    adjust = [
        step(Q, "×", brief(q), "q1 × q2 × q3 × q4", "computed"),
        step(DEMAND, "÷", brief(demand), "0.4 × SDS", "study"),
    ]
    indices = []
    for way in storey.DIRECTIONS:
        capacity, lines = _capacity(facts, way)
        indices.append(settle(capacity * q / demand))
        steps += [
            *lines,
            *adjust,
            step(INDEX(way=way), "=", brief(indices[-1]), "Ap × Q / (0.4 SDS)", "study"),
        ]
    x, y = indices
    score = min(x, y)
    steps.append(storey.score_line(x, y))
    # No multiplier can change a score of 0.
    assumed = storey.assumed_of_site(facts, site) + _assumed_of_adjustments(facts) if score else []
    level = level_of_capacity(score, CUT_OFF, MEDIUM_FROM)
    return scored(score, level, steps, assumed + storey.assumed_of_walls(facts, x, y), x=x, y=y)


def _capacity(facts: Facts, way: str) -> tuple[float, list[Step]]:
    """Ap: the peak ground acceleration, in g, that the ground storey withstands in one direction."""
    terms = [pair for pair in zip(WALL_STRENGTHS, storey.walls_of(facts, way), strict=True) if pair[1]]
    walls = WALL_PARTICIPATION * sum([strength * area for strength, area in terms]) / COLUMN_STRENGTH
    percent = 100 * (facts["column_area_m2"] + walls) / facts["upper_floor_area_m2"]
    n = min(facts["storeys"], LARGEST_N)
    capacity = max(0.0, (percent - OFFSET + OFFSET_PER_STOREY * n) / (SLOPE - SLOPE_PER_STOREY * n))
    wall_sum = " + ".join([f"{strength} × {area:g}" for strength, area in terms]) or "0"
    return capacity, [
        step(WALLS(way=way), "", brief(walls), f"0.9 × ({wall_sum}) / 7.95", "study"),
        step(RATIO(way=way), "", brief(percent), f"100 × (Ac + {walls:.5g}) / Af", "study"),
        step(
            CAPACITY(way=way),
            "",
            brief(capacity),
            f"max(0, ({percent:.5g} − 0.4 + 0.05 × {n}) / (1.62 − 0.24 × {n}))",
            "study",
        ),
    ]


def _adjustments(facts: Facts) -> tuple[float, float, float, float]:
    year, short_area = facts.get("year_built"), facts.get("short_column_area_m2")
    q1 = Q1_UNKNOWN if year is None else next((q for last, q in Q1_BUILT_UP_TO if year <= last), Q1_LATER)
    q2 = Q2_CORRIDORS if facts.get("corridors_both_sides") else 1.0
    q3 = Q3_SOFT_STOREY if facts.get("soft_storey") else 1.0
    if not short_area:  # short columns that were seen have some area, so 0 means not measured
        return q1, q2, q3, Q4_LEAST if facts.get("short_columns") else 1.0
    columns = facts["column_area_m2"]
    return q1, q2, q3, max(Q4_LEAST, 1 - short_area / columns) if columns else 1.0


def _assumed_of_adjustments(facts: Facts) -> list[Assumption]:
    assumed = [] if "year_built" in facts else [NO_YEAR]
    assumed += [assume_no(key) for key in ("corridors_both_sides", "soft_storey") if key not in facts]
    if not facts.get("short_column_area_m2"):
        if "short_columns" not in facts:
            assumed.append(assume_no("short_columns"))
        elif facts["short_columns"]:
            assumed.append(UNMEASURED)
    return assumed


METHOD = Method(
    name="ncree",
    title=phrase("ncree.title", "NCREE (Taiwan)"),
    about=phrase(
        "ncree.about",
        "The shaking that the ground storey's columns and walls can withstand, over the shaking expected "
        "here. Higher is safer; 1 means just enough.",
    ),
    scale=phrase(
        "ncree.scale",
        "Low risk from 1, medium from 0.8, high below 0.8. The cut-off of 1 is the method's; the levels are "
        "our decision.",
    ),
    limits=phrase(
        "ncree.limits",
        "Made for Taiwanese school buildings; used here for concrete buildings of up to 6 storeys. It "
        "assumes typical material strengths and does not see torsion or reinforcement.",
    ),
    decimals=2,
    votes=True,
    thresholds=(MEDIUM_FROM, CUT_OFF),
    assess=assess,
)
