"""What the FEMA and DPT forms share: a region, a column of cells, and sums in exact hundredths."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from codes.editions import Cell, Table
from codes.facts.irregularity import MODERATE_FEATURES, PLAN_FEATURES, SEVERE_FEATURES
from codes.methods.assumptions import DESIGNS, SOILS, assume_design, assume_no, assume_soil, place_assumptions
from codes.methods.method import Building, brief, settle
from codes.thailand.hazard import Site
from codes.wording import Message, phrase
from codes.working import Assumption, Operator, Step, step

NEEDS = ("province", "building_type", "storeys", "vertical_irregularity", "plan_irregularity")
CUT_OFF = 2.0
MEDIUM_FROM = 1.0  # our decision

# Our decision: the basin has no rock hazard, so take the one that soil E would imply.
DESIGN_TO_MAXIMUM = 1.5
SOIL_E_FA = 2.5
SOIL_E_FV = 3.5

REGIONS = {
    name: phrase(f"sheet.region.{name}", en)()
    for name, en in [
        ("low", "low"),
        ("moderate", "moderate"),
        ("moderately_high", "moderately high"),
        ("high", "high"),
        ("very_high", "very high"),
    ]
}
ITEMS = {
    name: phrase(f"sheet.item.{name}", en)()
    for name, en in [
        ("basic", "Basic score"),
        ("severe_vertical", "Severe vertical irregularity"),
        ("moderate_vertical", "Moderate vertical irregularity"),
        ("vertical", "Vertical irregularity"),
        ("plan", "Plan irregularity"),
        ("pre_code", "Not designed for earthquakes"),
        ("post_benchmark", "Designed to a modern seismic code"),
        ("mid_rise", "4 to 7 storeys"),
        ("high_rise", "8 storeys or more"),
        ("soil_ab", "Soil A or B"),
        ("soil_c", "Soil C"),
        ("soil_d", "Soil D"),
        ("soil_e", "Soil E"),
        ("soil_e_low", "Soil E, 1 to 3 storeys"),
        ("soil_e_high", "Soil E, over 3 storeys"),
        ("minimum", "Minimum score"),
    ]
}
WEAKNESSES = frozenset(
    {"severe_vertical", "moderate_vertical", "vertical", "plan", "soil_e", "soil_e_low", "soil_e_high"}
)

REGION = phrase("sheet.region", "Seismicity region")()
REGION_RULE = phrase(
    "sheet.region_rule", "The higher of Ss {ss} g (steps at {ss_from}) and S1 {s1} g (steps at {s1_from})"
)
BASIN_RULE = phrase(
    "sheet.basin_rule",
    "{rule}. In the basin Ss = 1.5 SDS / 2.5, S1 = 1.5 SD1 / 3.5, and the region is at least moderate",
)
CELL = phrase("sheet.cell", "{form}, {region} region, {building_type}")
EMPTY_CELL = phrase("sheet.empty_cell", "{cell}: the cell is empty and adds nothing")
UNCOUNTED = phrase(
    "sheet.uncounted",
    "{item}: the form has no value for this building type, so the score does not reflect it.",
)
SOIL_F = phrase("sheet.soil_f", "Soil F is scored as soil E. It needs a site study.")()


class Findings(NamedTuple):
    """What picks the modifiers, once the region, type and height are fixed."""

    vertical: str | None
    plan: bool | None
    design: str
    soil: str


@dataclass(frozen=True, eq=False)
class Regions:
    names: tuple[str, ...]
    ss_from: tuple[float, ...]  # where each region but the first starts
    s1_from: tuple[float, ...]

    def of(self, site: Site) -> tuple[str, Step]:
        ss, s1 = site["ss"], site["s1"]
        if ss is not None and s1 is not None:
            return _region(self, ss, s1, False)
        ss = settle(DESIGN_TO_MAXIMUM * site["sds"] / SOIL_E_FA)
        return _region(self, ss, settle(DESIGN_TO_MAXIMUM * site["sd1"] / SOIL_E_FV), True)


@lru_cache(maxsize=4096)
def _region(regions: Regions, ss: float, s1: float, in_basin: bool) -> tuple[str, Step]:
    ss_from, s1_from = regions.ss_from, regions.s1_from
    name = regions.names[max(bisect_right(ss_from, ss), bisect_right(s1_from, s1), int(in_basin))]
    rule = REGION_RULE(ss=brief(ss), s1=brief(s1), ss_from=list(ss_from), s1_from=list(s1_from))
    if in_basin:
        return name, step(REGION, "", REGIONS[name], BASIN_RULE(rule=rule), "decision")
    return name, step(REGION, "", REGIONS[name], rule, "computed")


class Column:
    """One building type's cells in one region, as hundredths and as lines of working."""

    def __init__(
        self, form: Message | str, region: str, building_type: str, cells: Mapping[str, Cell]
    ) -> None:
        source = CELL(form=form, region=REGIONS[region], building_type=building_type)
        self.points = {item: cell.hundredths for item, cell in cells.items()}
        self.lines = {
            item: cell_line(ITEMS[item], "" if item == "basic" else "+", cell, source)
            for item, cell in cells.items()
        }
        self._uncounted = {item for item, cell in cells.items() if cell.value is None and item in WEAKNESSES}

    def total(self, items: list[str]) -> int:
        return sum(map(self.points.__getitem__, items))

    def warnings(self, items: list[str], building: Building) -> list[Message]:
        found = [UNCOUNTED(item=ITEMS[item]) for item in items if item in self._uncounted]
        return [*found, SOIL_F] if building.facts.get("soil") == "F" else found


def cells_of(table: Table, region: str, building_type: str) -> dict[str, Cell]:
    return {key[2]: cell for key, cell in table.items() if key[0] == region and key[1] == building_type}


def cell_line(label: Message, operator: Operator, cell: Cell, source: Message) -> Step:
    source = EMPTY_CELL(cell=source) if cell.value is None else source
    return step(label, operator, cell.hundredths / 100, source, cell.provenance)


def findings_of(building: Building, unknown_soil: str) -> Findings:
    soil = building.facts.get("soil", unknown_soil)
    return Findings(building.vertical, building.plan, building.design, "E" if soil == "F" else soil)


def assumptions(
    building: Building, site: Site, found: Findings, points: Callable[[Findings], int]
) -> list[Assumption]:
    """Each unknown whose other answers would give another score."""
    facts = building.facts
    vertical, plan, design, soil = found
    score = points(found)
    assumed = place_assumptions(site)
    if "soil" not in facts and any(
        points(Findings(vertical, plan, design, other)) != score for other in SOILS
    ):
        assumed.append(assume_soil(soil))
    if "seismic_design" not in facts and any(
        points(Findings(vertical, plan, other, soil)) != score for other in DESIGNS
    ):
        assumed.append(assume_design(design))
    if vertical != "severe":
        matters = {
            worse: points(Findings(worse, plan, design, soil)) != score for worse in ("severe", "moderate")
        }
        for key in (*SEVERE_FEATURES, *MODERATE_FEATURES):
            if key not in facts and matters[_severity(key, facts["building_type"])]:
                assumed.append(assume_no(key))
    if not plan:
        unknown = [key for key in PLAN_FEATURES if key not in facts]
        if unknown and points(Findings(vertical, True, design, soil)) != score:
            assumed += map(assume_no, unknown)
    return assumed


def _severity(feature: str, building_type: str) -> str:
    severe = feature in SEVERE_FEATURES or (feature == "sloping_site" and building_type == "W1")
    return "severe" if severe else "moderate"
