"""The fault-zone, landslide and base-shear checks."""

from django.utils.translation import gettext as _

from codes.ground.findings import round_up
from codes.working import PROVENANCE
from screening.analysis.tools.presenters.shaking import storey_plot
from screening.analysis.tools.presenters.shown import Shown, Values, rounded
from screening.analysis.tools.presenters.wall import wall_drawing
from screening.core.language import current_language
from screening.core.plots import Axis, Plot, Rule, Series


def _measures(measures: list[Values]) -> list[str]:
    return [
        f"{each['text']} ({each['source']}; {PROVENANCE[each['provenance']].text(current_language())})"
        for each in measures
    ]


def _recurrence(result: Values) -> Plot:
    curve, magnitude = result["curve"], result["design_magnitude"]
    years = _("once in %(years)s years") % {"years": rounded(1 / curve["design_rate"])}
    return Plot(
        _("Magnitude-frequency curve"),
        Axis(_("Magnitude")),
        Axis(
            _("Earthquakes a year, this large or more"), log=True, rules=[Rule(curve["design_rate"], years)]
        ),
        [
            Series(curve["magnitude"], curve["annual_rate"]),
            Series([magnitude], [curve["design_rate"]], _("Design magnitude"), "points", 3),
        ],
    )


def _least(metres: float | None) -> str | None:
    """Rounded up, so that the figure shown meets the limit."""
    return f"{round_up(metres):g}" if metres else None


def _fault_zone(_inputs: Values, result: Values) -> Shown:
    figures = [
        (_("Design displacement (m)"), result["design_displacement_m"]),
        (_("Most storeys allowed"), result.get("max_storeys")),
        (_("Least gap to a neighbour (m)"), _least(result.get("min_gap_m"))),
        (_("Granular fill under the mat (m)"), _least(result.get("fill_m"))),
        (_("A sliding layer is needed"), result.get("sliding_layer")),
    ]
    shown = Shown(
        figures=[(label, value) for label, value in figures if value is not None],
        lists=[
            (_("General measures"), _measures(result.get("general_measures", []))),
            (_("Special measures"), _measures(result.get("special_measures", []))),
        ],
        plots=[_recurrence(result)] if result["curve"] else [],
    )
    if "trench_required" in result:
        shown.figures.append((_("A trench search is needed"), result["trench_required"]))
    return shown


def _landslide(_inputs: Values, result: Values) -> Shown:
    return Shown(drawings=[("analysis/tools/wall.html", wall_drawing(result["diagram"], result["checks"]))])


def _base_shear(_inputs: Values, result: Values) -> Shown:
    levels, forces = result["storey_levels_m"], result["storey_forces_kn"]
    arrows = [Series([0, force], [level, level]) for force, level in zip(forces, levels, strict=True)]
    shown = Shown(
        figures=[
            (_("Base shear (kN)"), result["base_shear_kn"]),
            (_("Weight (kN)"), result["weight_kn"]),
            (_("Period (s)"), result["period_s"]),
        ],
        plots=[
            Plot(
                _("Storey forces"),
                Axis(_("Force (kN)"), 0),
                Axis(_("Height (m)"), 0),
                [*arrows, Series(forces, levels, kind="points")],
            ),
            storey_plot(_("Storey shears"), _("Shear (kN)"), result["storey_shears_kn"]),
        ],
    )
    if result["top_force_kn"]:
        shown.figures.append((_("Extra force at the top (kN)"), result["top_force_kn"]))
    return shown


PRESENTERS = {"fault-zone": _fault_zone, "landslide": _landslide, "base-shear": _base_shear}
