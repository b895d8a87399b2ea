"""DPT 2563: the Thai form, which follows FEMA 154's second edition."""

from functools import lru_cache

from codes.editions import BUILT_IN, Edition
from codes.methods import score_sheet as sheet
from codes.methods.method import (
    SCORE,
    Building,
    Method,
    incomplete,
    level_of_capacity,
    not_applicable,
    scored,
)
from codes.methods.score_sheet import CUT_OFF, MEDIUM_FROM, Column, Findings
from codes.result import MethodResult
from codes.thailand.hazard import Site
from codes.wording import Message, phrase
from codes.working import OFFICIAL, Step, step

REGIONS = sheet.Regions(names=("low", "moderate", "high"), ss_from=(0.167, 0.5), s1_from=(0.067, 0.2))
MID_RISE_FROM = 4
HIGH_RISE_FROM = 8
UNKNOWN_SOIL = "E"
READ_AS = {"W1A": "W1"}
SOIL_ITEMS = {"C": "soil_c", "D": "soil_d", "E": "soil_e"}

FORM = phrase("dpt.form", "DPT table")()
SUM = phrase("dpt.sum", "Sum of the lines above; there is no minimum")()
NO_COLUMN = phrase("dpt.no_column", "The form does not cover manufactured housing.")()
UNOFFICIAL = phrase(
    "dpt.unofficial",
    "This is not the official DPT table, which we could not find. Seven cells come from Panyaroj (2023); "
    "the rest are borrowed from FEMA 154 (2002).",
)()
OWN_TABLE = phrase("dpt.own_table", "Scored with your organisation's own DPT table.")()
UNOFFICIAL_LINES = phrase(
    "dpt.unofficial_lines", "This is not the official DPT table for these lines: {lines}."
)


@lru_cache(maxsize=1024)
def _column(edition: Edition, region: str, building_type: str) -> Column:
    return Column(FORM, region, building_type, sheet.cells_of(edition.tables["dpt"], region, building_type))


@lru_cache(maxsize=64)
def _is_built_in(edition: Edition) -> bool:
    return edition.tables["dpt"] == BUILT_IN.tables["dpt"]


def _table_notes(edition: Edition, lines: list[Step]) -> list[Message]:
    """The caveat stays for every line that an official table did not supply."""
    if _is_built_in(edition):
        return [UNOFFICIAL]
    unofficial = [line["label"] for line in lines if line["provenance"] not in OFFICIAL]
    return [OWN_TABLE, UNOFFICIAL_LINES(lines=unofficial)] if unofficial else [OWN_TABLE]


def _items(found: Findings, storeys: int) -> list[str]:
    items = ["basic"]
    if storeys >= MID_RISE_FROM:
        items.append("high_rise" if storeys >= HIGH_RISE_FROM else "mid_rise")
    if found.vertical != "none":
        items.append("vertical")
    if found.plan:
        items.append("plan")
    if found.design != "code":
        items.append(found.design)
    if found.soil in SOIL_ITEMS:
        items.append(SOIL_ITEMS[found.soil])
    return items


def fill_in(
    building: Building,
    site: Site,
    column: Column,
    edition: Edition,
    *,
    region: str,
    region_line: Step,
    unknown_soil: str,
    cut_off: float,
    notes: list[Message],
) -> MethodResult:
    """The form's arithmetic, which the modified form shares."""
    found = sheet.findings_of(building, unknown_soil)
    storeys = building.facts["storeys"]
    items = _items(found, storeys)
    score = column.total(items) / 100
    lines = [column.lines[item] for item in items]
    return scored(
        score,
        level_of_capacity(score, cut_off, MEDIUM_FROM),
        [region_line, *lines, step(SCORE, "=", score, SUM, "computed")],
        sheet.assumptions(building, site, found, lambda other: column.total(_items(other, storeys))),
        column.warnings(items, building),
        [*notes, *_table_notes(edition, lines)],
        region=region,
    )


def assess(building: Building, edition: Edition) -> MethodResult:
    facts, site = building.facts, building.site
    if facts.get("building_type") == "MH":
        return not_applicable(NO_COLUMN)
    if (missing := building.lacks(sheet.NEEDS)) or site is None:
        return incomplete(missing)
    region, line = REGIONS.of(site)
    column = _column(edition, region, READ_AS.get(facts["building_type"]) or facts["building_type"])
    return fill_in(
        building,
        site,
        column,
        edition,
        region=region,
        region_line=line,
        unknown_soil=UNKNOWN_SOIL,
        cut_off=CUT_OFF,
        notes=[],
    )


METHOD = Method(
    name="dpt",
    title=phrase("dpt.title", "DPT 2563"),
    about=phrase(
        "dpt.about",
        "The walk-around form of Thailand's Department of Public Works and Town & Country Planning. Higher "
        "is safer; a score under 2 calls for a detailed evaluation.",
    ),
    scale=phrase(
        "dpt.scale",
        "Low risk from 2, medium from 1, high below 1. The cut-off of 2 is the form's; the levels are our "
        "decision.",
    ),
    limits=phrase(
        "dpt.limits",
        "The built-in table is not the official one: most cells are borrowed from FEMA 154 (2002). Unknown "
        "soil counts as soft, and every vertical irregularity counts alike.",
    ),
    decimals=1,
    votes=True,
    thresholds=(MEDIUM_FROM, CUT_OFF),
    assess=assess,
)
