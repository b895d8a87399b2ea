import pytest

from codes.wording import localise
from tests.codes.methods.buildings import assumed, result_of


@pytest.mark.parametrize(
    ("ss", "s1", "region"),
    [
        (0.249, 0.099, "low"),
        (0.25, 0, "moderate"),
        (0.1, 0.2, "moderately_high"),
        (1, 0, "high"),
        (0.1, 0.6, "very_high"),
    ],
)
def test_a_region_starts_on_its_threshold(ss, s1, region):
    assert result_of("fema", ss=ss, s1=s1)["region"] == region


def test_an_empty_level_2_keeps_level_1s_findings_and_says_so():
    result = localise(result_of("fema", split_level=True, level2=[]), "en")
    assert result["level2"] == result["level1"] == 0.9
    assert "level 1's modifier stays" in result["warnings"][0]


def test_level_2_groups_are_held_to_their_caps():
    base = result_of("fema", building_type="W2")["score"]
    items = ["torsion", "other_plan", "pounding_floors_misaligned", "pounding_end_of_block", "redundancy"]
    result = result_of("fema", building_type="W2", level2=items)
    assert result["score"] == pytest.approx(base - 1.3 - 1.3 + 0.3)
    assert result["provisional"]


def test_a_finding_that_level_2_replaces_is_not_an_assumption():
    assert "reentrant_corner" in assumed(result_of("fema"))
    assert "reentrant_corner" not in assumed(result_of("fema", level2=["non_parallel"]))


def test_a_weakness_with_an_empty_cell_is_pointed_out():
    result = localise(result_of("fema", building_type="MH", soft_storey=True), "en")
    assert result["score"] == result_of("fema", building_type="MH")["score"]
    assert "does not reflect it" in result["warnings"][0]
