import pytest

from tests.codes.generated import CHECKLIST
from tests.codes.methods.buildings import result_of

GIVEN = {"structural_index": 0.5, "nonstructural_index": 0.5, "organisational_index": 0.5, "occupants": 301}


def answered(index, answer, **others):
    return result_of("ruggieri", **GIVEN | {index: None} | dict.fromkeys(CHECKLIST[index], answer) | others)


def test_an_index_counts_only_the_questions_that_apply():
    assert answered("structural_index", "na", str_1="high", str_2="medium", str_4="low")[
        "structural_index"
    ] == pytest.approx(8 / 28)


def test_a_recalled_weight_makes_it_provisional_only_when_used():
    assert answered("nonstructural_index", "low")["provisional"]
    assert not answered("nonstructural_index", "low", nst_11="na", nst_26="na", nst_45="na")["provisional"]


def test_an_unfinished_group_names_what_it_lacks():
    assert answered("organisational_index", "low", org_3=None)["missing"] == ["org_3"]
    assert answered("organisational_index", "na")["missing"] == ["organisational_index"]


def test_a_given_hazard_stands_in_for_the_site():
    nowhere = GIVEN | {"ss": None, "s1": None}
    assert result_of("ruggieri", **nowhere)["missing"] == ["province"]
    assert result_of("ruggieri", **nowhere, ruggieri_hazard=1.67)["score"] == 0.5


def test_a_structural_index_above_067_means_full_vulnerability():
    scores = [
        result_of("ruggieri", **GIVEN | {"structural_index": index}, ruggieri_hazard=1.67)["score"]
        for index in (0.67, 0.671)
    ]
    assert scores == [0.5816, 1]
