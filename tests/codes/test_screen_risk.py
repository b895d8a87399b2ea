import pytest

from codes.facts import FACTS
from codes.screen import screen
from codes.wording import localise
from tests.codes.generated import BOOLEANS
from tests.codes.methods.buildings import screened

SOUND = {"building_type": "W1", "seismic_design": "post_benchmark"}
ALL_CLEAR = SOUND | dict.fromkeys(BOOLEANS, False)


def risk_of(**changes):
    return localise(screened(**changes)["risk"], "en")


def test_nothing_known_is_never_called_safe():
    risk = localise(screen({})["risk"], "en")
    assert (risk["level"], risk["detailed_evaluation"]) == ("unknown", None)
    assert "do not take it as safe" in risk["verdict"]
    assert "Province" in risk["next_steps"][0]


def test_low_is_plain_only_when_everything_was_checked():
    assert risk_of(**ALL_CLEAR)["verdict"].startswith("Screening puts")
    risk = risk_of(**ALL_CLEAR | {"pounding": None})
    assert risk["level"] == "low"
    assert "could make it higher" in risk["verdict"]
    assert risk["next_steps"][0].startswith("Check what the survey left unknown")


@pytest.mark.parametrize(
    ("feature", "judgement"),
    [
        ({"soft_storey": True}, {"vertical_irregularity": "none"}),
        ({"torsion": True}, {"plan_irregularity": False}),
    ],
)
def test_a_judgement_milder_than_the_features_changes_nothing(feature, judgement):
    assert screened(**ALL_CLEAR | feature | judgement) == screened(**ALL_CLEAR | feature)


@pytest.mark.parametrize(
    "finding",
    [
        *(
            {key: True}
            for key in (
                "liquefaction",
                "landslide",
                "fault_rupture",
                "pounding",
                "deterioration",
                "sloping_site",
            )
        ),
        {"soil": "F"},
        {"soft_storey": True, "vertical_irregularity": "none"},
        {"short_column_area_m2": 0.2},
        {"level2": ["house_over_garage"]},
        {"level2": ["short_column_ratio"]},
        {"level2": ["pounding_end_of_block"]},
        {"ss": None, "s1": None, "basin_zone": 5, "storeys": 8},
    ],
)
def test_each_warning_sign_turns_low_into_medium(finding):
    risk = risk_of(**ALL_CLEAR | finding)
    assert (risk["level"], risk["detailed_evaluation"], len(risk["reasons"])) == ("medium", True, 1)
    assert "structural engineer" in risk["next_steps"][0]


def test_low_without_fema_is_unknown():
    result = screened(**ALL_CLEAR | {"storeys": None})
    assert result["methods"]["nrc"]["level"] == "low"
    assert (result["risk"]["level"], result["risk"]["detailed_evaluation"]) == ("unknown", None)


def test_the_methods_disagreement_shows_and_does_not_set_the_level():
    result = screened(use=None, soil="E")
    assert [result["methods"][name]["level"] for name in ("fema", "dpt")] == ["medium", "medium"]
    assert not result["risk"]["disagreement"]
    result = screened(use=None, building_type="C1", split_level=True)
    assert [result["methods"][name]["level"] for name in ("fema", "dpt")] == ["medium", "high"]
    assert (result["risk"]["level"], result["risk"]["disagreement"]) == ("medium", True)


def test_falling_hazards_are_to_be_secured_whatever_the_level():
    assert risk_of(**ALL_CLEAR | {"falling_hazards": True})["next_steps"][0].startswith("Secure or remove")


def test_an_unfinished_survey_names_the_question_to_answer():
    advice = risk_of(short_columns=None)["next_steps"][0]
    assert advice.endswith(f"It still needs: {FACTS['short_columns'].label.en}.")


def test_short_columns_with_no_area_count_as_unmeasured():
    seen = {"short_columns": True, "upper_floor_area_m2": 300, "column_area_m2": 3}
    unmeasured = screened(**seen)["methods"]["ncree"]
    assert unmeasured["status"] == "scored"
    assert screened(**seen, short_column_area_m2=0)["methods"]["ncree"] == unmeasured
