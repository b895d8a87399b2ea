"""Choosing works for 10,000 buildings with three options each, beside the greedy orders.

The time is the calculator's, from raw input to result. The proof is HiGHS's optimum of the whole problem with
fractions of works allowed, which no real plan can pass.
"""

import random
from time import perf_counter, process_time
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, vstack

from codes.budget.solver import problem_of, worst_first
from codes.calculators import run as calculate

BUILDINGS = 10_000
BUDGETS = (5 * 10**7, 10**9, 10**10, 5 * 10**10)
# Ranges of the cost as a share of replacement, and of the share of the risk that is removed.
WORKS = {
    "mend": ((0.04, 0.14), (0.2, 0.7)),
    "strengthen": ((0.15, 0.4), (0.75, 0.9)),
    "rebuild": ((1.0, 1.2), (0.9, 0.99)),
}


def invented_buildings() -> list[dict[str, Any]]:
    """The most expected deaths first, as in "Strengthen first"."""
    dice = random.Random(2014)
    values = [dice.lognormvariate(16, 0.8) for _ in range(BUILDINGS)]
    risks = sorted(((value / 1e8 * dice.lognormvariate(0, 1.3), value) for value in values), reverse=True)
    return [
        {
            "reference": f"B{number}",
            "options": [
                {
                    "name": name,
                    "cost_baht": round(value * dice.uniform(*cost), -3),
                    "benefit": deaths * dice.uniform(*cut),
                }
                for name, (cost, cut) in WORKS.items()
            ],
        }
        for number, (deaths, value) in enumerate(risks)
    ]


def upper_bound(pairs: list[list[tuple[float, float]]], budget: float) -> float:
    costs, benefits = np.array(pairs).reshape(-1, 2).T
    columns = np.arange(len(costs))
    limits = vstack(
        [csr_array((np.ones(len(costs)), (columns // len(WORKS), columns))), csr_array([costs / 1e6])]
    )
    return float(-linprog(-benefits, limits, [*[1] * len(pairs), budget / 1e6], method="highs-ipm").fun)


def best_buys_first(pairs: list[list[tuple[float, float]]], budget: float) -> float:
    """What a spreadsheet does: sort every option by benefit for a baht, and take one a building."""
    options = [
        (benefit / cost, row, cost, benefit) for row, each in enumerate(pairs) for cost, benefit in each
    ]
    bought: dict[int, float] = {}
    for _, row, cost, benefit in sorted(options, reverse=True):
        if row not in bought and cost <= budget:
            bought[row], budget = benefit, budget - cost
    return sum(bought.values())


def run() -> str:
    buildings = invented_buildings()
    pairs = [[(each["cost_baht"], each["benefit"]) for each in building["options"]] for building in buildings]
    problem, measured = problem_of(pairs, [False] * BUILDINGS), []
    for budget in BUDGETS:
        wall, cpu = perf_counter(), process_time()
        plan = calculate("budget", {"budget_baht": budget, "buildings": buildings})
        wall, cpu = perf_counter() - wall, process_time() - cpu
        if sum(each["cost_baht"] for each in plan["chosen"]) > budget:
            raise RuntimeError("The plan passes its budget")
        bound = upper_bound(pairs, budget)
        gap = 1 - sum(each["benefit"] for each in plan["chosen"]) / bound
        print(
            f"{budget / 1e6:,.0f} million baht: {wall:.2f} s ({cpu:.2f} s of CPU), {gap:.4%} under the bound"
            f"; best buys first {1 - best_buys_first(pairs, budget) / bound:.1%} under, "
            f"worst first {1 - problem.benefit(worst_first(problem, budget)) / bound:.1%} under",
            flush=True,
        )
        measured.append((wall, cpu, gap))
    wall, cpu, gap = map(max, zip(*measured, strict=True))
    return (
        f"{BUILDINGS:,} buildings in at most {wall:.1f} s ({cpu:.1f} s of CPU; target 5 s), "
        f"within {gap:.3%} of the optimum (target 0.1%)"
    )
