"""What a presenter adds to the parts that every result has."""

from dataclasses import dataclass, field
from typing import Any

from screening.buildings.presenter import figure
from screening.core.plots import Plot

Values = dict[str, Any]


@dataclass
class Shown:
    sentence: str = ""
    whose_rule: str = ""
    figures: list[tuple[str, Any]] = field(default_factory=list)
    # A heading and its sentences.
    lists: list[tuple[str, list[str]]] = field(default_factory=list)
    # Templates, each with its context.
    drawings: list[tuple[str, Values]] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    # A heading and its steps, after the result's own.
    workings: list[tuple[str, list[Values]]] = field(default_factory=list)


def rounded(value: float) -> str:
    """To three significant figures, but whole numbers in full."""
    return figure(round(value) if abs(value) >= 100 else float(f"{value:.3g}"))
