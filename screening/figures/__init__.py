"""Totals, grids and rankings of many buildings, from columns that each process keeps in memory."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from screening.figures.grid import Cell
    from screening.figures.selection import Figures

__all__ = ["Cell", "Figures"]


def __getattr__(name: str) -> Any:
    # Django imports an app's package before any model may be.
    if name in __all__:
        return getattr(import_module("screening.figures.selection"), name)
    raise AttributeError(name)
