import random

import pytest

from codes.facts import read_facts
from codes.retrofit import FIXES, MATERIALS, changed, least_walls
from codes.screen import screen

FRAME = {
    "province": "เชียงราย",
    "district": "เมืองเชียงราย",
    "building_type": "C3",
    "storeys": 3,
    "soft_storey": True,
    "short_columns": True,
    "torsion": False,
    "upper_floor_area_m2": 900,
    "column_area_m2": 2.4,
}


def facts_of(**changes):
    return read_facts(FRAME | changes).facts


def both_low(facts):
    methods = screen(facts)["methods"]
    return methods["ncree"]["level"] == methods["tohoku"]["level"] == "low"


@pytest.mark.parametrize("material", MATERIALS)
def test_the_least_wall_reaches_low_and_slightly_less_does_not(material):
    rng, wall, needed = random.Random(3), MATERIALS[material], 0
    for _ in range(60):
        facts = facts_of(
            storeys=rng.randint(1, 6),
            column_area_m2=rng.uniform(0, 8),
            infill_open_x_m2=rng.uniform(0, 9),
            rc_wall_solid_y_m2=rng.uniform(0, 2),
            short_columns=rng.random() < 0.5,
        )
        needs = [need for need in least_walls(facts) if need.material == material]
        if not needs:  # no room
            continue
        areas = {wall.key(need.way): need.area_m2 for need in needs}
        lengths = {wall.key(need.way): need.length_m * wall.thickness_m for need in needs}
        assert both_low(changed(facts, walls=areas))
        assert both_low(changed(facts, walls=lengths))
        for key in filter(areas.get, areas):
            needed += 1
            assert not both_low(changed(facts, walls=areas | {key: areas[key] - 0.01}))
    assert needed > 20


def test_tohoku_needs_the_force_less_the_columns_at_one_megapascal():
    facts = facts_of()
    shortfall = 11 * 900 * screen(facts)["site"]["sds"] / 1000 - 2.4
    assert shortfall <= least_walls(facts)[0].by_method["tohoku"] < shortfall + 0.01


def test_no_wall_is_proposed_that_cannot_fit_or_be_scored():
    assert least_walls(facts_of(ss=5, s1=2, soil="D", storeys=6, column_area_m2=0)) == []
    assert least_walls(facts_of(building_type="W1")) == least_walls(facts_of(column_area_m2=None)) == []


def test_a_fix_reaches_the_judgement_the_level_2_findings_and_the_measured_area():
    facts = facts_of(
        vertical_irregularity="severe", short_column_area_m2=1, level2=["soft_story_severe", "redundancy"]
    )
    assert changed(facts, ["soft_storey"])["vertical_irregularity"] == "severe"
    after = changed(facts, ["soft_storey", "short_columns"])
    assert (after["vertical_irregularity"], after["short_column_area_m2"]) == ("none", 0)
    assert after["level2"] == ["redundancy"] != facts["level2"]


def test_a_judgement_that_the_features_do_not_explain_stands():
    facts = facts_of(
        soft_storey=False, short_columns=False, cripple_wall=True, vertical_irregularity="severe"
    )
    assert changed(facts, ["cripple_wall"])["vertical_irregularity"] == "severe"
    assert changed(facts, ["vertical_irregularity"])["vertical_irregularity"] == "none"


def test_a_fix_never_answers_another_question():
    facts = facts_of(short_columns=None, nst_1="high", nst_2="na")
    after = changed(facts, ["soft_storey", "nonstructural"])
    assert after == facts | {"soft_storey": False, "nst_1": "low"}
    assert screen(after)["methods"]["fema"]["status"] == "incomplete"
    assert read_facts(changed(facts, FIXES)).facts
