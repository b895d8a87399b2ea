import random

import pytest

from codes.facts import FACTS, read_facts
from codes.screen import screen
from codes.survey_priority import FORMULA_TERMS, survey_priority
from codes.thailand.places import DISTRICTS
from codes.wording import localise

PHAN = {"province": "เชียงราย", "district": "พาน"}
SCHOOL = PHAN | {"use": "school", "occupants": 100, "year_built": 1990}


def priority(raw):
    facts = read_facts(raw).facts
    return survey_priority(facts, screen(facts))


def test_the_reasons_multiply_to_the_score_worked_by_hand():
    score, reasons = priority(SCHOOL)
    # Ss = 0.831 on soil D: Fa = 1.1676, SDS = 0.64685.
    assert score == pytest.approx(100 * 0.64685 * 1.75 * 2, abs=0.01)
    assert localise(reasons, "en") == [
        "×0.647 Design shaking at the site, in g",
        "×1.75 School",
        "×2 Built without seismic design, which the law would require today",
    ]
    assert "1.75" in " ".join(localise(FORMULA_TERMS, "th"))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (SCHOOL | {"use": "hospital"}, SCHOOL),
        (SCHOOL | {"occupants": 300}, SCHOOL | {"occupants": 299}),
        (SCHOOL, SCHOOL | {"year_built": 2015}),
        (SCHOOL, SCHOOL | {"seismic_design": "post_benchmark"}),
        ({"district": "1004", "storeys": 8}, {"district": "1004", "storeys": 7}),
        ({"province": "เชียงราย", "district": "แม่จัน"}, PHAN),
        (PHAN, {"province": "ขอนแก่น", "district": "พล"}),
    ],
)
def test_order(first, second):
    assert priority(first).score > priority(second).score


def test_a_missing_fact_never_sinks_a_record():
    chance = random.Random(5)
    for _ in range(150):
        district = chance.choice(list(DISTRICTS.values()))
        known = {
            "province": district.province_code,
            "district": district.code,
            "use": chance.choice(FACTS["use"].choices).value,
            "occupants": chance.choice([5, 299, 6000]),
            "storeys": chance.choice([1, 4, 30]),
            "year_built": chance.randint(1980, 2025),
        }
        score = priority(known).score
        for lost in (["district"], ["district", "province"], *([key] for key in list(known)[2:])):
            less = {key: value for key, value in known.items() if key not in lost}
            assert priority(less).score >= score, (known, lost)
