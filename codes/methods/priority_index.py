"""Hassan and Sözen's priority index, for comparison. The formula is recalled."""

from codes.editions import Edition
from codes.methods import ground_storey as storey
from codes.methods.method import Building, Method, brief, incomplete, not_applicable, scored, settle
from codes.result import MethodResult
from codes.wording import phrase
from codes.working import step

NEEDS = ("building_type", "upper_floor_area_m2", "column_area_m2")
COLUMN_SHARE = 0.5
INFILL_SHARE = 0.1

INDEX = phrase("priority_index.index", "Index along {way} (%)")
COLUMNS = phrase("priority_index.columns", "Column index (%)")()
WALLS = phrase("priority_index.walls", "Wall index along {way} (%)")
SUM = phrase("priority_index.sum", "Column index + wall index")()


def assess(building: Building, edition: Edition) -> MethodResult:
    facts = building.facts
    if storey.is_other_type(facts):
        return not_applicable(storey.NOT_CONCRETE)
    if missing := building.lacks(NEEDS):
        return incomplete(missing)
    floors, columns = facts["upper_floor_area_m2"], facts["column_area_m2"]
    column_index = 100 * COLUMN_SHARE * columns / floors
    column_line = step(COLUMNS, "", brief(column_index), f"100 × 0.5 × {columns:g} / {floors:g}", "recalled")
    steps = []
    indices = []
    for way in storey.DIRECTIONS:
        walls = storey.walls_of(facts, way)
        wall_index = 100 * (walls.rc + INFILL_SHARE * walls.infill) / floors
        indices.append(settle(column_index + wall_index))
        steps += [
            column_line,
            step(
                WALLS(way=way),
                "+",
                brief(wall_index),
                f"100 × ({walls.rc:g} + 0.1 × {walls.infill:g}) / {floors:g}",
                "recalled",
            ),
            step(INDEX(way=way), "=", brief(indices[-1]), SUM, "computed"),
        ]
    x, y = indices
    return scored(
        min(x, y), None, [*steps, storey.score_line(x, y)], storey.assumed_of_walls(facts, x, y), x=x, y=y
    )


METHOD = Method(
    name="priority_index",
    title=phrase("priority_index.title", "Priority index (Hassan and Sözen)"),
    about=phrase(
        "priority_index.about",
        "Columns and walls as a percentage of the floor area that they carry. Among buildings in one place, "
        "look at the lowest first.",
    ),
    scale=phrase("priority_index.scale", "It has no levels and does not count towards the overall risk."),
    limits=phrase(
        "priority_index.limits",
        "It ignores the site's hazard, and its formula is recalled. For comparison only.",
    ),
    decimals=2,
    votes=False,
    thresholds=(),
    assess=assess,
)
