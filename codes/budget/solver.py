"""Choose at most one option a building, for the greatest benefit within a budget.

A price on money gives a good plan and a bound on the best one. Options too poor to close the gap between the
two are dropped, and SciPy's `milp` chooses among the rest.
"""

import ctypes
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import ceil, exp
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from codes.errors import Refused
from codes.wording import phrase

Table = NDArray[np.float64]
Choice = NDArray[np.intp]  # for each building, its column

EXACT_UP_TO = 1_000  # buildings
LARGE_TOLERANCE = 1e-4
MOST_SECONDS = 15
_PRICE_STEPS, _LOG_PRICE_RANGE = 32, 40.0
_SCALE = 1e6  # HiGHS's tolerances are absolute, so it is given totals of this size
_MOST_TRIES = 8

TOO_SMALL = phrase("budget.too_small", "The buildings that must be in the plan need {need:,} baht.")

_stdout_lock = threading.Lock()


class Problem(NamedTuple):
    """A row for each building. Column 0 is no work, and a benefit of -inf marks what cannot be chosen."""

    costs: Table
    benefits: Table

    def cost(self, choice: Choice) -> float:
        return float(picked(self.costs, choice).sum())

    def benefit(self, choice: Choice) -> float:
        return float(picked(self.benefits, choice).sum())

    def cheapest(self) -> Choice:
        choice: Choice = np.where(np.isfinite(self.benefits), self.costs, np.inf).argmin(axis=1)
        return choice


class Solution(NamedTuple):
    choice: Choice
    bound: float  # no plan has a greater benefit


def picked(table: Table, choice: Choice) -> Table:
    return table[np.arange(len(choice)), choice]


def problem_of(options: Sequence[Sequence[tuple[float, float]]], must: Sequence[bool]) -> Problem:
    """From each building's (cost, benefit) pairs, which become its columns from 1."""
    shape = len(options), 1 + max(map(len, options), default=0)
    costs, benefits = np.zeros(shape), np.full(shape, -np.inf)
    for row, (pairs, is_forced) in enumerate(zip(options, must, strict=True)):
        if not is_forced:
            benefits[row, 0] = 0
        for column, (cost, benefit) in enumerate(pairs, 1):
            if is_forced or benefit > 0:
                costs[row, column], benefits[row, column] = cost, benefit
    return Problem(costs, benefits)


def worst_first(problem: Problem, budget: float) -> Choice:
    """Down the rows, each building's most beneficial option that still fits. Forced ones are paid first."""
    choice = problem.cheapest()
    left = budget - problem.cost(choice)
    extras = (problem.costs - picked(problem.costs, choice)[:, None]).tolist()
    for row, (extra, benefits) in enumerate(zip(extras, problem.benefits.tolist(), strict=True)):
        fitting = [column for column, cost in enumerate(extra) if cost <= max(left, 0)]
        choice[row] = column = max(fitting, key=benefits.__getitem__)
        left -= extra[column]
    return choice


def solve(
    problem: Problem, budget: float, tolerance: float | None = None, start: Choice | None = None
) -> Solution:
    """Within `tolerance` of the best plan, and never worse than `start`. Raises Refused on `budget_baht`."""
    cheapest = problem.cheapest()
    if (need := problem.cost(cheapest)) > budget:
        raise Refused.field("budget_baht", TOO_SMALL(need=ceil(need)))
    if tolerance is None:
        tolerance = 0 if len(cheapest) <= EXACT_UP_TO else LARGE_TOLERANCE
    extras = problem.costs - picked(problem.costs, cheapest)[:, None]
    problem = Problem(problem.costs, np.where(extras <= budget - need, problem.benefits, -np.inf))
    if problem.cost(ideal := problem.benefits.argmax(axis=1)) <= budget:
        return Solution(ideal, problem.benefit(ideal))

    price, choice = _price_of_money(problem, budget)
    plans = [choice, _topped_up(problem, budget, choice), *([] if start is None else [start])]
    choice = max((each for each in plans if problem.cost(each) <= budget), key=problem.benefit)
    worth = problem.benefits - price * problem.costs
    best_worth, found = worth.max(axis=1), problem.benefit(choice)
    bound = max(found, price * budget + float(best_worth.sum()))
    if bound - found <= tolerance * abs(found):
        return Solution(choice, bound)

    rounding = 1e-9 * (abs(bound) + price * budget)
    hopeful = best_worth[:, None] - worth <= bound - found + rounding
    hopeful[np.arange(len(choice)), choice] = True
    better = _searched(problem, budget, hopeful, choice, tolerance)
    best = max(choice, better.choice, key=problem.benefit)
    return Solution(best, max(problem.benefit(best), min(bound, better.bound)))


def _price_of_money(problem: Problem, budget: float) -> tuple[float, Choice]:
    """The least benefit a baht at which the buildings' own best buys fit the budget, and those buys."""
    usable = np.isfinite(problem.benefits)
    unit = float(np.abs(problem.benefits[usable]).max()) / max(float(problem.costs[usable].max()), 1)
    low, high, fitting = -_LOG_PRICE_RANGE, _LOG_PRICE_RANGE, problem.cheapest()
    for _ in range(_PRICE_STEPS):
        middle = (low + high) / 2
        choice = (problem.benefits - unit * exp(middle) * problem.costs).argmax(axis=1)
        if problem.cost(choice) <= budget:
            high, fitting = middle, choice
        else:
            low = middle
    return unit * exp(high), fitting


def _topped_up(problem: Problem, budget: float, choice: Choice) -> Choice:
    """Spends what is left on the changes that give most for a baht."""
    choice, left = choice.copy(), budget - problem.cost(choice)
    extras = problem.costs - picked(problem.costs, choice)[:, None]
    gains = problem.benefits - picked(problem.benefits, choice)[:, None]
    rows, columns = np.nonzero((gains > 0) & (extras <= left))
    for at in np.argsort(-gains[rows, columns] / np.maximum(extras[rows, columns], 1e-9), kind="stable"):
        row, column = rows[at], columns[at]
        extra = problem.costs[row, column] - problem.costs[row, choice[row]]
        if extra <= left and problem.benefits[row, column] > problem.benefits[row, choice[row]]:
            choice[row], left = column, left - extra
    return choice


def _searched(
    problem: Problem, budget: float, hopeful: NDArray[np.bool_], start: Choice, tolerance: float
) -> Solution:
    """`milp` over the buildings that have more than one hopeful option. The others keep theirs."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    is_open = hopeful.sum(axis=1) > 1
    rows, columns = np.nonzero(hopeful & is_open[:, None])
    if not len(rows):
        return Solution(start, problem.benefit(start))
    costs, benefits, count = problem.costs[rows, columns], problem.benefits[rows, columns], len(rows)
    money = budget - float(picked(problem.costs, start)[~is_open].sum())
    settled = float(picked(problem.benefits, start)[~is_open].sum())
    baht, benefit = max(money, 1) / _SCALE, max(float(np.abs(benefits).max()), 1e-200) / _SCALE
    one_each = csr_array((np.ones(count), (np.unique(rows, return_inverse=True)[1], np.arange(count))))
    limits = [LinearConstraint(one_each, 1, 1), LinearConstraint(costs / baht, ub=money / baht)]
    options = {"presolve": False, "mip_rel_gap": tolerance, "time_limit": MOST_SECONDS}
    for attempt in range(1, _MOST_TRIES + 1):
        with _stdout_silenced():
            result = milp(
                -benefits / benefit,
                integrality=np.ones(count),
                bounds=Bounds(0, 1),
                constraints=limits,
                options=options,
            )
        if result.x is None:
            break
        taken, choice = result.x > 0.5, start.copy()
        choice[rows[taken]] = columns[taken]
        if problem.cost(choice) <= budget:
            is_proven = attempt < _MOST_TRIES
            return Solution(choice, settled - result.mip_dual_bound * benefit if is_proven else np.inf)
        # HiGHS lets a plan pass the budget by a millionth. Forbid that plan, and at last all that come close.
        limits.append(LinearConstraint(taken.astype(float), ub=taken.sum() - 1))
        if attempt == _MOST_TRIES - 1:
            limits.append(LinearConstraint(costs / baht, ub=money / baht * (1 - 1e-5)))
    return Solution(start, np.inf)


@contextmanager
def _stdout_silenced() -> Iterator[None]:
    """HiGHS prints from C whatever it is told, and a command's stdout must hold only its result."""
    with _stdout_lock, Path(os.devnull).open("wb") as nowhere:
        kept = os.dup(1)
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            if os.name == "posix":
                ctypes.CDLL(None).fflush(None)
            os.dup2(kept, 1)
            os.close(kept)
