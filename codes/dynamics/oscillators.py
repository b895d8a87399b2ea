"""The compiled loop behind response spectra."""

import numpy as np

from codes.dynamics.compiling import compiled


@compiled
def shake(ground: np.ndarray, substeps: int, terms: np.ndarray, state: np.ndarray) -> None:
    """Advance linear oscillators, a column each. The rows of `state`: displacement, velocity, peak."""
    for sample in range(len(ground) - 1):
        rise = (ground[sample + 1] - ground[sample]) / substeps
        for substep in range(substeps):
            start = ground[sample] + rise * substep
            end = start + rise
            for i in range(state.shape[1]):
                u, v = state[0, i], state[1, i]
                moved = terms[0, i] * u + terms[1, i] * v + (terms[2, i] * start + terms[3, i] * end)
                state[0, i] = moved
                state[1, i] = terms[4, i] * u + terms[5, i] * v + (terms[6, i] * start + terms[7, i] * end)
                state[2, i] = max(state[2, i], abs(moved))
