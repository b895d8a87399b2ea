"""Fitted curves as their page and their CSV file show them."""

from collections.abc import Sequence
from typing import IO, Any

import numpy as np
from django.utils.translation import gettext

from codes.fragility.fit import Curve, Stripes, chance_of_reaching
from screening.core.plots import Axis, Plot, Series
from screening.files.spreadsheets import write_rows

FIGURES = ("median", "beta", "median_low", "median_high")


def why_no_curve(stripes: Stripes, state: int) -> str:
    reached = [each["im"] for each in stripes if any(each["counts"][state:])]
    spared = [each["im"] for each in stripes if any(each["counts"][:state])]
    if not reached:
        return gettext("No record reaches this state. Add stronger intensities.")
    if not spared:
        return gettext("Every record reaches this state. Add weaker intensities.")
    if len({each["im"] for each in stripes}) == 1:
        return gettext("One intensity cannot give a slope. Add others.")
    if min(reached) >= max(spared):
        return gettext(
            "The records that reach this state and those that do not have no overlap in intensity. "
            "Add intensities near the change."
        )
    return gettext("Damage does not rise with intensity in these counts.")


def curves_plot(stripes: Stripes, curves: Sequence[Curve]) -> Plot:
    series = []
    for curve in curves:
        state, band = curve["state"], curve["band"]
        shares = [sum(each["counts"][state:]) / sum(each["counts"]) for each in stripes]
        label, style = f"DS{state}", state - 1
        if band:
            outline = [*band["im"], *band["im"][::-1]], [*band["low"], *band["high"][::-1]]
            series.append(Series(*outline, kind="band", style=style))
            series.append(Series(*_smooth(curve, _reach(stripes)), label, style=style))
        series.append(
            Series([each["im"] for each in stripes], shares, "" if band else label, "points", style)
        )
    return Plot(
        gettext("Fragility curves"),
        Axis(gettext("Intensity, in the unit pasted"), 0, _reach(stripes)),
        Axis(gettext("Chance of reaching the state"), 0, 1),
        series,
    )


def write_curves(out: IO[bytes], curves: Sequence[Curve], stripes: Stripes, method: str) -> None:
    def row(curve: Curve) -> list[Any]:
        state, is_fitted = curve["state"], curve["identifiable"]
        reason = "" if is_fitted else why_no_curve(stripes, state)
        return [f"DS{state}", str(is_fitted).lower(), *(curve[name] for name in FIGURES), method, reason]

    write_rows(out, ["state", "identifiable", *FIGURES, "method", "reason"], map(row, curves))


def _reach(stripes: Stripes) -> float:
    return 1.25 * float(max(each["im"] for each in stripes))


def _smooth(curve: Curve, reach: float) -> tuple[list[float], list[float]]:
    """Across the whole plot, and closely where the curve rises."""
    across = sorted({*np.linspace(0, reach, 60).tolist(), *(im for im in curve["band"]["im"] if im < reach)})
    return across, [chance_of_reaching(curve, im) for im in across]
