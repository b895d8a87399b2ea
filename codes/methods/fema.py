"""FEMA P-154, third edition: rapid visual screening, levels 1 and 2."""

from functools import lru_cache
from typing import NamedTuple

from codes.editions import Edition
from codes.methods import score_sheet as sheet
from codes.methods.assumptions import choice_label
from codes.methods.method import Building, Method, incomplete, level_of_capacity, scored
from codes.methods.score_sheet import CUT_OFF, MEDIUM_FROM, Column, Findings
from codes.result import MethodResult
from codes.wording import Message, phrase
from codes.working import Step, step

REGIONS = sheet.Regions(
    names=("low", "moderate", "moderately_high", "high", "very_high"),
    ss_from=(0.25, 0.5, 1.0, 1.5),
    s1_from=(0.1, 0.2, 0.4, 0.6),
)
LOW_RISE_STOREYS = 3
FORM = "FEMA P-154"

LEVEL_1 = phrase("fema.level1", "Level 1 score")()
LEVEL_2 = phrase("fema.level2", "Level 2 score")()
SUM = phrase("fema.sum", "Sum of the lines above")()
RAISED = phrase("fema.raised", "Raised to the minimum score, {minimum}")
LEVEL_2_CELL = phrase("fema.level2_cell", "FEMA P-154 level 2, {region} region")
CAPPED = {
    "vertical": phrase("fema.cap.vertical", "Vertical items held to {cap}"),
    "plan": phrase("fema.cap.plan", "Plan items held to {cap}"),
    "pounding": phrase("fema.cap.pounding", "Pounding items held to {cap}"),
}
KEPT = phrase(
    "fema.kept",
    "{item}: level 2 names no item of this kind, so level 1's modifier stays (our decision). Check the "
    "level 2 items.",
)
RECALLED = phrase(
    "fema.recalled", "The level 2 values are recalled and have not been checked against the form."
)()


class Level2(NamedTuple):
    points: int
    lines: tuple[Step, ...]
    groups: frozenset[str]


@lru_cache(maxsize=1024)
def _column(edition: Edition, region: str, building_type: str) -> Column:
    return Column(
        FORM, region, building_type, sheet.cells_of(edition.tables["fema_level1"], region, building_type)
    )


@lru_cache(maxsize=64)
def _level2_cells(edition: Edition, region: str) -> dict[str, tuple[str, int, Step]]:
    """By item: the group whose cap holds it, its hundredths and its line."""
    source = LEVEL_2_CELL(region=sheet.REGIONS[region])
    cells = {}
    for (cell_region, item, group), cell in edition.tables["fema_level2"].items():
        if cell_region == region:
            capped = "pounding" if item.startswith("pounding_") else group
            label = CAPPED[capped](cap=cell.value) if item.endswith("_cap") else choice_label("level2", item)
            cells[item] = capped, cell.hundredths, sheet.cell_line(label, "+", cell, source)
    return cells


def _level2(edition: Edition, region: str, items: list[str]) -> Level2:
    cells = _level2_cells(edition, region)
    groups: dict[str, list[str]] = {}
    for item in dict.fromkeys(items):
        groups.setdefault(cells[item][0], []).append(item)
    total, lines = 0, []
    for group, named in groups.items():
        points = sum(cells[item][1] for item in named)
        lines += [cells[item][2] for item in named]
        if group in CAPPED:
            _, cap, line = cells[f"{group}_cap"]
            if points < cap:
                lines.append({**line, "value": (cap - points) / 100})
                points = cap
        total += points
    return Level2(total, tuple(lines), frozenset(groups))


def _items(found: Findings, storeys: int, replaced: frozenset[str] = frozenset()) -> list[str]:
    """The level 1 cells that apply, but for the groups that level 2 has `replaced`."""
    items = ["basic"]
    if found.vertical != "none" and "vertical" not in replaced:
        items.append(f"{found.vertical}_vertical")
    if found.plan and "plan" not in replaced:
        items.append("plan")
    if found.design != "code":
        items.append(found.design)
    if found.soil in "AB":
        items.append("soil_ab")
    elif found.soil == "E":
        items.append("soil_e_low" if storeys <= LOW_RISE_STOREYS else "soil_e_high")
    return items


def _add_up(column: Column, items: list[str], extra: Level2, label: Message) -> tuple[float, list[Step]]:
    points = column.total(items) + extra.points
    lines = [*map(column.lines.__getitem__, items), *extra.lines]
    minimum = column.points["minimum"]
    if points < minimum:
        lines.append(
            {
                **column.lines["minimum"],
                "label": RAISED(minimum=minimum / 100),
                "value": (minimum - points) / 100,
            }
        )
        points = minimum
    lines.append(step(label, "=", points / 100, SUM, "computed"))
    return points / 100, lines


NO_LEVEL_2 = Level2(0, (), frozenset())


def assess(building: Building, edition: Edition) -> MethodResult:
    facts, site = building.facts, building.site
    if (missing := building.lacks(sheet.NEEDS)) or site is None:
        return incomplete(missing)
    region, region_line = REGIONS.of(site)
    column = _column(edition, region, facts["building_type"])
    found = sheet.findings_of(building, site["soil"])
    storeys = facts["storeys"]
    items = _items(found, storeys)
    level1, lines = _add_up(column, items, NO_LEVEL_2, LEVEL_1)
    steps = [region_line, *lines]
    warnings = column.warnings(items, building)
    score, level2, extra = level1, None, NO_LEVEL_2
    if "level2" in facts:
        extra = _level2(edition, region, facts["level2"])
        items = _items(found, storeys, extra.groups)
        level2, lines = _add_up(column, items, extra, LEVEL_2)
        score = level2
        steps += lines
        warnings += [KEPT(item=sheet.ITEMS[item]) for item in items if item.endswith(("vertical", "plan"))]

    def points(findings: Findings) -> int:
        return max(
            column.total(_items(findings, storeys, extra.groups)) + extra.points, column.points["minimum"]
        )

    return scored(
        score,
        level_of_capacity(score, CUT_OFF, MEDIUM_FROM),
        steps,
        sheet.assumptions(building, site, found, points),
        warnings,
        [RECALLED] if any(line["provenance"] == "recalled" for line in extra.lines) else [],
        region=region,
        level1=level1,
        level2=level2,
    )


METHOD = Method(
    name="fema",
    title=phrase("fema.title", "FEMA P-154"),
    about=phrase(
        "fema.about",
        "The United States' walk-around screening. Higher is safer: a score of 2 means about a 1 in 100 "
        "chance of collapse in the strongest earthquake considered, and 1 means about 1 in 10.",
    ),
    scale=phrase(
        "fema.scale",
        "Low risk from 2, medium from 1, high below 1. The cut-off of 2 is FEMA's; the levels are our "
        "decision.",
    ),
    limits=phrase(
        "fema.limits",
        "Made for United States construction. Level 1 values come from one public transcription and level 2 "
        "values are recalled. It does not see hidden detailing or the Bangkok basin's long-period shaking.",
    ),
    decimals=1,
    votes=True,
    thresholds=(MEDIUM_FROM, CUT_OFF),
    assess=assess,
)
