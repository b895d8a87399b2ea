"""Which row of NRC's table each Thai fact selects. The mapping is our decision."""

from bisect import bisect_right
from functools import cache

from codes.methods.method import settle
from codes.wording import Message, phrase

PEAK_ACCELERATION_PER_SDS = 0.4
ZONES_FROM = (0.11, 0.16, 0.23, 0.32)  # zones 3 to 6
FIRST_ZONE = 2
VERY_HIGH_OCCUPANCY_OVER = 3000
HIGH_OCCUPANCY_OVER = 300
LOW_OCCUPANCY_UNDER = 10

_AROUND_1970 = {"pre_code": "pre_1970", "code": "from_1970", "post_benchmark": "from_1970"}
PERIODS = {
    "A": {"pre_code": "pre_1965", "code": "1965_1984", "post_benchmark": "from_1985"},
    "B": {"pre_code": "pre_1965", "code": "from_1965", "post_benchmark": "from_1965"},
    "C": {"pre_code": "pre_1970", "code": "1970_to_benchmark", "post_benchmark": "from_benchmark"},
    "D": _AROUND_1970,
    "E": _AROUND_1970,
    "F": _AROUND_1970,
}
VERY_SOFT = "very_soft_or_liquefiable"
SOIL_ROWS = {
    "A": "rock_or_stiff",
    "B": "rock_or_stiff",
    "C": "rock_or_stiff",
    "D": "stiff_over_50m",
    "E": "soft_over_15m",
    "F": VERY_SOFT,
}
STRUCTURE_ROWS = {
    "W1": "wlf", "W1A": "wlf", "MH": "wlf", "W2": "wpb",
    "S1": "smf", "S2": "sbf", "S3": "slf", "S4": "scw", "S5": "siw",
    "C1": "cmf", "C2": "csw", "C3": "ciw", "PC1": "pcw", "PC2": "pcf",
    "RM1": "rml", "RM2": "rmc", "URM": "urm",
}  # fmt: skip
VERTICAL_FEATURES = (
    "out_of_plane_setback",
    "in_plane_setback",
    "split_level",
    "cripple_wall",
    "sloping_site",
)
CONDITION_ROWS = {
    "soft_storey": "soft_storey",
    "short_columns": "short_columns",
    "pounding": "pounding",
    "modified": "modification",
    "deterioration": "deterioration",
}
FLEXIBLE_TYPES = ("S1", "C1")
FLEXIBLE_FEATURES = ("soft_storey", "torsion")

FACTOR_NAMES = {
    factor: phrase(f"nrc.factor.{factor}", f"{factor}, {en}: {{row}}")
    for factor, en in [
        ("A", "seismicity"),
        ("B", "soil"),
        ("C", "structure"),
        ("D", "irregularity"),
        ("E", "importance"),
        ("F", "non-structural hazards"),
    ]
}
ZONE = phrase("nrc.zone", "zone {zone}")
ROW_NAMES = {
    row: phrase(f"nrc.row.{row}", en)()
    for row, en in [
        ("rock_or_stiff", "rock or stiff soil"),
        ("stiff_over_50m", "deep stiff soil"),
        ("soft_over_15m", "deep soft soil"),
        (VERY_SOFT, "very soft or liquefiable"),
        ("unknown", "unknown"),
        ("none", "none"),
        ("vertical", "vertical"),
        ("horizontal", "in plan"),
        ("short_columns", "short columns"),
        ("soft_storey", "soft storey"),
        ("pounding", "pounding"),
        ("modification", "major modification"),
        ("deterioration", "deterioration"),
        ("low_occupancy", "under 10 people"),
        ("normal_occupancy", "normal"),
        ("school_or_high_occupancy", "school, or over 300 people"),
        ("post_disaster_or_very_high_occupancy", "needed after a disaster, or over 3,000 people"),
        ("special_operational", "hazardous contents"),
        ("falling_none", "no falling hazards"),
        ("falling_present", "falling hazards"),
        ("falling_present_flexible", "falling hazards in a flexible building"),
        ("vital_none", "no hazards to vital equipment"),
        ("vital_present", "hazards to vital equipment"),
        ("vital_present_flexible", "hazards to vital equipment in a flexible building"),
    ]
}
PERIOD_NAMES = {
    period: phrase(f"nrc.period.{period}", en)()
    for period, en in [
        ("pre_1965", "before 1965"),
        ("1965_1984", "1965 to 1984"),
        ("from_1985", "from 1985"),
        ("from_1965", "from 1965"),
        ("pre_1970", "before 1970"),
        ("from_1970", "from 1970"),
        ("1970_to_benchmark", "1970 to the benchmark year"),
        ("from_benchmark", "from the benchmark year"),
        ("any", "any year"),
    ]
}


def zone_row(sds: float) -> str:
    return f"zone_{FIRST_ZONE + bisect_right(ZONES_FROM, settle(PEAK_ACCELERATION_PER_SDS * sds))}"


def soil_row(soil: str | None, liquefaction: bool, in_basin: bool) -> str:
    if liquefaction:
        return VERY_SOFT
    if soil is None:
        return VERY_SOFT if in_basin else "unknown"
    return SOIL_ROWS[soil]


def irregularity_rows(present: frozenset[str]) -> list[str]:
    """`present` holds the true findings, with "stated_vertical" and "plan" for the two summaries."""
    rows = [row for key, row in CONDITION_ROWS.items() if key in present]
    if "plan" in present:
        rows.append("horizontal")
    unexplained = "stated_vertical" in present and present.isdisjoint(("soft_storey", "short_columns"))
    if unexplained or not present.isdisjoint(VERTICAL_FEATURES):
        rows.append("vertical")
    return rows or ["none"]


def importance_row(use: str, occupants: float | None) -> str:
    if use == "hazardous":
        return "special_operational"
    if use in ("hospital", "emergency", "utility") or (occupants or 0) > VERY_HIGH_OCCUPANCY_OVER:
        return "post_disaster_or_very_high_occupancy"
    if use in ("school", "nursery") or (occupants or 0) > HIGH_OCCUPANCY_OVER:
        return "school_or_high_occupancy"
    return (
        "low_occupancy" if occupants is not None and occupants < LOW_OCCUPANCY_UNDER else "normal_occupancy"
    )


def hazard_row(kind: str, present: bool, flexible: bool) -> str:
    return f"{kind}_none" if not present else f"{kind}_present_flexible" if flexible else f"{kind}_present"


@cache
def row_label(factor: str, row: str) -> Message:
    if factor == "A":
        return FACTOR_NAMES[factor](row=ZONE(zone=row.removeprefix("zone_")))
    if factor == "C":
        return FACTOR_NAMES[factor](row=[name for name, its_row in STRUCTURE_ROWS.items() if its_row == row])
    return FACTOR_NAMES[factor](row=ROW_NAMES[row])
