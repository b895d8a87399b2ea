"""The calculator `budget`, and the works that a building is offered."""

import itertools
import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

from codes.budget import works_of
from codes.budget.solver import problem_of, solve, worst_first
from codes.calculators import run
from codes.facts import read_facts
from codes.risk import curves_of, figures_of
from codes.wording import localise
from tests.cast import SCHOOL

CASES = json.loads((Path(__file__).parents[1] / "cases/budget.json").read_text(encoding="utf-8"))["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"][:30])
def test_worked_case(case, capfd):
    result = run("budget", case["input"])
    assert capfd.readouterr().out == ""
    if "refuse" in case:
        assert case["refuse"] in result["errors"]
        return
    assert {key: result[key] for key in case["expect"]} == pytest.approx(case["expect"], rel=1e-6)
    assert sum(each["cost_baht"] for each in result["chosen"]) == result["cost_baht"]
    assert result["cost_baht"] <= case["input"]["budget_baht"]


def test_small_problems_match_trying_every_plan_even_one_baht_short_of_a_better_one():
    dice = random.Random(1)
    for _ in range(60):
        options = [
            [(dice.randint(0, 30_000_000), dice.uniform(-0.1, 1) * 1e-4) for _ in range(dice.randint(1, 3))]
            for _ in range(5)
        ]
        must = [dice.random() < 0.2 for _ in options]
        allowed = [each if forced else [(0, 0), *each] for each, forced in zip(options, must, strict=True)]
        plans = [tuple(map(sum, zip(*plan, strict=True))) for plan in itertools.product(*allowed)]
        budget = max(dice.choice(plans)[0] - dice.randint(0, 1), min(plans)[0])
        problem = problem_of(options, must)
        choice = solve(problem, budget).choice
        assert problem.cost(choice) <= budget
        assert problem.benefit(choice) == pytest.approx(max(gain for cost, gain in plans if cost <= budget))
        assert problem.cost(worst_first(problem, budget)) <= budget


def test_worst_first_buys_the_best_that_fits_going_down_the_list():
    problem = problem_of([[(2, 1), (9, 2)], [(5, 9)], [(1, 0.5)]], [False] * 3)
    assert worst_first(problem, 10).tolist() == [2, 0, 1]
    assert solve(problem, 10).choice.tolist() == [1, 1, 1]


def test_many_equal_buildings_fill_the_budget():
    problem = problem_of([[(1000, 1)]] * 5000, [False] * 5000)
    assert problem.benefit(solve(problem, 2_500_500).choice) == 2500


def test_refusals_name_the_field_and_the_money_needed():
    forced = {"reference": "A", "must": True, "options": [{"name": "mend", "cost_baht": 9000, "benefit": 1}]}

    def errors(*buildings):
        return run("budget", {"budget_baht": 5000, "buildings": list(buildings)})["errors"]

    assert "9,000 baht" in errors(forced)["budget_baht"][0]
    assert list(errors(forced, forced)) == ["buildings.2.reference"]
    assert list(errors(forced | {"options": []})) == ["buildings.1.options"]
    assert run("budget", {"budget_baht": 0, "buildings": []})["chosen"] == []


def test_scipy_waits_until_it_is_used():
    code = "import sys, codes.calculators, codes.budget.trials; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def offered(curves=None, **changes):
    before, works = works_of(read_facts(SCHOOL | {"floor_area_m2": 650} | changes).facts, curves=curves)
    return before, {work.name: work for work in works}


@pytest.mark.parametrize("storeys", [1, 2, 4, 8, 20])
@pytest.mark.parametrize("kind", ["C1", "C2", "C3"])
def test_strengthening_meets_its_target_or_says_that_no_more_fits(kind, storeys):
    before, works = offered(building_type=kind, storeys=storeys, floor_area_m2=325 * storeys)
    after = works["strengthen"].after
    is_met = after["collapse_50y"] < min(before["collapse_50y"] / 4, 0.01)
    assert is_met != ("No more fits" in localise(works["strengthen"].steps, "en")[-1])
    assert after["collapse_50y"] <= works["mend"].after["collapse_50y"] < before["collapse_50y"]
    for work in works.values():
        assert (work.after["people"], work.after["replacement_baht"]) == (280, before["replacement_baht"])


def test_a_work_is_its_facts_run_through_the_risk_model():
    before, works = offered()
    for work in works.values():
        assert work.after["deaths_50y"] == pytest.approx(figures_of(work.facts)["deaths_50y"])
        assert work.deaths_avoided_50y == pytest.approx(before["deaths_50y"] - work.after["deaths_50y"])
    shares = [work.estimate_baht() / before["replacement_baht"] for work in works.values()]
    assert shares == pytest.approx([0.08, 0.28, 1.1], abs=0.001)


def test_only_the_works_that_make_sense_are_offered():
    assert list(offered(building_type="URM")[1]) == ["mend", "rebuild"]
    assert list(offered(short_columns=False)[1]) == ["strengthen", "rebuild"]
    assert "mend" in offered(short_columns=None, vertical_irregularity="severe")[1]
    assert "mend" not in offered(short_columns=False, sloping_site=True, vertical_irregularity="moderate")[1]
    (wrecked,) = offered(damage_state="severe")[1].values()
    assert (wrecked.name, wrecked.deaths_avoided_50y) == ("rebuild", 0)


def test_adopted_curves_never_flatter_a_work():
    quick = curves_of(read_facts(SCHOOL | {"floor_area_m2": 650}).facts)
    plain = offered()[1]["mend"]
    weak, strong = ([each | {"median_g": each["median_g"] * by} for each in quick] for by in (0.5, 1.2))
    medians = [each["median_g"] for each in offered(weak)[1]["mend"].after["curves"]]
    assert medians == pytest.approx([each["median_g"] / 2 for each in plain.after["curves"]])
    mended = offered(strong)[1]["mend"]
    assert mended.after["collapse_50y"] >= plain.after["collapse_50y"] * (1 - 1e-9)
    assert mended.deaths_avoided_50y < plain.deaths_avoided_50y
