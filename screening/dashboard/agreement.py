"""How often two methods give a building the same level."""

from collections import Counter
from itertools import combinations
from typing import NamedTuple

from codes.risk import ORDER, TITLES
from screening.dashboard.charts import share
from screening.figures.selection import Figures


class Pair(NamedTuple):
    both: int  # buildings that both methods score
    same: int
    opposite: int  # high by one and low by the other

    @property
    def share(self) -> str:
        return share(self.same, self.both)

    @property
    def shade(self) -> int:
        return 4 * self.same // self.both


class Agreement(NamedTuple):
    levels: dict[str, Counter[str]]  # by method; "" is unscored
    pairs: dict[tuple[str, str], Pair]


def agreement_of(figures: Figures) -> Agreement:
    levels: dict[str, Counter[str]] = {}
    pairs = {}
    patterns = figures.counts(*(f"level_{name}" for name in TITLES))
    for (one_at, first), (other_at, second) in combinations(enumerate(TITLES), 2):
        table: Counter[tuple[str, str]] = Counter()
        for pattern, count in patterns.items():
            table[pattern[one_at], pattern[other_at]] += count
        pairs[first, second] = pairs[second, first] = Pair(
            both=sum(table[one, other] for one in ORDER for other in ORDER),
            same=sum(table[level, level] for level in ORDER),
            opposite=table["high", "low"] + table["low", "high"],
        )
        levels[first], levels[second] = Counter(), Counter()
        for (one, other), count in table.items():
            levels[first][one] += count
            levels[second][other] += count
    return Agreement(levels, pairs)
