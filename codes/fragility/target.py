"""The spectrum that records are scaled to: the site's, at the design earthquake, for dynamic analysis."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from codes.thailand.hazard import Site
from codes.thailand.spectrum import acceleration
from codes.thailand.tables import read_table

# The static spectrum is level down to period 0. Real motion falls to this share of the plateau.
_PGA_SHARE = 0.4
_PLATEAU_FROM = 0.2


class Target(NamedTuple):
    sds: float
    sd1: float
    basin_zone: int | None = None

    @classmethod
    def of(cls, site: Site) -> "Target":
        return cls(site["sds"], site["sd1"], site["basin_zone"])

    def sa_g(self, periods_s: ArrayLike) -> np.ndarray:
        periods = np.atleast_1d(np.asarray(periods_s, dtype=float))
        if self.basin_zone is not None:
            known, sa = _basin_spectrum(self.basin_zone)
            held = np.exp(np.interp(np.log(np.maximum(periods, known[0])), np.log(known), np.log(sa)))
            return np.asarray(held * known[-1] / np.maximum(periods, known[-1]))
        plateau_from = _PLATEAU_FROM * min(self.sd1 / self.sds, 1)
        static = [acceleration(period, self.sds, self.sd1) for period in periods.tolist()]
        return np.asarray(static * np.interp(periods, [0, plateau_from], [_PGA_SHARE, 1]))


@cache
def _basin_spectrum(zone: int) -> np.ndarray:
    rows = [
        (float(row["period_s"]), float(row["sa_g"]))
        for row in read_table("bangkok_basin_spectra.csv")
        if (row["method"], row["damping_percent"], row["basin_zone"]) == ("dynamic", "5", str(zone))
    ]
    return np.array(sorted(rows)).T
