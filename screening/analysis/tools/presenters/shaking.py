"""Spectra, storey drifts, fragility and screening."""

from django.utils.translation import gettext as _

from codes.calculators import CALCULATORS
from codes.editions import BUILT_IN
from codes.facts import FACTS
from codes.methods import METHODS
from codes.thailand.spectrum import acceleration, basin_acceleration
from screening.analysis.fragility.charts import fragility_plot, pushover_plots
from screening.analysis.fragility.presenter import not_reached, percent
from screening.analysis.motions.fitting import curves_plot, why_no_curve
from screening.analysis.tools.presenters.shown import Shown, Values, rounded
from screening.core.language import current_language
from screening.core.plots import Axis, Plot, Series

RECORD_PERIODS = [0.02 * 1.08**step for step in range(70)]  # to about 4 s


def spectrum_plot(title: str, series: list[Series]) -> Plot:
    return Plot(title, Axis(_("Period (s)"), 0), Axis(_("Spectral acceleration (g)"), 0), series)


def design_curve(site: Values, longest: float) -> Series:
    periods, zone = [longest * step / 300 for step in range(301)], site["basin_zone"]
    sa = [
        acceleration(period, site["sds"], site["sd1"]) if zone is None else basin_acceleration(period, zone)
        for period in periods
    ]
    return Series(periods, sa, _("Design spectrum"))


def _ordinates(result: Values) -> list[tuple[str, float]]:
    pairs = zip(result["periods_s"], result["sa"], strict=True)
    return [(_("Sa at %(period)s s (g)") % {"period": rounded(period)}, sa) for period, sa in pairs]


def _spectrum(_inputs: Values, result: Values) -> Shown:
    asked = Series(result["periods_s"], result["sa"], kind="points", style=1)
    return Shown(
        _("The design acceleration is %(sds)s g for a short period and %(sd1)s g at one second.")
        % {key: rounded(result[key]) for key in ("sds", "sd1")},
        _("Thailand's standard DPT 1301/1302-61. Each step says where its figure was read."),
        _ordinates(result),
        plots=[spectrum_plot(_("Design spectrum"), [design_curve(result, max([2, *asked.x])), asked])],
    )


def _record(inputs: Values, result: Values) -> Shown:
    curve = CALCULATORS["record"].function({**inputs, "periods_s": RECORD_PERIODS}, BUILT_IN)
    series = [Series(RECORD_PERIODS, curve["sa"]), Series(result["periods_s"], result["sa"], kind="points")]
    return Shown(
        _("The record's peak ground acceleration is %(pga)s g.") % {"pga": rounded(result["pga"])},
        _("No code's rule: the response of an elastic oscillator with 5 percent damping."),
        [
            (_("Points in the record"), result["points"]),
            (_("Time step (s)"), result["dt_s"]),
            *_ordinates(result),
        ],
        plots=[spectrum_plot(_("Response spectrum"), series)],
    )


def _ground_motion(inputs: Values, result: Values) -> Shown:
    periods = inputs["periods_s"]
    ordinates = _ordinates({"periods_s": periods, "sa": result["sa"]})
    return Shown(
        _("The strongest median shaking at these periods is %(sa)s g.") % {"sa": rounded(max(result["sa"]))},
        _("No code's rule: Boore and others (2014). σ is the scatter of the natural logarithm."),
        [
            (label, f"{rounded(sa)} (σ {rounded(sigma)})")
            for (label, sa), sigma in zip(ordinates, result["sigma"], strict=True)
        ],
        plots=[spectrum_plot(_("Response spectrum"), [Series(periods, result["sa"], kind="points")])],
    )


def _storey_response(_inputs: Values, result: Values) -> Shown:
    drifts = [100 * drift for drift in result.get("peak_drift", ())]
    shown = Shown(
        _("The model collapses under this record."),
        _("No code's rule: our own storey model, stepped through the record."),
        [(_("Natural periods (s)"), result["periods_s"])],
    )
    if result["collapsed"]:
        return shown
    shown.sentence = _("The largest drift is %(drift)s%% of the storey's height, in storey %(storey)s.") % {
        "drift": rounded(max(drifts)),
        "storey": drifts.index(max(drifts)) + 1,
    }
    shown.figures += [
        (_("Drift of storey %(storey)s (%%)") % {"storey": number}, drift)
        for number, drift in enumerate(drifts, start=1)
    ]
    shown.plots = [storey_plot(_("Peak storey drifts"), _("Drift (%)"), drifts)]
    return shown


def storey_plot(title: str, label: str, values: list[float]) -> Plot:
    """A value that holds over each storey's height, from the ground up."""
    floors = [floor for storey in range(len(values)) for floor in (storey, storey + 1)]
    stairs = Series([value for value in values for _end in range(2)], floors)
    return Plot(title, Axis(label, 0), Axis(_("Floor"), 0), [stairs])


def _curve_figures(stripes: list[Values], curves: list[Values]) -> list[tuple[str, str]]:
    return [
        (
            f"DS{curve['state']}",
            _("median %(median)s, beta %(beta)s") % {key: rounded(curve[key]) for key in ("median", "beta")}
            if curve["identifiable"]
            else why_no_curve(stripes, curve["state"]),
        )
        for curve in curves
    ]


def _fragility_fit(inputs: Values, result: Values) -> Shown:
    curves = result["curves"]
    return Shown(
        _("Damage states with a fitted curve: %(fitted)s of %(all)s.")
        % {"fitted": sum(curve["identifiable"] for curve in curves), "all": len(curves)},
        _("No code's rule: lognormal curves, fitted by maximum likelihood."),
        [*_curve_figures(inputs["stripes"], curves)],
        plots=[curves_plot(inputs["stripes"], curves)],
    )


def _fragility(_inputs: Values, result: Values) -> Shown:
    sentence = _(
        "The chance of severe damage is %(dbe)s in the design earthquake and %(mce)s in the maximum one."
    ) % {level: percent(result["chances"][level]["severe"]) for level in ("dbe", "mce")}
    return Shown(
        not_reached(result) or sentence,
        _("No code's rule: our own storey model, stepped through synthetic records."),
        [(_("Period (s)"), result["period_s"]), *_curve_figures(result["stripes"], result["curves"])],
        [(_("Limits"), [result["suite"]["label"]])],
        plots=[fragility_plot(result), *pushover_plots(result)],
    )


def _frame(_inputs: Values, result: Values) -> Shown:
    shown = Shown(
        figures=[(_("Natural periods (s)"), [mode["period_s"] for mode in result["modes"]])],
        plots=pushover_plots(result),
    )
    if "curves" in result:
        shown.figures += _curve_figures(result["stripes"], result["curves"])
        shown.plots.insert(0, fragility_plot(result))
    return shown


def _screen(_inputs: Values, result: Values) -> Shown:
    risk, site, language = result["risk"], result["site"], current_language()
    shown = Shown(
        risk["verdict"],
        _("Each method is its authors' rule. How they combine into one level is our own decision."),
        lists=[(_("Why it needs a detailed evaluation"), risk["reasons"]), (_("Advice"), risk["next_steps"])],
        workings=[(_("Overall risk"), risk["steps"])],
    )
    if site:
        shown.workings.append((_("The site"), site["steps"]))
        if site["soil"] != "F":
            shown.plots = [spectrum_plot(_("Design spectrum"), [design_curve(site, 3)])]
    for name, scored in result["methods"].items():
        method = METHODS[name]
        title = method.title.text(language)
        if scored["status"] == "scored":
            provisional = " (" + _("Provisional") + ")" if scored.get("provisional") else ""
            shown.figures.append((title, f"{method.shown(scored['score'])}{provisional}"))
            shown.workings.append((title, scored["steps"]))
            notes = [*scored["notes"], *scored.get("warnings", ())]
            shown.lists.append((title, [*notes, *(each["text"] for each in scored["assumed"])]))
        elif missing := [
            FACTS[key].label.text(language) for key in scored.get("missing", ()) if key in FACTS
        ]:
            shown.figures.append(
                (title, _("Not scored. It needs: %(facts)s") % {"facts": "; ".join(missing)})
            )
        else:
            shown.figures.append((title, _("Not scored")))
    return shown


PRESENTERS = {
    "spectrum": _spectrum,
    "record": _record,
    "ground-motion": _ground_motion,
    "frame": _frame,
    "storey-response": _storey_response,
    "fragility-fit": _fragility_fit,
    "fragility": _fragility,
    "screen": _screen,
}
