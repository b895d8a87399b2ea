from itertools import combinations, product

import pytest

from codes.facts import FACTS
from codes.thailand.regulation import regulation_for, seismic_design_for
from codes.wording import localise

BANGKOK, CHIANG_RAI, PHUKET, KHON_KAEN = "10", "57", "83", "40"
SMALL = {"use": "house", "occupants": 5, "storeys": 1, "height_m": 3, "floor_area_m2": 80}


def check(province, **facts):
    known = {key: value for key, value in {**SMALL, **facts}.items() if value is not None}
    return regulation_for({"province": province, **known})


def test_no_province_gives_no_verdict():
    assert regulation_for({"ss": 1.0, "s1": 0.4, "use": "hospital"}) is None


def test_outside_every_area_nothing_is_missing():
    result = regulation_for({"province": KHON_KAEN})
    assert [result["2564"][key] for key in ("area", "covered", "missing")] == [None, "no", []]
    assert (result["had_to_be_designed"], result["gap"]) == ("no", False)


@pytest.mark.parametrize(
    ("province", "edition", "use", "fact", "below", "enough", "reason"),
    [
        (CHIANG_RAI, "2540", "school", "occupants", 299, 300, "school"),
        (CHIANG_RAI, "2540", "hotel", "occupants", 299, 300, "public"),
        (CHIANG_RAI, "2540", "house", "height_m", 15.000000000000002, 15.01, "height"),
        (BANGKOK, "2550", "house", "height_m", 14.99, 14.999999999999998, "height"),
        (BANGKOK, "2550", "school", "occupants", 249, 250, "school"),
        (PHUKET, "2550", "nursery", "occupants", 49, 50, "nursery"),
        (PHUKET, "2550", "market", "occupants", 299, 300, "public"),
        (PHUKET, "2550", "car_park", "occupants", 4999, 5000, "crowd"),
        (BANGKOK, "2564", "entertainment", "floor_area_m2", 599, 600, "public"),
        (BANGKOK, "2564", "museum", "floor_area_m2", 999, 1000, "public"),
        (BANGKOK, "2564", "market", "floor_area_m2", 1499, 1500, "public"),
        (BANGKOK, "2564", "library", "floor_area_m2", 1999, 2000, "public"),
        (BANGKOK, "2564", "hotel", "floor_area_m2", 3999, 4000, "public"),
        (BANGKOK, "2564", "school", "floor_area_m2", 999, 1000, "school"),
        (BANGKOK, "2564", "care_home", "floor_area_m2", 299, 300, "nursery"),
        (BANGKOK, "2564", "apartment", "floor_area_m2", 3999, 4000, "residential"),
        (BANGKOK, "2564", "office", "floor_area_m2", 9999, 10000, "large"),
        (BANGKOK, "2564", "office", "storeys", 4, 5, "height"),
        (CHIANG_RAI, "2564", "office", "floor_area_m2", 2000, 2000.1, "large"),
        (CHIANG_RAI, "2564", "office", "storeys", 2, 3, "height"),
        (CHIANG_RAI, "2564", "office", "height_m", 9.99, 10, "height"),
    ],
)
def test_thresholds(province, edition, use, fact, below, enough, reason):
    assert check(province, use=use, **{fact: below})[edition]["covered"] == "no"
    result = check(province, use=use, **{fact: enough})
    assert (result[edition]["covered"], result[edition]["reasons"]) == ("yes", [reason])
    assert localise(result, "th") != localise(result, "en")


def test_missing_names_only_facts_that_could_decide():
    result = check(BANGKOK, use="school", occupants=None, storeys=None, floor_area_m2=None)
    assert result["2550"]["missing"] == ["occupants"]
    assert result["2564"]["missing"] == ["storeys", "floor_area_m2"]
    assert check(BANGKOK, use="hospital", height_m=None)["2550"]["missing"] == []


@pytest.mark.parametrize("province", [BANGKOK, CHIANG_RAI])
def test_an_answer_is_certain_exactly_when_every_value_of_the_unknown_facts_agrees(province):
    values = {
        "use": [choice.value for choice in FACTS["use"].choices],
        "occupants": [5, 300, 5000],
        "storeys": [1, 5],
        "height_m": [3, 10, 15, 16],
        "floor_area_m2": [80, 10_000],
    }

    def answers(facts):
        result = regulation_for({"province": province, "year_built": 2010, **facts})
        return [*(result[edition]["covered"] for edition in ("2540", "2550", "2564")), result["gap"]]

    complete = {row: answers(dict(zip(values, row, strict=True))) for row in product(*values.values())}
    for known in (keys for size in range(len(values)) for keys in combinations(values, size)):
        possible = {}
        for row, answer in complete.items():
            facts = tuple(pair for pair in zip(values, row, strict=True) if pair[0] in known)
            possible.setdefault(facts, []).append(answer)
        for facts, each in possible.items():
            expected = [
                column[0] if len(set(column)) == 1 else unknown
                for column, unknown in zip(zip(*each, strict=True), ["unknown"] * 3 + [None], strict=True)
            ]
            assert answers(dict(facts)) == expected, facts


@pytest.mark.parametrize(
    ("year", "in_force", "then", "gap", "design"),
    [
        (None, None, "unknown", None, "pre_code"),
        (1996, None, "no", True, "pre_code"),
        (1997, None, "unknown", None, "pre_code"),
        (1998, "2540", "yes", False, "code"),
        (2007, "2540", "yes", False, "code"),
        (2008, "2550", "yes", False, "code"),
        (2021, "2550", "yes", False, "code"),
        (2022, "2564", "yes", False, "code"),
    ],
)
def test_a_hospital_through_the_years(year, in_force, then, gap, design):
    result = check(CHIANG_RAI, use="hospital", year_built=year)
    assert (result["in_force_when_built"], result["had_to_be_designed"], result["gap"]) == (
        in_force,
        then,
        gap,
    )
    assert seismic_design_for({}, result) == design


def test_in_a_year_of_change_the_permit_decides():
    result = check(BANGKOK, use="hospital", year_built=2007)
    assert result["had_to_be_designed"] == "unknown"
    assert "during 2007" in localise(result, "en")["notes"][0]
    assert "พ.ศ. 2550" in localise(result, "th")["notes"][0]


def test_the_summary_tells_then_from_today():
    assert localise(check(CHIANG_RAI, use="school", year_built=1980), "en")["summary"] == (
        "This building did not have to be designed for earthquakes when it was built, "
        "but it would have to be today."
    )


def test_seismic_design_is_never_guessed_upwards():
    assert seismic_design_for({}, check(BANGKOK, year_built=2010, height_m=None)) == "pre_code"
    assert seismic_design_for({"seismic_design": "post_benchmark"}, None) == "post_benchmark"


def test_items_carry_their_clause_and_provenance():
    result = localise(check(BANGKOK, use="government", storeys=5, height_m=15), "en")["2564"]
    assert [(item["reason"], item["clause"], item["provenance"]) for item in result["items"]] == [
        ("height", "B.E. 2564, clause 4(1)(ฏ)", "source"),
        ("state", "B.E. 2564, clause 4(1)(ณ)", "recalled"),
    ]


@pytest.mark.parametrize(
    ("province", "facts", "clauses"),
    [
        (BANGKOK, {"use": "house"}, ""),
        (PHUKET, {"soft_storey": True}, "4"),
        (BANGKOK, {"soft_storey": True}, "45"),
        (BANGKOK, {"vertical_irregularity": "none", "plan_irregularity": False}, "46"),
        (BANGKOK, {"vertical_irregularity": "none"}, "456"),
    ],
)
def test_duties(province, facts, clauses):
    duties = localise(check(province, **{"use": "hospital", **facts}), "en")["duties"]
    assert "".join(duty["clause"][-1] for duty in duties) == clauses
