"""A run, ready for a page or a report."""

from itertools import pairwise
from math import ceil
from typing import Any

from django.utils.translation import gettext as _

from codes.fragility import wording
from codes.fragility.fit import OVERALL, STATES
from codes.fragility.stripes import SEVERE_STATE, is_reached, total_beta, unreached_bound
from screening.analysis.fragility import charts
from screening.analysis.fragility.current import is_stale
from screening.analysis.models import FragilityRun
from screening.buildings.models import Building
from screening.buildings.presenter import working_lines
from screening.core.templatetags.display import say

Output = dict[str, Any]


def percent(chance: float) -> str:
    """Twenty records cannot show that anything is impossible or certain."""
    if chance < 0.01:
        return "<1%"
    return ">99%" if chance > 0.99 else f"{chance:.0%}"


def _bound(output: Output) -> int:
    return ceil(100 * unreached_bound(output["stripes"]))


def severe_chance(output: Output, earthquake: str) -> str:
    if is_reached(SEVERE_STATE, output["stripes"]):
        return percent(output["chances"][earthquake]["severe"])
    return _("Not reached (<%(bound)s%%)") % {"bound": _bound(output)}


def not_reached(output: Output) -> str:
    """What stands in place of the chances of severe damage when no record caused any."""
    if is_reached(SEVERE_STATE, output["stripes"]):
        return ""
    strongest = max(output["stripes"], key=lambda stripe: stripe["im"])
    return _(
        "No curve: not reached. None of the %(records)s records caused severe damage at up to %(most)s times "
        "the design earthquake. That shows only that its chance is below %(bound)s%% "
        "(95%% confidence)."
    ) % {"records": sum(strongest["counts"]), "most": f"{strongest['im']:.3g}", "bound": _bound(output)}


def no_curve(output: Output, curve: dict[str, Any]) -> str:
    """What stands in place of the median of a state that has no fitted curve."""
    if is_reached(curve["state"], output["stripes"]):
        return _("The counts fix no curve")
    return _("Not reached (>%(most).2f)") % {"most": max(stripe["im"] for stripe in output["stripes"])}


def warnings_of(output: Output) -> list[Any]:
    """No chance is shown for a state that was not reached, so none is said to be estimated."""
    unfitted = [curve["state"] for curve in output["curves"] if not curve["identifiable"]]
    counted = [f"DS{state}" for state in unfitted if is_reached(state, output["stripes"])]
    stored = wording.COUNTED(states=[f"DS{state}" for state in unfitted])
    others = [each for each in output["warnings"] if each != stored]
    return [wording.COUNTED(states=counted), *others] if counted else others


def _ending_with(output: Output, earthquake: str) -> list[str]:
    """DS0 to DS4."""
    chances = enumerate(output["chances"][earthquake]["reaching"], 1)
    reached = [chance for state, chance in chances if is_reached(state, output["stripes"])]
    ending = [percent(this - worse) for this, worse in pairwise([1, *reached, 0])]
    unreached = [_("Not reached")] * (len(STATES) - len(ending))
    return (ending if reached else [f">{100 - _bound(output)}%"]) + unreached


def summary(run: FragilityRun, building: Building) -> dict[str, Any]:
    """What every reader sees."""
    output = run.simulation.output
    plain = (
        _("Little or no damage"),
        _("Light damage"),
        _("Moderate damage"),
        _("Severe damage"),
        _("Near collapse or collapse"),
    )
    dbe, mce = (_ending_with(output, earthquake) for earthquake in ("dbe", "mce"))
    return {
        "run": run,
        "stale": is_stale(run, building),
        "severe": {"dbe": percent(run.dbe_ds3), "mce": percent(run.mce_ds3)},
        "not_reached": not_reached(output),
        "states": list(zip(plain, STATES, dbe, mce, strict=True)),
        "warnings": say(warnings_of(output)),
        "curves_plot": charts.fragility_plot(output),
    }


def in_full(run: FragilityRun, building: Building) -> dict[str, Any]:
    output = run.simulation.output
    return summary(run, building) | {
        "output": output,
        "curves": [
            curve
            | {
                "label": label,
                "no_curve": no_curve(output, curve),
                "beta_total": total_beta(output, curve),
                "median_g": curve["median"] and curve["median"] * output["site"]["sa_g"],
            }
            for curve, label in zip(output["curves"], STATES[1:], strict=True)
        ],
        "stripes": [stripe | {"overall": OVERALL[stripe["overall"]]} for stripe in output["stripes"]],
        "stripes_plot": charts.stripes_plot(output),
        "pushovers": list(zip(charts.pushover_plots(output), output["pushover"].values(), strict=True)),
        "ways": {
            way: list(zip(model["storeys"], model["drift_limits"], strict=True))
            for way, model in output["model"].items()
        },
        "steps": working_lines(say(output["steps"])),
        "assumed": say(output["assumed"]),
    }
