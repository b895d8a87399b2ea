"""What must hold for every building, tried on seeded ones."""

import json
import operator

import pytest

from codes.facts import FACTS
from codes.facts.irregularity import MODERATE_FEATURES, PLAN_FEATURES, SEVERE_FEATURES
from codes.methods import METHODS
from codes.screen import screen
from codes.verdict import VERDICTS
from codes.wording import LANGUAGES, localise
from codes.working import PROVENANCE
from tests.codes.generated import BOOLEANS, WALLS, choices_of, generated_facts

OPERATIONS = {"+": operator.add, "×": operator.mul, "÷": operator.truediv}
OTHER_ANSWERS = {
    **{key: [True, False] for key in BOOLEANS},
    **{key: choices_of(key) for key in ("soil", "seismic_design")},
    "occupants": [0, 100, 1000, 5000],
}


@pytest.fixture(scope="module")
def buildings():
    return [(facts, screen(facts)) for facts in generated_facts(seed=2563, count=1500)]


def scored(result):
    return {name: method for name, method in result["methods"].items() if method["status"] == "scored"}


def test_the_generator_is_repeatable_and_reaches_every_outcome(buildings):
    assert generated_facts(2563, 20) == [facts for facts, _ in buildings[:20]]
    for name in METHODS:
        outcomes = {
            result["methods"][name].get("level") or result["methods"][name]["status"]
            for _, result in buildings
        }
        wanted = {"priority_index": {"scored"}, "dpt_modified": {"low", "high"}}.get(
            name, {"low", "medium", "high"}
        )
        assert outcomes >= wanted | {"incomplete"}, name
    # A medium level with no call for an evaluation is rare: try each with less known too.
    unsure = [screen({key: facts[key] for key in facts if key != "pounding"}) for facts, _ in buildings]
    results = [*unsure, *(result for _, result in buildings)]
    assert {result["risk"]["verdict"]["$"] for result in results} == {v["$"] for v in VERDICTS.values()}


def test_every_result_is_finite_json_that_reads_in_both_languages(buildings):
    for _, result in buildings:
        stored = json.loads(json.dumps(result, allow_nan=False))
        for language in LANGUAGES:
            text = localise(stored, language)
            assert '"$"' not in json.dumps(text)
            assert text["risk"]["verdict"].isascii() == (language == "en")


def test_missing_and_assumed_name_facts_that_are_unknown(buildings):
    for facts, result in buildings:
        for method in result["methods"].values():
            named = [*method.get("missing", ()), *(each["fact"] for each in method.get("assumed", ()))]
            assert len(set(named)) == len(named)
            # A district may have no row, and short columns an area of 0.
            assert set(named) <= FACTS.keys() - (facts.keys() - {"district", "short_column_area_m2"})
            assert method["status"] != "incomplete" or named


def test_the_steps_add_up_to_the_score(buildings):
    for facts, result in buildings:
        for name, method in scored(result).items():
            running = None
            for line in method["steps"]:
                assert line["provenance"] in PROVENANCE
                assert line["source"]
                if line["operator"] == "":
                    running = line["value"]
                elif line["operator"] == "=":
                    assert line["value"] == pytest.approx(running, rel=3e-4, abs=1e-8), (name, facts)
                else:
                    running = OPERATIONS[line["operator"]](running, line["value"])
            assert method["steps"][-1]["value"] == method["score"]


def test_an_irregularity_never_improves_fema_level_1_or_dpt(buildings):
    changes = [
        {key: True} for key in (*SEVERE_FEATURES, *MODERATE_FEATURES, *PLAN_FEATURES, "plan_irregularity")
    ]
    worsened = 0
    for facts, result in buildings[:700]:
        before = scored(result)
        stated = ["severe"] if result["irregularity"]["vertical"] == "severe" else ["moderate", "severe"]
        for change in [*changes, *({"vertical_irregularity": grade} for grade in stated)]:
            after = screen(facts | change)["methods"]
            for name, figure in [("fema", "level1"), ("dpt", "score"), ("dpt_modified", "score")]:
                if name in before:
                    assert after[name][figure] <= before[name][figure], (name, change, facts)
                    worsened += after[name][figure] < before[name][figure]
    assert worsened > 1000


def test_more_wall_never_lowers_a_strength_score(buildings):
    raised = 0
    for facts, result in buildings:
        before = scored(result)
        for key in WALLS if "ncree" in before else ():
            after = screen(facts | {key: facts.get(key, 0) + 0.003 * facts["upper_floor_area_m2"]})["methods"]
            for name in ("ncree", "tohoku", "priority_index"):
                assert after[name]["score"] >= before[name]["score"], (name, key, facts)
                raised += after[name]["score"] > before[name]["score"]
    assert raised > 1000


def test_soil_e_or_f_never_gives_more_strength_than_soil_d(buildings):
    measured = [facts for facts, result in buildings if "ncree" in scored(result)]
    assert len(measured) > 100
    for facts in measured:
        d, e, f = (screen(facts | {"soil": soil})["methods"] for soil in "DEF")
        for name in ("ncree", "tohoku"):
            assert f[name]["score"] == e[name]["score"] <= d[name]["score"]


def test_an_unknown_is_listed_exactly_when_an_answer_would_change_the_score(buildings):
    listed = 0
    for facts, result in buildings[:900]:
        before = scored(result)
        for key in OTHER_ANSWERS.keys() - facts.keys() if before else ():
            # The design period is an assumption of its own: hold it while another fact varies.
            held = facts | {"seismic_design": result["seismic_design"]}
            others = [screen(held | {key: answer})["methods"] for answer in OTHER_ANSWERS[key]]
            for name, method in before.items():
                matters = any(other[name]["score"] != method["score"] for other in others)
                assert (key in [each["fact"] for each in method["assumed"]]) == matters, (name, key, facts)
                listed += matters
    assert listed > 500


def test_low_risk_is_always_earned(buildings):
    low = [result for _, result in buildings if result["risk"]["level"] == "low"]
    assert low
    for result in low:
        assert result["risk"]["detailed_evaluation"] is False
        assert result["methods"]["fema"]["score"] >= 2
        assert all(
            method["level"] != "high" for name, method in scored(result).items() if METHODS[name].votes
        )
