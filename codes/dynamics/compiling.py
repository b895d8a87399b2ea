"""Compile numerical loops. Importing this module loads numba, which is slow: import it late."""

from collections.abc import Callable
from typing import Any

from numba import njit


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Machine code that releases the GIL, so plain threads share the cores.

    numba's own parallel loops are avoided: their thread pools break under fork or concurrent callers.
    """
    loop: Callable[..., Any]
    try:
        loop = njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:
        # Neither the package's folder, the user's cache nor NUMBA_CACHE_DIR is writable.
        loop = njit(nogil=True, error_model="numpy")(function)
    return loop
