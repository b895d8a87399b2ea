"""What must hold of any building."""

import json
import random
from itertools import pairwise, product

import pytest

from codes.facts.catalogue import LEVEL2_ITEMS
from codes.facts.irregularity import MODERATE_FEATURES, PLAN_FEATURES, SEVERE_FEATURES
from codes.risk import figures_of, new_building, with_typical_members
from scripts.generated_concrete import building
from tests.codes.generated import generated_facts

PLACES = [{"basin_zone": zone} for zone in range(1, 11)]
PLACES += [{"ss": 0.9, "s1": 0.22, "soil": soil} for soil in "BDE"] + [{"ss": 0.1, "s1": 0.12, "soil": "D"}]
SITE_KEYS = ("province", "district", "ss", "s1", "basin_zone", "soil")
FEATURES = (*SEVERE_FEATURES, *MODERATE_FEATURES, *PLAN_FEATURES, "deterioration", "pounding")
ITEMS = [name for name, item in LEVEL2_ITEMS.items() if item.group != "other" and not item.building_types]


def without(facts, *keys):
    return {key: value for key, value in facts.items() if key not in keys}


def placed(buildings):
    dice = random.Random(1)
    return [without(facts, *SITE_KEYS) | dice.choice(PLACES) for facts in buildings]


MEASURED = placed(building(seed)[1] for seed in range(30_000, 30_600))
ANY = placed(generated_facts(17, 600)) + MEASURED[:300]


def raised_to(storeys, facts):
    """The same members and floor areas, and storeys of the same height."""
    each_m = facts.get("height_m", 0) / facts.get("storeys", 2)
    return facts | {"storeys": storeys} | ({"height_m": each_m * storeys} if each_m else {})


TOWERS = [raised_to(25 + index % 30, facts) for index, facts in enumerate(MEASURED[-90:])]
ANY += TOWERS


def figures(facts):
    found = figures_of(facts)
    return [found["collapse_50y"], found["deaths_50y"], found["loss_baht_year"], *found["annual_rates"]]


def assert_no_lower(worse, better, by=1 + 1e-9):
    for index, (high, low) in enumerate(zip(figures(worse), figures(better), strict=True)):
        assert high * by >= low, (index, worse, better)


@pytest.mark.parametrize("key", FEATURES)
def test_an_unknown_finding_lies_between_no_and_yes(key):
    for facts in ANY:
        unknown = without(facts, key)
        assert_no_lower(unknown | {key: True}, unknown)
        assert_no_lower(unknown, unknown | {key: False})


@pytest.mark.parametrize(
    ("key", "mildest", "worst"),
    [("vertical_irregularity", "none", "severe"), ("plan_irregularity", False, True)],
)
def test_an_unknown_judgement_lies_between_the_mildest_and_the_worst(key, mildest, worst):
    for facts in ANY:
        unknown = without(facts, key)
        assert_no_lower(unknown | {key: worst}, unknown)
        assert_no_lower(unknown, unknown | {key: mildest})


@pytest.mark.parametrize("item", [*ITEMS, "pounding_end_of_block"])
def test_no_level_2_finding_lowers_a_figure(item):
    for facts in ANY[::3]:
        assert_no_lower(facts | {"level2": [*facts.get("level2", ()), item]}, facts)


def test_stronger_shaking_never_lowers_a_figure():
    for facts, soil in zip(ANY, "ABCDEF" * len(ANY), strict=False):
        sites = [
            without(facts, *SITE_KEYS) | {"ss": g, "s1": g / 4, "soil": soil} for g in (0.1, 0.5, 0.75, 1, 2)
        ]
        for weaker, stronger in pairwise(sites):
            assert_no_lower(stronger, weaker)


@pytest.mark.parametrize("ways", ["x", "y", "xy"])
@pytest.mark.parametrize("share", [0.0001, 0.0005, 0.002, 0.01])
def test_more_concrete_wall_never_raises_a_figure_by_over_5_percent(ways, share):
    for facts in MEASURED + TOWERS:
        facts = with_typical_members(facts)
        keys = [f"rc_wall_solid_{way}_m2" for way in ways]
        walled = facts | {key: facts.get(key, 0) + share * facts["upper_floor_area_m2"] for key in keys}
        assert_no_lower(facts, walled, by=1.05)


def test_the_chance_does_not_jump_threefold_where_the_storey_model_ends():
    findings = [
        {},
        *({key: True} for key in FEATURES),
        dict.fromkeys(FEATURES, True),
        dict.fromkeys(FEATURES, False),
    ]
    for place, kind, design, found in product(
        PLACES, ("C1", "C2", "C3"), ("pre_code", "code", "post_benchmark"), findings
    ):
        facts = place | found | {"building_type": kind, "seismic_design": design}
        below, above = (figures_of(facts | {"storeys": storeys})["collapse_50y"] for storeys in (30, 31))
        assert 1 / 3 < below / above < 3, facts


@pytest.mark.parametrize("storeys", [15, 30, 31])
def test_nor_does_it_jump_with_measured_members_or_for_a_new_building(storeys):
    walls_alone = [without(facts, "column_area_m2", "short_column_area_m2") for facts in MEASURED[:200]]
    for facts in ANY + MEASURED[300:] + walls_alone:
        pair = raised_to(storeys, facts), raised_to(storeys + 1, facts)
        for each in (pair, map(new_building, pair)):
            below, above = (figures_of(one)["collapse_50y"] for one in each)
            assert 1 / 3 < below / above < 3, facts


@pytest.mark.parametrize("place", PLACES)
def test_a_towers_weak_columns_count_and_its_strong_ones_earn_nothing(place):
    tower = place | {"building_type": "C1", "storeys": 45, "upper_floor_area_m2": 45_000}
    weak, strong, stronger = (
        figures_of(tower | {"column_area_m2": area})["collapse_50y"] for area in (15, 200, 400)
    )
    of_class = figures_of(tower)["collapse_50y"]
    assert weak > 3 * of_class
    assert min(strong, stronger) > of_class / 1.5


def test_every_building_has_finite_figures_in_order():
    for facts in generated_facts(18, 2000):
        found = figures_of(facts)
        json.dumps(found, allow_nan=False)
        if rates := found["annual_rates"]:
            best, worst = found["collapse_50y_range"]
            assert rates == sorted(rates, reverse=True)
            assert 0 <= best <= found["collapse_50y"] <= worst <= 1
