"""What the methods that weigh ground-storey columns and walls share."""

from typing import NamedTuple

from codes.facts import Facts
from codes.methods.assumptions import assume_soil, assume_zero, fact_label, place_assumptions
from codes.methods.method import Building, brief, incomplete, not_applicable
from codes.result import MethodResult
from codes.thailand.hazard import Site, design_accelerations
from codes.wording import phrase
from codes.working import Assumption, Step, step

CONCRETE_TYPES = ("C1", "C2", "C3")
MOST_STOREYS = 6
NEEDS = ("province", "building_type", "storeys", "upper_floor_area_m2", "column_area_m2")
DIRECTIONS = ("x", "y")
WALL_KEYS = {
    way: tuple(
        f"{kind}_{way}_m2" for kind in ("infill_open", "infill_solid", "rc_wall_open", "rc_wall_solid")
    )
    for way in DIRECTIONS
}

NOT_CONCRETE = phrase("storey.not_concrete", "Only for cast-in-place concrete buildings (C1, C2, C3).")()
TOO_TALL = phrase("storey.too_tall", "Only for buildings of up to 6 storeys.")()
SDS = phrase("storey.sds", "Design acceleration, SDS (g)")()
OF_SITE = phrase("storey.of_site", "The site's hazard")()
ON_SOIL_D = phrase(
    "storey.on_soil_d", "The value on soil D, which is above the site's {sds}: softer soil never helps"
)
WEAKER = phrase("storey.weaker", "The lower of x and y")()
SCORE = phrase("storey.score", "Score, from the weaker direction ({way})")


class Walls(NamedTuple):
    """Cross-sections in m² of the walls that run one way."""

    infill_open: float
    infill_solid: float
    rc_open: float
    rc_solid: float

    @property
    def infill(self) -> float:
        return self.infill_open + self.infill_solid

    @property
    def rc(self) -> float:
        return self.rc_open + self.rc_solid


def walls_of(facts: Facts, way: str) -> Walls:
    return Walls._make([facts.get(key, 0) for key in WALL_KEYS[way]])


def is_other_type(facts: Facts) -> bool:
    return "building_type" in facts and facts["building_type"] not in CONCRETE_TYPES


def unscored(building: Building) -> MethodResult | None:
    """Why NCREE and Tohoku cannot score this building, if they cannot."""
    if is_other_type(building.facts):
        return not_applicable(NOT_CONCRETE)
    if building.facts.get("storeys", 1) > MOST_STOREYS:
        return not_applicable(TOO_TALL)
    missing = building.lacks(NEEDS)
    return incomplete(missing) if missing else None


def demand_sds(site: Site) -> tuple[float, Step]:
    """SDS, but on soil E or F never less than on soil D (our decision)."""
    sds, ss, s1 = site["sds"], site["ss"], site["s1"]
    if site["soil"] in "EF" and ss is not None and s1 is not None:
        on_soil_d = design_accelerations(ss, s1, "D")[0]
        if on_soil_d > sds:
            return on_soil_d, step(SDS, "", brief(on_soil_d), ON_SOIL_D(sds=brief(sds)), "decision")
    return sds, step(SDS, "", brief(sds), OF_SITE, "computed")


def area_line(facts: Facts, key: str, symbol: str) -> Step:
    return step(fact_label(key), "", brief(facts[key]), f"{symbol}, m²", "surveyed")


def score_line(x: float, y: float) -> Step:
    return step(SCORE(way="x" if x <= y else "y"), "", min(x, y), WEAKER, "computed")


def assumed_of_site(facts: Facts, site: Site) -> list[Assumption]:
    assumed = place_assumptions(site)
    if "soil" not in facts and site["basin_zone"] is None:
        assumed.append(assume_soil(site["soil"]))
    return assumed


def assumed_of_walls(facts: Facts, x: float, y: float) -> list[Assumption]:
    """Walls not given in the weaker direction. More wall in the stronger one would not change the score."""
    weaker = [way for way, figure in (("x", x), ("y", y)) if figure == min(x, y)]
    return [assume_zero(key) for way in weaker for key in WALL_KEYS[way] if key not in facts]
