import random

import pytest

from codes.facts import FACTS, read_facts
from codes.facts.irregularity import MODERATE_FEATURES, PLAN_FEATURES, SEVERE_FEATURES
from codes.ranking import explain_rank, rank_of
from codes.screen import screen
from codes.thailand.places import DISTRICTS
from codes.wording import localise

FEATURES = (*SEVERE_FEATURES, *MODERATE_FEATURES, *PLAN_FEATURES)
SCHOOL = read_facts(
    {"province": "เชียงราย", "district": "เมืองเชียงราย", "use": "school", "occupants": 300, "storeys": 3}
    | {"year_built": 1990, "building_type": "C3", "soil": "D", **dict.fromkeys(FEATURES, False)}
).facts


def rank(facts):
    return rank_of(facts, screen(facts))


def reasons(facts, language="en"):
    return " ".join(localise(explain_rank(facts, screen(facts)), language))


def without(facts, key):
    return {name: value for name, value in facts.items() if name != key}


def test_a_known_building_scores_chance_of_collapse_times_occupants():
    # The form's high region gives C3 a basic 1.2, and -0.1 without seismic design.
    high = SCHOOL | {"ss": 1.1, "s1": 0.3}
    assert rank(high).score == pytest.approx(300 * 10**-1.1)
    assert "FEMA score 1.1: about a 1 in 13 chance of collapse × occupants 300 = 23.8." in reasons(high)
    assert "decision" not in reasons(high)


def test_look_alike_schools_at_the_minimum_score_are_separated():
    worst = SCHOOL | {"soft_storey": True, "torsion": True}
    milder_to_worse = [worst, worst | {"year_built": 1985}, worst | {"short_columns": True}]
    milder_to_worse.append(milder_to_worse[-1] | {"deterioration": True})
    ranks = list(map(rank, milder_to_worse))
    assert len({each.score for each in ranks}) == 1
    assert ranks == sorted(set(ranks))


def test_what_was_assumed_is_named_and_marked():
    text = reasons(without(without(SCHOOL, "occupants"), "soil"))
    assert "(our own decision) until these are known: Soil class." in text
    assert "Occupants are unknown and count as 5,000 (our own decision)" in text
    assert "occupants 5,000 (worst case)" in text
    assert "ยังคิดคะแนน FEMA ไม่ได้" in reasons({}, "th")
    assert "Its 0 occupants count as 1" in reasons(SCHOOL | {"occupants": 0})


def test_removing_a_fact_never_lowers_the_score():
    chance, rose = random.Random(6), 0
    for _ in range(60):
        district = chance.choice(list(DISTRICTS.values()))
        facts = {
            "province": district.province_code,
            "district": district.code,
            "occupants": chance.choice([0, 4, 90, 700, 20_000]),
            "storeys": chance.randint(1, 12),
            "height_m": chance.uniform(3, 40),
            "year_built": chance.randint(1960, 2025),
            **{key: chance.choice(FACTS[key].choices).value for key in ("use", "building_type", "soil")},
            **{key: chance.random() < 0.08 for key in (*FEATURES, "pounding")},
        }
        while facts:  # each fact alone, then on down to nothing
            before = rank(facts).score
            for key in facts if len(facts) > 20 else ():
                assert rank(without(facts, key)).score >= before, (key, facts)
            facts = without(facts, chance.choice(list(facts)))
            after = rank(facts).score
            assert after >= before, facts
            rose += after > before
    assert rose > 100
