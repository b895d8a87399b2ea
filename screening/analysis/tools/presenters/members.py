"""Column sections and bridge piers, in the drawings of the bridges' own pages."""

from django.utils.translation import gettext as _

from codes.bridges.section_inputs import SECTION, build_section
from codes.facts import read_inputs
from screening.analysis.tools.presenters.shown import Shown, Values, rounded
from screening.bridges import charts
from screening.bridges.charts import drawing
from screening.core.plots import Axis, Plot, Series

LOADS_PER_CURVE = 40


def _drawn(inputs: Values) -> list[tuple[str, Values]]:
    return [("analysis/tools/section.html", {"drawing": drawing(inputs["section"])})]


def _interaction(inputs: Values, moment: float | None) -> Plot:
    section = build_section(read_inputs({"section": inputs["section"]}, (SECTION,))["section"])
    span = section.cap_kn - section.tension_kn
    loads = [section.tension_kn + span * step / LOADS_PER_CURVE for step in range(1, LOADS_PER_CURVE + 1)]
    moments = [
        section.capacity(load, inputs.get("angle_deg", 0), factored=False).moment_knm for load in loads
    ]
    curve = [0, *moments, 0], [section.tension_kn, *loads, section.cap_kn]
    series = [
        Series([each / 1000 for each in curve[0]], [each / 1000 for each in curve[1]], _("Nominal strength")),
        Series([(moment or 0) / 1000], [inputs["axial_kn"] / 1000], _("At this axial load"), "points", 3),
    ]
    return Plot(_("P-M diagram"), Axis(_("Moment (1,000 kN·m)"), 0), Axis(_("Axial load (1,000 kN)")), series)


def _section(inputs: Values, result: Values) -> Shown:
    moment = result["mn_knm"]
    sentence = _("The section cannot carry this axial load.")
    if moment:
        sentence = _("At this axial load the nominal bending strength is %(moment)s kN·m.") % {
            "moment": rounded(moment)
        }
    return Shown(
        sentence,
        _("The bridge check's rules, after AASHTO LRFD. Each step says where its figure was read."),
        [(_("Largest axial load allowed (kN)"), result["cap_kn"]), (_("Strength factor phi"), result["phi"])],
        drawings=_drawn(inputs),
        plots=[_interaction(inputs, moment)],
    )


def _pier(inputs: Values, result: Values) -> Shown:
    ratios = (
        (_("Demand over capacity: flexure"), result["dcr_flexure"]),
        (_("Demand over capacity: shear"), result["dcr_shear"]),
        (_("Demand over capacity: axial load"), result["dcr_axial"]),
    )
    return Shown(
        result["verdict"],
        _("The bridge check's rules, after AASHTO LRFD. Each step says where its figure was read."),
        list(ratios),
        [(_("Warnings"), [text for text in (result["brittle_warning"], result["scope"]) if text])],
        _drawn(inputs),
        [charts.spectrum(inputs), charts.interaction(inputs), charts.contour(inputs)],
    )


PRESENTERS = {"section": _section, "pier-dcr": _pier}
