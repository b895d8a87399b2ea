"""NRC 1993: Canada's seismic priority index, A·B·C·D·E + B·E·F."""

from functools import lru_cache
from math import prod
from typing import NamedTuple

from codes.editions import Edition
from codes.facts.irregularity import PLAN_FEATURES
from codes.methods import nrc_factors as rows
from codes.methods.assumptions import DESIGNS, assume_design, assume_no, assume_yes, place_assumptions
from codes.methods.method import SCORE, Building, Method, brief, incomplete, scored, settle
from codes.result import MethodResult
from codes.thailand.hazard import Site, design_accelerations
from codes.wording import phrase
from codes.working import Assumption, Step, step

NEEDS = ("province", "building_type", "use", "vertical_irregularity", "plan_irregularity")
MEDIUM_FROM = 10.0
HIGH_OVER = 20.0
HAZARDOUS_OVER = 30.0
LARGEST_D = 4.0
D_FINDINGS = (*rows.CONDITION_ROWS, *rows.VERTICAL_FEATURES)

CELL = phrase("nrc.cell", "NRC 1993 table, row for {period}")
ACCELERATION = phrase("nrc.acceleration", "Ground acceleration that sets the zone (g)")()
ZONE_RULE = phrase("nrc.zone_rule", "0.4 × SDS {sds}; zones 3 to 6 start at 0.11, 0.16, 0.23, 0.32")
ALL_D = phrase("nrc.all_d", "D, all irregularities")()
D_RULE = phrase("nrc.d_rule", "The product of the D factors, at most 4")()
STRUCTURAL = phrase("nrc.structural", "Structural index")()
NONSTRUCTURAL = phrase("nrc.nonstructural", "Non-structural index")()
SUM = phrase("nrc.sum", "Structural + non-structural")()
MAPPING = phrase(
    "nrc.mapping",
    "The rows are Canadian design periods and zones. Matching Thai buildings to them is our decision.",
)()
HAZARDOUS = phrase("nrc.hazardous", "Above 30, NRC calls a building potentially hazardous.")()
NO_SOIL: Assumption = {
    "fact": "soil",
    "value": None,
    "text": phrase(
        "nrc.no_soil",
        "The soil is not known: B takes the row for unknown soil, and the zone is that of soil D.",
    )(),
}
BASIN_SOIL: Assumption = {
    "fact": "soil",
    "value": None,
    "text": phrase("nrc.basin_soil", "The soil is not known: in the Bangkok basin it counts as very soft.")(),
}
NO_OCCUPANTS: Assumption = {
    "fact": "occupants",
    "value": None,
    "text": phrase(
        "nrc.no_occupants", "The number of occupants is not known: importance follows the use alone."
    )(),
}


class Rows(NamedTuple):
    """The row that each factor takes, whatever the design period."""

    zone: str
    soil: str
    structure: str
    irregularities: list[str]
    importance: str
    falling: str
    vital: str


class Factors:
    """The table's cells for one design period, by row."""

    def __init__(self, edition: Edition, design: str) -> None:
        self.value: dict[str, float] = {}
        self.line: dict[str, Step] = {}
        table = edition.tables["nrc"]
        for (factor, row, period), cell in table.items():
            if period in (rows.PERIODS[factor][design], "any"):
                if cell.value is None:  # URM has no latest cell
                    period = rows.PERIODS[factor]["code"]
                    cell = table[factor, row, period]
                self.value[row] = cell.hundredths / 100
                source = CELL(period=rows.PERIOD_NAMES[period])
                self.line[row] = step(
                    rows.row_label(factor, row), "×", self.value[row], source, cell.provenance
                )

    def d(self, irregularities: list[str]) -> float:
        return min(LARGEST_D, prod(map(self.value.__getitem__, irregularities)))

    def f_row(self, falling: str, vital: str) -> str:
        return vital if self.value[vital] > self.value[falling] else falling

    def indices(self, taken: Rows) -> tuple[float, float]:
        value = self.value
        b_e = value[taken.soil] * value[taken.importance]
        structural = value[taken.zone] * value[taken.structure] * self.d(taken.irregularities) * b_e
        return structural, b_e * max(value[taken.falling], value[taken.vital])

    def differs(self, taken: Rows, score: float) -> bool:
        return abs(sum(self.indices(taken)) - score) > 1e-8


_factors = lru_cache(maxsize=192)(Factors)


def assess(building: Building, edition: Edition) -> MethodResult:
    facts, site = building.facts, building.site
    if (missing := building.lacks(NEEDS)) or site is None:
        return incomplete(missing)
    factors = _factors(edition, building.design)
    present = _present(building)
    flexible = _is_flexible(building)
    taken = Rows(
        rows.zone_row(site["sds"]),
        rows.soil_row(facts.get("soil"), facts.get("liquefaction", False), site["basin_zone"] is not None),
        rows.STRUCTURE_ROWS[facts["building_type"]],
        rows.irregularity_rows(present),
        rows.importance_row(facts["use"], facts.get("occupants")),
        rows.hazard_row("falling", facts.get("falling_hazards", True), flexible),
        rows.hazard_row("vital", facts.get("vital_equipment_hazards", False), flexible),
    )
    structural, nonstructural = map(settle, factors.indices(taken))
    score = settle(structural + nonstructural)
    assumed = _assumed_of_setting(building, site, edition, taken, score)
    assumed += _assumed_of_findings(building, factors, taken, present)
    return scored(
        score,
        "low" if score < MEDIUM_FROM else "medium" if score <= HIGH_OVER else "high",
        _steps(factors, taken, site["sds"], structural, nonstructural, score),
        assumed,
        [HAZARDOUS] if score > HAZARDOUS_OVER else [],
        [MAPPING],
        structural=structural,
        nonstructural=nonstructural,
        potentially_hazardous=score > HAZARDOUS_OVER,
    )


def _present(building: Building) -> frozenset[str]:
    present = [key for key in D_FINDINGS if building.facts.get(key)]
    if building.plan:
        present.append("plan")
    if building.facts.get("vertical_irregularity", "none") != "none":
        present.append("stated_vertical")
    return frozenset(present)


def _is_flexible(building: Building) -> bool:
    facts = building.facts
    return facts["building_type"] in rows.FLEXIBLE_TYPES or any(map(facts.get, rows.FLEXIBLE_FEATURES))


def _steps(
    factors: Factors, taken: Rows, sds: float, structural: float, nonstructural: float, score: float
) -> list[Step]:
    line = factors.line
    steps = [
        step(
            ACCELERATION,
            "",
            brief(rows.PEAK_ACCELERATION_PER_SDS * sds),
            ZONE_RULE(sds=brief(sds)),
            "decision",
        )
    ]
    first, *others = (line[row] for row in taken.irregularities)
    d = first
    if others or first["value"] > LARGEST_D:
        steps += [{**first, "operator": ""}, *others]
        d = step(ALL_D, "×", settle(factors.d(taken.irregularities)), D_RULE, "computed")
        steps.append({**d, "operator": ""})
    return [
        *steps,
        {**line[taken.zone], "operator": ""},
        line[taken.soil],
        line[taken.structure],
        d,
        line[taken.importance],
        step(STRUCTURAL, "=", structural, "A × B × C × D × E", "computed"),
        {**line[taken.soil], "operator": ""},
        line[taken.importance],
        line[factors.f_row(taken.falling, taken.vital)],
        step(NONSTRUCTURAL, "=", nonstructural, "B × E × F", "computed"),
        step(STRUCTURAL, "+", structural, "A × B × C × D × E", "computed"),
        step(SCORE, "=", score, SUM, "computed"),
    ]


def _assumed_of_setting(
    building: Building, site: Site, edition: Edition, taken: Rows, score: float
) -> list[Assumption]:
    """Unknowns of the ground, the design and the use whose other answers would give another score."""
    facts = building.facts
    factors = _factors(edition, building.design)
    assumed = place_assumptions(site)
    if "soil" not in facts:
        ss, s1 = site["ss"], site["s1"]
        for soil in rows.SOIL_ROWS:
            sds = site["sds"] if ss is None or s1 is None else design_accelerations(ss, s1, soil)[0]
            row = rows.soil_row(soil, facts.get("liquefaction", False), ss is None)
            if factors.differs(Rows(rows.zone_row(sds), row, *taken[2:]), score):
                assumed.append(BASIN_SOIL if ss is None else NO_SOIL)
                break
    if "liquefaction" not in facts and factors.value[rows.VERY_SOFT] != factors.value[taken.soil]:
        assumed.append(assume_no("liquefaction"))
    if "seismic_design" not in facts and any(
        _factors(edition, other).differs(taken, score) for other in DESIGNS if other != building.design
    ):
        assumed.append(assume_design(building.design))
    if "occupants" not in facts:
        extremes = (
            rows.importance_row(facts["use"], count) for count in (0, rows.VERY_HIGH_OCCUPANCY_OVER + 1)
        )
        if any(factors.value[row] != factors.value[taken.importance] for row in extremes):
            assumed.append(NO_OCCUPANTS)
    return assumed


@lru_cache(maxsize=4096)
def _would_change_d(factors: Factors, present: frozenset[str]) -> frozenset[str]:
    d = settle(factors.d(rows.irregularity_rows(present)))
    return frozenset(
        key
        for key in (*D_FINDINGS, "plan")
        if settle(factors.d(rows.irregularity_rows(present | {key}))) != d
    )


def _assumed_of_findings(
    building: Building, factors: Factors, taken: Rows, present: frozenset[str]
) -> list[Assumption]:
    """Unanswered findings that would change D or F."""
    facts, value = building.facts, factors.value
    matters = set(_would_change_d(factors, present))
    if "plan" in matters:
        matters.update(PLAN_FEATURES)
    falling, vital = facts.get("falling_hazards", True), facts.get("vital_equipment_hazards", False)
    flexible = _is_flexible(building)

    def changes_f(falling: bool, vital: bool, flexible: bool) -> bool:
        other = max(
            value[rows.hazard_row("falling", falling, flexible)],
            value[rows.hazard_row("vital", vital, flexible)],
        )
        return other != max(value[taken.falling], value[taken.vital])

    if changes_f(falling, vital, True):
        matters.update(rows.FLEXIBLE_FEATURES)
    assumed = [assume_no(key) for key in (*D_FINDINGS, *PLAN_FEATURES) if key in matters and key not in facts]
    if "falling_hazards" not in facts and changes_f(False, vital, flexible):
        assumed.append(assume_yes("falling_hazards"))
    if "vital_equipment_hazards" not in facts and changes_f(falling, True, flexible):
        assumed.append(assume_no("vital_equipment_hazards"))
    return assumed


METHOD = Method(
    name="nrc",
    title=phrase("nrc.title", "NRC 1993"),
    about=phrase(
        "nrc.about",
        "Canada's index of which buildings to evaluate first. It weighs the structure, falling hazards and "
        "the people inside. Lower is safer.",
    ),
    scale=phrase(
        "nrc.scale", "Low risk under 10, medium up to 20, high above 20; potentially hazardous above 30."
    ),
    limits=phrase(
        "nrc.limits",
        "It ranks buildings and gives no chance of collapse. The factors are recalled, and matching Thai "
        "buildings to Canadian zones and periods is our decision.",
    ),
    decimals=1,
    votes=True,
    thresholds=(MEDIUM_FROM, HIGH_OVER, HAZARDOUS_OVER),
    assess=assess,
)
