"""Rows of counts, each with a stacked bar and with links to the lists behind its figures."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

from django.urls import reverse

from codes.risk import ORDER, TITLES
from screening.buildings.figures.selection import Figures
from screening.buildings.filters import BuildingFilter

Narrowing = Mapping[str, Any] | None  # None where no filter selects exactly these buildings


class Part(NamedTuple):
    kind: str
    number: int
    share: str
    url: str
    # Text, because a template would write a float the way the reader's locale does.
    start: str
    width: str

    @property
    def shown(self) -> str:
        """A template's number filters are slow over hundreds of cells."""
        return f"{self.number:,}"


@dataclass(frozen=True)
class Row:
    label: str
    detail: str
    total: int
    url: str
    parts: list[Part]


def share(part: int, whole: int) -> str:
    """A few are never rounded to none, nor most to all."""
    if not whole:
        return ""
    percent = round(100 * part / whole)
    return "<1%" if part and not percent else ">99%" if percent == 100 and part < whole else f"{percent}%"


def list_url(filters: BuildingFilter, *narrowings: Narrowing) -> str:
    changes: dict[str, Any] = {}
    for narrowing in narrowings:
        if narrowing is None:
            return ""
        changes |= narrowing
    return f"{reverse('buildings:list')}?{filters.query(**changes)}"


def bar_row(
    filters: BuildingFilter,
    label: str,
    narrowing: Narrowing,
    counts: Sequence[tuple[str, int, Narrowing]],
    detail: str = "",
) -> Row:
    total, before, parts = sum(count for _, count, _ in counts), 0, []
    for kind, count, within in counts:
        url = list_url(filters, narrowing, within) if count else ""
        start, width = (f"{100 * each / (total or 1):.2f}" for each in (before, count))
        parts.append(Part(kind, count, share(count, total), url, start, width))
        before += count
    return Row(label, detail, total, list_url(filters, narrowing) if total else "", parts)


@dataclass(frozen=True)
class Chart:
    title: str
    subject: str
    heads: list[tuple[str, str]]  # each part's kind and name
    rows: list[Row]
    more: bool = False  # whether another page follows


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
