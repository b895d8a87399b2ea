"""Risk, one building in an earthquake, and the best use of a budget."""

from django.utils.translation import gettext as _

from codes.facts.damage import UNSAFE
from codes.risk import CAVEAT
from screening.analysis.scenarios.presenter import percent
from screening.analysis.tools.presenters.shown import Shown, Values, rounded
from screening.core.templatetags.components import baht, one_in, rough
from screening.core.templatetags.display import say


def _states() -> tuple[str, ...]:
    return _("Slight"), _("Moderate"), _("Extensive"), _("Complete")


def _risk(_inputs: Values, result: Values) -> Shown:
    shown = Shown(
        result["verdict"],
        _("No code's rule: our own estimate.") + f" {say(CAVEAT)}",
        lists=[
            (_("Why it needs a detailed evaluation"), result["reasons"]),
            (_("Notes"), result["notes"]),
            (_("Advice"), result["next_steps"]),
        ],
    )
    # The figures assume a building with no severe damage.
    if result["collapse_50y"] is None or result["damage"] in UNSAFE:
        return shown
    chances = dict.fromkeys(map(one_in, result["collapse_50y_range"]))
    chance = one_in(result["collapse_50y"]) + (f" ({' – '.join(chances)})" if len(chances) > 1 else "")
    shown.figures = [
        (_("Chance of collapse in 50 years"), chance),
        (_("Expected deaths in 50 years"), rough(result["deaths_50y"])),
        (_("Expected loss a year"), baht(result["loss_baht_year"], 1)),
        *(
            (
                _("Median shaking for damage: %(state)s") % {"state": state},
                _("%(median_g)s g at %(period_s)s s") % {key: rounded(value) for key, value in curve.items()},
            )
            for state, curve in zip(_states(), result["curves"], strict=True)
        ),
    ]
    return shown


def _scenario(_inputs: Values, result: Values) -> Shown:
    def day_and_night(harm: str) -> str:
        return f"{rough(result[f'{harm}_day'], 2)} / {rough(result[f'{harm}_night'], 2)}"

    return Shown(
        whose_rule=_("No code's rule: our own estimate.") + f" {say(CAVEAT)}",
        figures=[
            ("PGA (g)", result["pga_g"]),
            *(
                (_("Chance of this damage or worse: %(state)s") % {"state": state}, percent(chance))
                for state, chance in zip(_states(), result["reaching"], strict=True)
            ),
            (_("Chance of collapse"), percent(result["collapse"])),
            (_("Deaths, day / night"), day_and_night("deaths")),
            (_("Serious injuries, day / night"), day_and_night("injured")),
            (_("Expected loss"), baht(result["loss_baht"])),
        ],
    )


def _budget(_inputs: Values, result: Values) -> Shown:
    def worth(chosen: Values) -> str:
        return _("%(cost)s, for a benefit of %(benefit)s") % {
            "cost": baht(chosen["cost_baht"], 15),
            "benefit": rounded(chosen["benefit"]),
        }

    return Shown(
        _("The best choice found costs %(worth)s.") % {"worth": worth(result)},
        _("No code's rule: your own costs and benefits, with at most one work for each building."),
        [
            *((f"{each['reference']}: {each['name']}", worth(each)) for each in result["chosen"]),
            (_("No choice gives a benefit above"), result["benefit_bound"]),
        ],
    )


PRESENTERS = {"risk": _risk, "scenario": _scenario, "budget": _budget}
