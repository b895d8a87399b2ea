from collections.abc import Mapping
from typing import Any

from codes.calculator import Calculator
from codes.editions import Edition
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.wording import phrase

MOST_BAHT = 10**14
MOST_BENEFIT = 10**15
MOST_OPTIONS = 20

_REPEATED = phrase("budget.repeated", "Another one has this name.")
_NO_OPTIONS = phrase("budget.no_options", "A building that must be in the plan needs an option.")


def _input(key: str, kind: str, label: str, **details: Any) -> Fact:
    details.setdefault("required", True)
    return Fact(key, kind, "budget", phrase(f"budget.{key}", label), **details)


_OPTION = (
    _input("name", "text", "Name of the work"),
    _input("cost_baht", "number", "Cost (baht)", minimum=0, maximum=MOST_BAHT),
    _input("benefit", "number", "Benefit, in any one unit", minimum=-MOST_BENEFIT, maximum=MOST_BENEFIT),
)
_BUILDING = (
    _input("reference", "text", "The building's reference"),
    _input("must", "boolean", "Must be in the plan", required=False),
    _input("options", "objects", "Possible works", maximum=MOST_OPTIONS, fields=_OPTION, required=False),
)
INPUTS = (
    _input("budget_baht", "number", "Budget (baht)", minimum=0, maximum=MOST_BAHT),
    _input("buildings", "objects", "Buildings to choose among", fields=_BUILDING),
)


def _budget(raw: Mapping[str, Any], edition: Edition) -> dict[str, Any]:
    from codes.budget.solver import problem_of, solve, worst_first

    given = read_inputs(raw, INPUTS)
    budget = given["budget_baht"]
    buildings = [{"must": False, "options": []} | each for each in given["buildings"]]
    _refuse_repeats(buildings, "buildings", "reference")
    for number, building in enumerate(buildings, 1):
        _refuse_repeats(building["options"], f"buildings.{number}.options", "name")
        if building["must"] and not building["options"]:
            raise Refused.field(f"buildings.{number}.options", _NO_OPTIONS())
    problem = problem_of(
        [[(option["cost_baht"], option["benefit"]) for option in each["options"]] for each in buildings],
        [each["must"] for each in buildings],
    )
    choice, bound = solve(problem, budget, start=worst_first(problem, budget))
    return {
        "benefit": problem.benefit(choice),
        "benefit_bound": bound,
        "cost_baht": problem.cost(choice),
        "chosen": [
            {"reference": building["reference"], **building["options"][column - 1]}
            for building, column in zip(buildings, choice.tolist(), strict=True)
            if column
        ],
    }


def _refuse_repeats(items: list[dict[str, Any]], path: str, key: str) -> None:
    seen = set()
    for number, item in enumerate(items, 1):
        if item[key] in seen:
            raise Refused.field(f"{path}.{number}.{key}", _REPEATED())
        seen.add(item[key])


def _example() -> dict[str, Any]:
    def building(reference: str, *options: tuple[str, int, float]) -> dict[str, Any]:
        keys = [fact.key for fact in _OPTION]
        return {"reference": reference, "options": [dict(zip(keys, each, strict=True)) for each in options]}

    return {
        "budget_baht": 3_000_000,
        "buildings": [
            building("A", ("mend", 600_000, 0.3), ("strengthen", 2_900_000, 0.5)),
            building("B", ("mend", 400_000, 0.1), ("strengthen", 1_800_000, 0.35)),
        ],
    }


CALCULATORS: tuple[Calculator, ...] = (
    Calculator(
        "budget",
        phrase("calculator.budget", "Best use of a budget"),
        INPUTS,
        _budget,
        summary=phrase(
            "calculator.budget.summary", "From your own costs and benefits, the works that buy the most."
        ),
        example=_example,
    ),
)
