"""The same choice made again: with other budgets, and with each risk and cost varied."""

from collections.abc import Iterator

import numpy as np

from codes.budget.solver import Choice, Problem, Table, solve, worst_first

TRIALS, CURVE_STEPS = 100, 10
TOLERANCE = 0.02
# Standard deviations of the logarithm. All are our own decision.
RISK_SCATTER, UNMEASURED_RISK_SCATTER = 0.6, 0.9
ESTIMATE_SCATTER, QUOTATION_SCATTER = 0.3, 0.1


def varied_choices(
    problem: Problem, budget: float, risk_scatter: Table, cost_scatter: Table
) -> Iterator[Choice]:
    """Scatter is by building for risks, and by option for costs. A building's options vary together."""
    dice = np.random.default_rng(0)
    for _ in range(TRIALS):
        risk, cost = dice.standard_normal((2, len(risk_scatter), 1))
        varied = Problem(
            problem.costs * np.exp(cost * cost_scatter),
            problem.benefits * np.exp(risk * risk_scatter[:, None]),
        )
        yield solve(varied, max(budget, varied.cost(varied.cheapest())), TOLERANCE).choice


def benefit_curve(problem: Problem, budget: float, choice: Choice) -> list[tuple[float, float, float]]:
    """(budget, best benefit, worst-first's benefit), up to twice the budget. `choice` is the budget's own."""
    need = problem.cost(problem.cheapest())
    every_work = problem.cost(problem.benefits.argmax(axis=1))
    top = min(2 * budget, every_work) if choice.any() else every_work
    points, last = [], problem.cheapest()
    for money in sorted({*np.linspace(need, top, CURVE_STEPS + 1).tolist(), min(budget, top)}):
        baseline = worst_first(problem, money)
        known = [last, baseline, *([choice] if problem.cost(choice) <= money else [])]
        last = solve(problem, money, TOLERANCE, max(known, key=problem.benefit)).choice
        points.append((money, problem.benefit(last), problem.benefit(baseline)))
    return points
