"""A seeded suite of synthetic records whose geometric mean spectrum is the site's.

Each record is shaped noise, matched to a spectrum of its own that strays from the site's as real ones do.
Matching every record to the site's spectrum itself would make the fragility curves far too steep.
"""

import math
from functools import lru_cache

import numpy as np

from codes.dynamics.records import Record
from codes.dynamics.spectra import response_spectrum
from codes.fragility.constants import VALUES
from codes.fragility.target import Target
from codes.thailand.hazard import Site

RECORDS = 20
SEED = 1

_PERIODS_S = np.geomspace(0.04, 8, 48)
_STEP_S, _BASIN_STEP_S = 0.01, 0.02
_MATCHING_PASSES = 4
_LOWEST_HZ, _HIGHEST_HZ = 0.08, 22.0
# Sites whose SD1 / SDS agree within this ratio share a suite. Scaling still uses each site's own spectrum.
_SHAPE_STEP = 1.1
# The envelope x^2 exp(-x), cut at x = 10, holds the middle 90% of its energy within 3.6 of x.
_ENVELOPE_END, _ENVELOPE_STRONG = 10.0, 3.6


def synthetic_suite(site: Site, seed: int = SEED) -> list[Record]:
    """At the site's design earthquake."""
    target = Target.of(site)
    shape = shape_of(target)
    scale = target.sds / shape.sds
    return [Record(each.name, each.dt_s, scale * each.acceleration_g) for each in suite_for(shape, seed)]


def shape_of(target: Target) -> Target:
    """The target that stands for all those of like shape."""
    if target.basin_zone is not None:
        return target
    return Target(1.0, _SHAPE_STEP ** round(math.log(target.sd1 / target.sds, _SHAPE_STEP)))


@lru_cache(maxsize=32)
def suite_for(shape: Target, seed: int = SEED) -> tuple[Record, ...]:
    """Shared between calls: do not change the records."""
    # NumPy promises that this generator's stream never changes, so stored results stay reproducible.
    random = np.random.RandomState(seed)
    in_basin = shape.basin_zone is not None
    dt = _BASIN_STEP_S if in_basin else _STEP_S
    scatter = VALUES["duration_sigma"] * _standardised(random.standard_normal(RECORDS))
    durations = VALUES["basin_duration_s" if in_basin else "duration_s"] * np.exp(scatter)
    spectra = shape.sa_g(_PERIODS_S) * np.exp(_departures(random))
    return tuple(
        Record(f"Synthetic {number}", dt, _matched(random, dt, duration, spectrum))
        for number, (duration, spectrum) in enumerate(zip(durations, spectra, strict=True), start=1)
    )


def _departures(random: np.random.RandomState) -> np.ndarray:
    """ln(record's Sa / site's Sa) by record and period. Near periods stray together."""
    log_periods = np.log(_PERIODS_S)
    apart = np.abs(log_periods[:, None] - log_periods)
    correlation = 1 - np.sin(np.minimum(VALUES["record_correlation"] * apart, np.pi / 2))
    draws = random.standard_normal((RECORDS, len(_PERIODS_S))) @ np.linalg.cholesky(correlation).T
    return VALUES["record_sigma"] * _standardised(draws)


def _standardised(draws: np.ndarray) -> np.ndarray:
    """So few draws would otherwise miss the mean and the scatter."""
    return np.asarray((draws - draws.mean(axis=0)) / draws.std(axis=0, ddof=1))


def _matched(random: np.random.RandomState, dt: float, duration_s: float, spectrum: np.ndarray) -> np.ndarray:
    points = round(duration_s * _ENVELOPE_END / _ENVELOPE_STRONG / dt)
    x = np.linspace(0, _ENVELOPE_END, points)
    envelope = x**2 * np.exp(-x) * np.minimum(_ENVELOPE_END - x, 1)
    size = 1 << points.bit_length()
    hertz = np.maximum(np.fft.rfftfreq(size, dt), 1e-6)

    def by_frequency(by_period: np.ndarray) -> np.ndarray:
        return np.exp(np.interp(-np.log(hertz), np.log(_PERIODS_S), np.log(by_period)))

    band = 1 / np.sqrt((1 + (_LOWEST_HZ / hertz) ** 8) * (1 + (hertz / _HIGHEST_HZ) ** 8))
    noise = np.fft.rfft(random.standard_normal(size)) * band * by_frequency(spectrum * np.sqrt(_PERIODS_S))

    def motion() -> np.ndarray:
        values = envelope * np.fft.irfft(noise, size)[:points]
        return np.asarray(values - envelope * values.sum() / envelope.sum())  # the ground ends at rest

    for _ in range(_MATCHING_PASSES):
        noise *= by_frequency(spectrum / response_spectrum(Record("", dt, motion()), _PERIODS_S))
    return motion()
