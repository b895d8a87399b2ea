"""A run, ready for a page or a report."""

from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from codes.fragility.fit import OVERALL, STATES
from codes.fragility.stripes import total_beta
from screening.buildings.models import Building
from screening.buildings.presenter import working_lines
from screening.common.templatetags.display import say
from screening.fragility import charts
from screening.fragility.current import is_stale
from screening.fragility.models import Run


def percent(chance: float) -> str:
    """Twenty records cannot show that anything is impossible or certain."""
    if chance < 0.01:
        return "<1%"
    return ">99%" if chance > 0.99 else f"{chance:.0%}"


def summary(run: Run, building: Building) -> dict[str, Any]:
    """What every reader sees."""
    output = run.simulation.output
    plain = (
        _("Little or no damage"),
        _("Light damage"),
        _("Moderate damage"),
        _("Severe damage"),
        _("Near collapse or collapse"),
    )
    dbe, mce = (
        [percent(reached - beyond) for reached, beyond in pairwise([1, *run.chances(earthquake), 0])]
        for earthquake in ("dbe", "mce")
    )
    return {
        "run": run,
        "stale": is_stale(run, building),
        "severe": {"dbe": percent(run.dbe_ds3), "mce": percent(run.mce_ds3)},
        "states": list(zip(plain, STATES, dbe, mce, strict=True)),
        "warnings": say(output["warnings"]),
        "curves_plot": charts.fragility_plot(output),
    }


def in_full(run: Run, building: Building) -> dict[str, Any]:
    output = run.simulation.output
    return summary(run, building) | {
        "output": output,
        "curves": [
            curve
            | {
                "label": label,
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
