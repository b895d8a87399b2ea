"""Scale records to the site's spectrum near a building's first period."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from codes.dynamics.records import Record
from codes.dynamics.spectra import response_spectrum
from codes.errors import Refused
from codes.fragility import wording
from codes.fragility.constants import VALUES
from codes.fragility.synthetic import shape_of, suite_for
from codes.fragility.target import Target

_PERIODS_S = np.geomspace(0.01, 20, 133)
_PERIODS_AVERAGED = 15
_LEAST_SA_G = 1e-15


class Suite:
    """Records with their spectra, which are computed once for any number of buildings."""

    def __init__(self, records: Sequence[Record], synthetic: bool = False) -> None:
        if not records:
            raise Refused.field("records", wording.NO_RECORDS())
        self.records, self.synthetic = tuple(records), synthetic
        spectra = np.array([response_spectrum(record, _PERIODS_S) for record in records])
        if still := np.flatnonzero(spectra.min(axis=1) < _LEAST_SA_G).tolist():
            raise Refused({"records": [wording.STILL_RECORD(number=index + 1) for index in still]})
        self._log_spectra = np.log(spectra)

    def scales(self, target: Target, period_s: float) -> np.ndarray:
        """What brings each record to DBE. The band reaches past the period, which damage lengthens."""
        ends = (period_s * VALUES["scale_from_period"], period_s * VALUES["scale_to_period"])
        band = np.geomspace(*ends, _PERIODS_AVERAGED)
        own = np.array([np.interp(np.log(band), np.log(_PERIODS_S), each) for each in self._log_spectra])
        return np.asarray(np.exp((np.log(target.sa_g(band)) - own).mean(axis=1)))


def default_suite(target: Target) -> Suite:
    return _synthetic(shape_of(target))


@lru_cache(maxsize=32)
def _synthetic(shape: Target) -> Suite:
    return Suite(suite_for(shape), synthetic=True)
