"""A simulation's charts."""

from statistics import median
from typing import Any

from django.utils.translation import gettext as _

from codes.fragility.fit import chance_of_reaching
from codes.fragility.stripes import SEVERE_STATE, total_beta
from screening.core.plots import Axis, Plot, Rule, Series

Output = dict[str, Any]
# Blue, green, orange and red: the order of the colours is that of the damage.
STYLES = {1: 0, 2: 2, 3: 1, 4: 3}
_WIDENED_STYLE = 4
_POINTS = 60


def _intensity(output: Output) -> Axis:
    largest = max(stripe["im"] for stripe in output["stripes"])
    rules = (Rule(1, "DBE"), Rule(1.5, "MCE"))
    return Axis(_("Shaking, times the design earthquake"), 0, max(2, largest * 1.05), rules=rules)


def _percent(shares: list[float]) -> list[float]:
    return [100 * share for share in shares]


def state_series(output: Output, state: int, axis: Axis, label: str, style: int) -> list[Series]:
    """A damage state's fitted curve, if it has one, and the share of each stripe's records that reach it."""
    stripes, band = output["stripes"], output["curves"][state - 1]["band"]
    shares = _percent([sum(each["counts"][state:]) / sum(each["counts"]) for each in stripes])
    points = Series([each["im"] for each in stripes], shares, "" if band else label, "points", style)
    if not band:
        return [points]
    # Past the band's span the curve is within 0.03% of none or all.
    across = [0, *band["im"], max(axis.maximum or 0, band["im"][-1])]
    return [Series(across, _percent([0, *band["fitted"], band["fitted"][-1]]), label, style=style), points]


def fragility_plot(output: Output) -> Plot:
    series, axis = [], _intensity(output)
    for curve in output["curves"]:
        state, band = curve["state"], curve["band"]
        if band:
            edge = _percent([*band["low"], *reversed(band["high"])])
            series.append(
                Series([*band["im"], *reversed(band["im"])], edge, kind="band", style=STYLES[state])
            )
        series += state_series(output, state, axis, f"DS{state}", STYLES[state])
    severe = output["curves"][SEVERE_STATE - 1]
    if output.get("beta_model") and (beta := total_beta(output, severe)):
        across = [(axis.maximum or 0) * point / _POINTS for point in range(_POINTS + 1)]
        up = _percent([chance_of_reaching(severe | {"beta": beta}, im) for im in across])
        series.append(Series(across, up, _("DS3 with the model's uncertainty"), style=_WIDENED_STYLE))
    return Plot(_("Fragility curves"), axis, Axis(_("Chance of reaching the state (%)"), 0, 100), series)


def stripes_plot(output: Output) -> Plot:
    stripes = output["stripes"]
    levels = [stripe["im"] for stripe in stripes for _drift in stripe["drifts"]]
    drifts = _percent([drift for stripe in stripes for drift in stripe["drifts"]])
    medians = _percent([median(stripe["drifts"]) for stripe in stripes])
    series = [
        Series(levels, drifts, _("One record"), "points"),
        Series([stripe["im"] for stripe in stripes], medians, _("Median"), style=3),
    ]
    return Plot(_("Stripes"), _intensity(output), Axis(_("Largest storey drift (%)"), log=True), series)


def pushover_plots(output: Output) -> list[Plot]:
    plots = []
    for way, curve in output["pushover"].items():
        series = [Series(_percent(curve["roof_drift"]), curve["base_shear_kn"])]
        for mark in curve["states"]:
            at = [100 * mark["roof_drift"]], [mark["base_shear_kn"]]
            series.append(Series(*at, f"DS{mark['state']}", "points", STYLES[mark["state"]]))
        title = _("Pushover along %(way)s") % {"way": way.upper()}
        plots.append(Plot(title, Axis(_("Roof drift (%)"), 0), Axis(_("Base shear (kN)"), 0), series))
    return plots
