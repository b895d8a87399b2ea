"""Panyaroj's (2023) proposed changes to the DPT form, for C3 buildings in the high region."""

from functools import lru_cache

from codes.editions import Cell, Edition
from codes.methods import dpt
from codes.methods import score_sheet as sheet
from codes.methods.method import Building, Method, incomplete, not_applicable
from codes.methods.score_sheet import Column
from codes.result import MethodResult
from codes.wording import phrase

BUILDING_TYPE = "C3"
REGION = "high"
CHANGED_CELLS = {"vertical": Cell(-0.9, "study"), "plan": Cell(-0.7, "study")}
UNKNOWN_SOIL = "D"
CUT_OFF = 1.0

FORM = phrase("dpt_modified.form", "Modified DPT table")()
OUT_OF_SCOPE = phrase(
    "dpt_modified.out_of_scope",
    "Proposed only for concrete frames with masonry infill (C3) where seismicity is high.",
)()
PROPOSAL = phrase(
    "dpt_modified.proposal",
    "A research proposal, shown for comparison. It does not count towards the overall risk.",
)()


@lru_cache(maxsize=64)
def _column(edition: Edition) -> Column:
    cells = sheet.cells_of(edition.tables["dpt"], REGION, BUILDING_TYPE)
    return Column(FORM, REGION, BUILDING_TYPE, cells | CHANGED_CELLS)


def assess(building: Building, edition: Edition) -> MethodResult:
    site = building.site
    if building.facts.get("building_type", BUILDING_TYPE) != BUILDING_TYPE:
        return not_applicable(OUT_OF_SCOPE)
    if site is None:
        return incomplete(building.lacks(sheet.NEEDS))
    region, line = dpt.REGIONS.of(site)
    if region != REGION:
        return not_applicable(OUT_OF_SCOPE)
    if missing := building.lacks(sheet.NEEDS):
        return incomplete(missing)
    return dpt.fill_in(
        building,
        site,
        _column(edition),
        edition,
        region=region,
        region_line=line,
        unknown_soil=UNKNOWN_SOIL,
        cut_off=CUT_OFF,
        notes=[PROPOSAL],
    )


METHOD = Method(
    name="dpt_modified",
    title=phrase("dpt_modified.title", "Modified DPT"),
    about=phrase(
        "dpt_modified.about",
        "The DPT form with the smaller irregularity penalties that Panyaroj (2023) proposes. Higher is "
        "safer.",
    ),
    scale=phrase("dpt_modified.scale", "Low risk from 1, high below 1."),
    limits=phrase(
        "dpt_modified.limits",
        "Drawn from seven Chiang Rai buildings, and not an official method. For comparison only.",
    ),
    decimals=1,
    votes=False,
    thresholds=(CUT_OFF,),
    assess=assess,
)
