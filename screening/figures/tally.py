"""Totals for each group of rows, in a few passes however many measures there are."""

import numpy as np

from screening.buildings.totals import Totals
from screening.figures.columns import HIGH, LOW, MARKS, MEDIUM, Array, Columns, equal, pack

MOST_BINS = 1 << 21


def is_counted(rows: Columns, counts_all: bool) -> Array:
    return np.ones(len(rows["marks"]), bool) if counts_all else (rows["marks"] & 1).view(bool)


def tally(rows: Columns, groups: Array, size: int, level: str, counts_all: bool) -> Columns:
    """Each field of Totals, for the groups numbered from 0 to `size`."""
    groups = groups.astype(np.intp, copy=False)
    flags = risk_flags(rows, level, counts_all)
    sums = dict(zip(flags, _bit_sums(groups, size, pack(*flags.values()), len(flags)), strict=True))
    sums |= zip(MARKS, _bit_sums(groups, size, rows["marks"], len(MARKS)), strict=True)
    sums["buildings"] = np.bincount(groups, minlength=size)
    sums["surveyed"] = sums["approved"] + sums["submitted"]
    sums["uncounted"] = np.zeros(size, np.int64) if counts_all else sums["buildings"] - sums["approved"]
    sums["unknown"] = sums["buildings"] - sum(sums[name] for name in ("high", "medium", "low", "uncounted"))
    high = np.flatnonzero(flags["high"])
    people = np.fmax(rows["occupants"].take(high), 0)
    sums["people_at_high_risk"] = np.bincount(groups.take(high), people, size).astype(np.int64)
    return sums


def risk_flags(rows: Columns, level: str, counts_all: bool) -> Columns:
    counted, high = is_counted(rows, counts_all), rows[level] == HIGH
    return {
        "high": counted & high,
        "medium": counted & (rows[level] == MEDIUM),
        "low": counted & (rows[level] == LOW),
        "uncounted_high": ~counted & high,
        "need_evaluation": counted & equal(rows, "detailed_evaluation", True),
        "high_without_occupants": counted & high & np.isnan(rows["occupants"]),
    }


def _bit_sums(groups: Array, size: int, bits: Array, width: int) -> list[Array]:
    """For each bit, how many rows of each group have it."""
    if size << width > MOST_BINS:
        return [np.bincount(groups[bits & (1 << bit) > 0], minlength=size) for bit in range(width)]
    bins = groups << width
    bins += bits
    patterns = np.bincount(bins, minlength=size << width).reshape(size, 1 << width)
    return list((patterns @ (np.arange(1 << width)[:, None] >> np.arange(width) & 1)).T)


def totals_at(sums: Columns, groups: Array) -> list[Totals]:
    values = zip(*(column[groups].tolist() for column in sums.values()), strict=True)
    return [Totals(**dict(zip(sums, each, strict=True))) for each in values]
