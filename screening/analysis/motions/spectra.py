"""A suite's response spectra beside a site's design spectrum."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.core.cache import cache
from django.utils.translation import gettext

from codes.dynamics.spectra import response_spectrum
from screening.analysis.models import MotionSuite
from screening.core.plots import Axis, Plot, Rule, Series

TABLE_PERIODS = (0.1, 0.2, 0.5, 1.0, 2.0, 4.0)
PERIODS = tuple(sorted({*TABLE_PERIODS, *np.geomspace(0.02, 6, 70).round(3).tolist()}))
KEPT_SECONDS = 24 * 3600
# Keeps the logarithm of a motionless record finite.
LEAST_G = 1e-12


class Summary(NamedTuple):
    name: str
    points: int
    dt_s: float
    duration_s: float
    pga: float
    sa: list[float]  # in g, at each of PERIODS


class Comparison(NamedTuple):
    records: list[tuple[Summary, float]]  # each with its scale
    plot: Plot
    table: list[tuple[float, float, float | None, float | None]]  # period, mean, design, their ratio


def summaries(suite: MotionSuite) -> list[Summary]:
    key = f"motions:{suite.uid}:{hash(PERIODS)}"
    if (found := cache.get(key)) is None:
        cache.set(key, found := _summaries(suite), KEPT_SECONDS)
    return list(found)


def compare(records: list[Summary], design: Sequence[float] | None, period: float | None) -> Comparison:
    """With a period, each record is scaled to meet the design spectrum there."""
    scales = [_at(period, design) / _at(period, each.sa) if design and period else 1.0 for each in records]
    spectra = np.maximum([each.sa for each in records], LEAST_G) * np.array(scales)[:, None]
    mean = np.exp(np.log(spectra).mean(axis=0)).tolist()
    series = [
        Series(PERIODS, each, "" if number else gettext("Each record"), "faint")
        for number, each in enumerate(spectra.tolist())
    ]
    series.append(Series(PERIODS, mean, gettext("Geometric mean")))
    if design:
        series.append(Series(PERIODS, design, gettext("Design spectrum"), style=3))
    rules = [Rule(period, f"{period:g}")] if design and period else []
    plot = Plot(
        gettext("Response spectra at 5 percent damping"),
        Axis(gettext("Period (s)"), PERIODS[0], PERIODS[-1], log=True, rules=rules),
        Axis(gettext("Sa (g)"), log=True),
        series,
        height=320,
    )
    table = [
        (PERIODS[at], mean[at], design[at] if design else None, mean[at] / design[at] if design else None)
        for at in map(PERIODS.index, TABLE_PERIODS)
    ]
    return Comparison(list(zip(records, scales, strict=True)), plot, table)


def _at(period: float, sa: Sequence[float]) -> float:
    return float(np.exp(np.interp(np.log(period), np.log(PERIODS), np.log(np.maximum(sa, LEAST_G)))))


def _summaries(suite: MotionSuite) -> list[Summary]:
    return [
        Summary(
            each.name,
            len(each.acceleration_g),
            each.dt_s,
            each.duration_s,
            each.pga_g,
            response_spectrum(each, PERIODS).tolist(),
        )
        for each in suite.records()
    ]
