"""Damage that was seen comes before anything that the methods say."""

import pytest

from codes.facts import read_facts
from codes.screen import screen
from codes.wording import localise
from tests.codes.generated import BOOLEANS

TIMBER_HOUSE = dict.fromkeys(BOOLEANS, False) | {
    "district": "4001",
    "soil": "B",
    "building_type": "W1",
    "storeys": 1,
    "use": "house",
    "occupants": 1,
    "seismic_design": "post_benchmark",
}


def risk_of(facts, state):
    return localise(screen(read_facts(facts | {"damage_state": state}).facts)["risk"], "en")


@pytest.mark.parametrize("facts", [TIMBER_HOUSE, {}])
@pytest.mark.parametrize("state", ["severe", "collapsed"])
def test_severe_damage_is_high_whatever_else_is_known(facts, state):
    risk = risk_of(facts, state)
    assert (risk["level"], risk["detailed_evaluation"], risk["damage"]) == ("high", True, state)
    assert "keep people out" in risk["verdict"]
    assert risk["reasons"][0].startswith("Seen after an earthquake")
    assert risk["next_steps"][0].startswith("Keep people out")
    assert not any("drills" in advice or "survey" in advice for advice in risk["next_steps"])


@pytest.mark.parametrize(("facts", "level"), [(TIMBER_HOUSE, "medium"), ({}, "unknown")])
def test_moderate_damage_calls_for_an_evaluation(facts, level):
    risk = risk_of(facts, "moderate")
    assert (risk["level"], risk["detailed_evaluation"]) == (level, True)
    assert risk["verdict"].startswith("This building is damaged")
    assert "damaged parts" in risk["next_steps"][0]


@pytest.mark.parametrize("state", ["none", "light"])
def test_light_damage_changes_no_verdict(state):
    assert risk_of(TIMBER_HOUSE, state) == risk_of(TIMBER_HOUSE, None) | {"damage": state}
    assert risk_of(TIMBER_HOUSE, state)["level"] == "low"
