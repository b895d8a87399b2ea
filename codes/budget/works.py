"""The works that suit a building. Each is a change of facts, run through the risk model.

Every rule and rate here is our own decision. This is screening, not design.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from codes.editions import BUILT_IN, Edition
from codes.facts import Facts
from codes.facts.damage import UNSAFE
from codes.facts.irregularity import MODERATE_FEATURES, PLAN_FEATURES
from codes.fragility.constants import MOST_STOREYS
from codes.methods.ground_storey import DIRECTIONS
from codes.result import Curve, Figures
from codes.retrofit import FIXES, MATERIALS, changed, room_for_wall
from codes.risk import HIGH_FROM, curves_of, exposure_of, figures_of, new_building, with_typical_members
from codes.risk.curves import design_of, model_of
from codes.risk.figures import YEARS
from codes.risk.frames import storeys_of
from codes.risk.hazard import reaching_rate, spectrum_of
from codes.thailand.hazard import Site, site_for
from codes.wording import Message, phrase

WORKS = {
    "mend": phrase("works.mend", "Mend"),
    "strengthen": phrase("works.strengthen", "Strengthen"),
    "rebuild": phrase("works.rebuild", "Rebuild"),
}
# Shares of the replacement cost. Strengthening also pays for any mending, and rebuilding for demolition.
RATES = {"mend": 0.08, "strengthen": 0.2, "rebuild": 1.1}
TARGET_SHARE = 0.25  # of today's chance of collapse
JACKETS = (1.5, 1.75, 2.0, 2.25)  # a jacketed column's area over its own: at most, 30 cm becomes 45 cm
WALL = MATERIALS["concrete"]
MENDABLE = (
    "soft_storey",
    "short_columns",
    "out_of_plane_setback",
    "in_plane_setback",
    "cripple_wall",
    "torsion",
    "reentrant_corner",
    "diaphragm_opening",
    "pounding",
    "deterioration",
)
# A surveyor's judgement is mended too, unless a feature that no work removes may be its reason.
JUDGED = {"vertical_irregularity": MODERATE_FEATURES, "plan_irregularity": PLAN_FEATURES}

JACKET = phrase("works.jacket", "Jacket the columns, adding {percent}% to their area")
WALLS = phrase("works.walls", "Add concrete wall: {x:,} m along X and {y:,} m along Y")
NO_MORE_ROOM = phrase("works.no_more_room", "No more fits, so it falls short of the target")
NEW = phrase("works.new", "A new building of the same size, to today's standard")


class Work(NamedTuple):
    name: str
    steps: list[Message]
    facts: Facts  # once it is done
    after: Figures
    deaths_avoided_50y: float
    loss_avoided_baht_year: float
    paid_as: tuple[str, ...]  # the rates that add up to its cost

    @property
    def title(self) -> Message:
        return WORKS[self.name]()

    def estimate_baht(self, rates: Mapping[str, float] = RATES) -> int:
        """To the nearest thousand, and never free."""
        baht = self.after["replacement_baht"] * sum(rates[name] for name in self.paid_as)
        return 1000 * max(1, round(baht / 1000))


def works_of(
    facts: Facts, edition: Edition = BUILT_IN, curves: Sequence[Curve] | None = None
) -> tuple[Figures, list[Work]]:
    """Today's figures, and the works. `curves` are any that an engineer adopted.

    Rebuilding is always given, last, even where it gains nothing. The figures say nothing of a wrecked
    building, so that is its only work, with no benefit counted. So it is for a building with no site.
    """
    facts = facts | {"seismic_design": design_of(facts)}
    before, site = figures_of(facts, edition, curves), site_for(facts)
    new = new_building(facts, edition)
    rebuilt = figures_of(new, edition)
    if site is None or facts.get("damage_state") in UNSAFE:
        return before, [Work("rebuild", [NEW()], new, rebuilt, 0, 0, ("rebuild",))]

    def work(name: str, steps: list[Message], changes: Facts, after: Figures, *paid_as: str) -> Work:
        deaths = (before["deaths_50y"] or 0) - (after["deaths_50y"] or 0)
        loss = (before["loss_baht_year"] or 0) - (after["loss_baht_year"] or 0)
        return Work(name, steps, changes, after, max(deaths, 0), max(loss, 0), (*paid_as, name))

    works = []
    mended, mending = _mended(facts)
    after = before
    if mending:
        improved = _improved(site, before["curves"], curves_of(facts), curves_of(mended))
        after = figures_of(mended, edition, improved)
        works.append(work("mend", mending, mended, after))
    if strengthened := _strengthened(mended, site, edition, before, after):
        stronger, steps, improved = strengthened
        figures = figures_of(stronger, edition, improved)
        works.append(work("strengthen", mending + steps, stronger, figures, *(["mend"] if mending else [])))
    helpful = [each for each in works if each.deaths_avoided_50y or each.loss_avoided_baht_year]
    return before, [*helpful, work("rebuild", [NEW()], new, rebuilt)]


def is_measured(facts: Facts, curves: Sequence[Curve] | None = None) -> bool | None:
    """Whether the curves rest on the building's own members. None if they are its class's."""
    model = model_of(facts, design_of(facts), curves)
    return True if curves else None if model.frame is None else not model.typical


def _mended(facts: Facts) -> tuple[Facts, list[Message]]:
    """Only what the survey found. A question that it left open stays open."""
    fixes = [name for name in MENDABLE if FIXES[name].applies_to(facts)]
    after = changed(facts, fixes)
    judged = [
        name
        for name, lasting in JUDGED.items()
        if after.get(name) not in (None, False, "none") and not any(map(after.get, lasting))
    ]
    return changed(after, judged), [FIXES[name].label() for name in fixes + judged]


def _improved(site: Site, held: list[Curve], start: list[Curve], end: list[Curve]) -> list[Curve]:
    """The `held` curves after a work that takes the quick ones from `start` to `end`.

    Held curves may be an engineer's. They gain only in the quick curves' proportion, so a weakness that the
    engineer found is not wished away, and they gain nothing past the quick curves of the changed building.
    """
    spectrum, curves = spectrum_of(site), []
    for three in zip(held, start, end, strict=True):
        now, was, will = (each["median_g"] / spectrum(each["period_s"]) for each in three)
        share = min(now / was, 1)
        better: Curve = {"period_s": three[2]["period_s"], "median_g": three[2]["median_g"] * share}
        curves.append(better if will * share > now else three[0])
    return curves


def _strengthened(
    facts: Facts, site: Site, edition: Edition, before: Figures, mended: Figures
) -> tuple[Facts, list[Message], list[Curve]] | None:
    """The least that meets the target: jackets, else walls, else both. None outside the storey model."""
    if model_of(facts, facts["seismic_design"]).frame is None or storeys_of(facts) > MOST_STOREYS:
        return None
    base = with_typical_members(facts, edition)
    start, spectrum = curves_of(base), spectrum_of(site)
    target = min(TARGET_SHARE * (before["collapse_50y"] or 0), HIGH_FROM)
    whole: Facts = {"storeys": storeys_of(facts)}
    if "upper_floor_area_m2" not in facts:
        whole["floor_area_m2"] = exposure_of(facts, edition).floor_area_m2
    room = [int(room_for_wall(base | whole, way)) for way in DIRECTIONS]

    def built(jacket: float, metres: int) -> tuple[Facts, list[Message], list[Curve]]:
        after, steps, lengths = dict(base), [], [min(metres, most) for most in room]
        if jacket:
            after["column_area_m2"] *= jacket
            after["level2"] = [*after.get("level2", ()), "retrofit"]  # a jacket brings today's ties
            steps.append(JACKET(percent=round(100 * (jacket - 1))))
        if any(lengths):
            for way, length in zip(DIRECTIONS, lengths, strict=True):
                after[WALL.key(way)] = after.get(WALL.key(way), 0) + length * WALL.thickness_m
            steps.append(WALLS(x=lengths[0], y=lengths[1]))
        return after, steps, _improved(site, mended["curves"], start, curves_of(after))

    def is_enough(size: tuple[float, int]) -> bool:
        complete = built(*size)[2][-1]
        rate = reaching_rate(complete["median_g"], spectrum(complete["period_s"]))
        return YEARS * rate * mended["collapse_share"] < target

    lengths = range(1, max(room) + 1)
    for sizes in (
        [(jacket, 0) for jacket in JACKETS],
        [(0.0, metres) for metres in lengths],
        [(JACKETS[-1], metres) for metres in lengths],
    ):
        if sizes and is_enough(sizes[-1]):
            return built(*sizes[bisect_left(sizes, True, hi=len(sizes) - 1, key=is_enough)])
    after, steps, curves = built(JACKETS[-1], max(room))
    return after, [*steps, NO_MORE_ROOM()], curves
