"""What every source of shaking takes and gives. Arrays have a row for each site."""

import csv
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Vs30 in m/s, our own decision.
VS30 = {"A": 1500, "B": 1000, "C": 520, "D": 270, "E": 160, "F": 160}
PGA_STANDS_AT_S = 0.01


class Sites(NamedTuple):
    latitude: Array  # NaN where unknown
    longitude: Array
    vs30: Array
    in_basin: Array
    province: Array  # its code as a number, or 0


class Shaking(NamedTuple):
    """A column for each period asked for. `log_sa` is NaN at a site that the source does not reach."""

    log_sa: Array  # of the median, in g
    sigma: Array
    tau: Array  # the part of the scatter that all sites share


class Source(Protocol):
    def at(self, sites: Sites, periods_s: Array) -> Shaking: ...


class PeriodScale:
    """Reads values that are tabulated by period at other periods: against ln T, and held at the ends."""

    def __init__(self, tabulated_s: Array, wanted_s: Array, zero_at_s: float = PGA_STANDS_AT_S) -> None:
        known, wanted = (np.log(np.maximum(each, zero_at_s)) for each in (tabulated_s, wanted_s))
        place = np.interp(wanted, known, np.arange(len(known)))
        self._below = place.astype(int)
        self._above = np.minimum(self._below + 1, len(known) - 1)
        self._weight = place - self._below

    def read(self, table: Array) -> Array:
        """`table` has a row for each site, or is one list for them all."""
        start = 0 if table.ndim == 1 else np.arange(len(table))[:, None] * table.shape[1]
        below, above = table.take(start + self._below), table.take(start + self._above)
        return below + self._weight * (above - below)


def one_site(
    latitude: float | None, longitude: float | None, soil: str | None, in_basin: bool, province: str | None
) -> Sites:
    values = (
        np.nan if latitude is None else latitude,
        np.nan if longitude is None else longitude,
        vs30_of(soil, in_basin),
        in_basin,
        int(province or 0),
    )
    return Sites(*(np.array([each]) for each in values))


def vs30_of(soil: str | None, in_basin: bool) -> int:
    """Unknown soil is D, or E in the basin, as for the site's hazard."""
    return VS30[soil or ("E" if in_basin else "D")]


def read_columns(name: str) -> dict[str, Array]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return {key: np.array(values, float) for key, *values in zip(*csv.reader(file), strict=True)}
