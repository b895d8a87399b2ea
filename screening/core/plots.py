"""Charts, drawn on the server as SVG so that a page and a PDF show the same one. Use `{% plot chart %}`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

# Told apart in grey and by colour-blind readers, with the dashes.
COLOURS = ("#17558f", "#b45f06", "#1b7046", "#a3161d", "#6a3d9a", "#3f4c5a")
DASHES = ("", "7 3", "2 3", "9 3 2 3", "4 4", "1 2")
FAINT = "#9aa6b4"
WIDTH, LEFT, RIGHT, TOP, BOTTOM = 400, 56, 14, 16, 42


@dataclass(frozen=True)
class Series:
    """A band is the polygon through its points. One with no label stays out of the legend."""

    x: Sequence[float]
    y: Sequence[float]
    label: str = ""
    kind: Literal["line", "faint", "points", "band"] = "line"
    style: int = 0  # picks the colour and the dashes


@dataclass(frozen=True)
class Rule:
    """A labelled line across the plot."""

    value: float
    label: str


@dataclass(frozen=True)
class Axis:
    label: str
    minimum: float | None = None
    maximum: float | None = None
    log: bool = False
    rules: Sequence[Rule] = ()


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    height: int = 280


class Scale:
    """From an axis's values to a span of the picture."""

    def __init__(self, axis: Axis, values: list[float], start: float, end: float) -> None:
        self.log, self.start, self.end = axis.log, start, end
        values = [each for each in (*values, *(rule.value for rule in axis.rules)) if self.can_show(each)]
        low = min(values, default=1) if axis.minimum is None else axis.minimum
        high = max(values, default=1) if axis.maximum is None else axis.maximum
        if high <= low:
            high = low * 10 if axis.log else low + max(abs(low), 1)
        ticks = _decades(low, high) if axis.log else _round_steps(low, high)
        self.low = ticks[0] if axis.minimum is None else low
        self.high = ticks[-1] if axis.maximum is None else high
        self.ticks = [tick for tick in ticks if self.holds(tick)]

    def can_show(self, value: float) -> bool:
        return math.isfinite(value) and (value > 0 or not self.log)

    def holds(self, value: float) -> bool:
        return self.can_show(value) and -1e-9 <= self._share(value) <= 1 + 1e-9

    def __call__(self, value: float) -> str:
        # As text, which a template does not localise.
        return f"{self.start + self._share(value) * (self.end - self.start):.1f}"

    def _share(self, value: float) -> float:
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def lay_out(plot: Plot) -> dict[str, Any]:
    """What `common/plot.html` draws."""
    right, bottom = WIDTH - RIGHT, plot.height - BOTTOM
    x = Scale(plot.x, [value for each in plot.series for value in each.x], LEFT, right)
    y = Scale(plot.y, [value for each in plot.series for value in each.y], bottom, TOP)
    return {
        "plot": plot,
        "box": {"left": LEFT, "top": TOP, "right": right, "bottom": bottom},
        "size": {"width": right - LEFT, "height": bottom - TOP},
        "middle": {"x": (LEFT + right) // 2, "y": (TOP + bottom) // 2},
        "x_ticks": [(x(tick), _tick_text(tick)) for tick in x.ticks],
        "y_ticks": [(y(tick), _tick_text(tick)) for tick in y.ticks],
        "x_rules": [(x(rule.value), rule.label) for rule in plot.x.rules if x.holds(rule.value)],
        "y_rules": [(y(rule.value), rule.label) for rule in plot.y.rules if y.holds(rule.value)],
        "series": [_drawn(each, x, y) for each in plot.series],
    }


def _drawn(series: Series, x: Scale, y: Scale) -> dict[str, Any]:
    pairs = zip(series.x, series.y, strict=True)
    points = [(x(across), y(up)) for across, up in pairs if x.can_show(across) and y.can_show(up)]
    return {
        "kind": series.kind,
        "label": series.label,
        "colour": FAINT if series.kind == "faint" else COLOURS[series.style % len(COLOURS)],
        "dashes": DASHES[series.style % len(DASHES)],
        "points": points,
        "path": " ".join(map(",".join, points)),
    }


def _round_steps(low: float, high: float) -> list[float]:
    rough = (high - low) / 6
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= rough)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [count * step for count in range(first, max(last, first + 1) + 1)]


def _decades(low: float, high: float) -> list[float]:
    first = math.floor(math.log10(low) + 1e-9)
    last = max(math.ceil(math.log10(high) - 1e-9), first + 1)
    stride = math.ceil((last - first) / 7)
    return [10.0**power for power in range(first, last + stride, stride)]


def _tick_text(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e6 else f"{value:g}"
