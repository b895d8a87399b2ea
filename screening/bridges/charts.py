"""A pier's charts, and its section drawn to scale."""

from collections.abc import Sequence
from typing import Any, Literal

from django.utils.translation import gettext as _

from codes.bridges import diagrams
from codes.bridges.diagrams import section_drawing
from screening.core.plots import Axis, Plot, Rule, Series

SQUARE = 388  # the height at which both axes are equally long
BLUE, ORANGE, GREEN, RED = 0, 1, 2, 3
SOILS = "ABCDE"


def _series(
    points: Sequence[Sequence[float]], label: str, style: int, kind: Literal["line", "points"] = "line"
) -> Series:
    return Series([x for x, _y in points], [y for _x, y in points], label, kind, style)


def spectrum(given: dict[str, Any]) -> Plot:
    found = diagrams.spectrum_curve(given)
    along, across = found["longitudinal"], found["transverse"]
    series = [
        _series(found["curve"], _("Design spectrum"), BLUE),
        _series([along], _("Along the bridge: %(period).2f s") % {"period": along[0]}, RED, "points"),
        _series([across], _("Across the bridge: %(period).2f s") % {"period": across[0]}, GREEN, "points"),
    ]
    rules = [Rule(along[0], _("along")), Rule(across[0], _("across"))]
    return Plot(
        _("Spectrum and the pier's periods"), Axis(_("Period (s)"), 0, rules=rules), Axis("Sa (g)", 0), series
    )


def _strength(found: dict[str, Any]) -> list[Series]:
    drawn = [
        _series(found["factored"], _("Design strength"), BLUE),
        _series(found["nominal"], _("Nominal strength"), ORANGE),
        _series(found["demands"], _("Demand"), RED, "points"),
    ]
    return [each for each in drawn if each.x]


def _in_thousands(found: dict[str, Any]) -> dict[str, Any]:
    """Six-figure ticks would run into each other."""
    return {key: [[x / 1000, y / 1000] for x, y in found[key]] for key in ("factored", "nominal", "demands")}


def interaction(given: dict[str, Any]) -> Plot:
    found = diagrams.pm_diagram(given)
    title = _("P-M diagram, bent at %(angle).0f° to the bridge's axis") % {"angle": found["angle_deg"]}
    axes = Axis(_("Moment (1,000 kN·m)"), 0), Axis(_("Axial load (1,000 kN)"))
    return Plot(title, *axes, _strength(_in_thousands(found)), SQUARE)


def contour(given: dict[str, Any]) -> Plot:
    found = diagrams.moment_contour(given)
    title = _("Mx-My contour at an axial load of %(load)s kN") % {"load": f"{found['axial_kn']:,.0f}"}
    axes = Axis(_("Moment along the bridge (1,000 kN·m)")), Axis(_("Moment across the bridge (1,000 kN·m)"))
    return Plot(title, *axes, _strength(_in_thousands(found)), SQUARE)


def sweep(swept: dict[str, Any]) -> Plot:
    is_soil = swept["input"] == "soil"
    solved = [
        {**point, "x": SOILS.index(point["value"]) + 1 if is_soil else point["value"]}
        for point in swept["points"]
        if "dcr" in point
    ]
    series = [
        _series([(point["x"], point[key]) for point in solved if point[key] is not None], label, style)
        for key, label, style in (
            ("dcr_flexure", _("Flexure"), BLUE),
            ("dcr_shear", _("Shear"), ORANGE),
            ("dcr_axial", _("Axial load"), GREEN),
        )
    ]
    own = [(point["x"], point["dcr"]) for point in solved if point["value"] == swept["current"]]
    series.append(_series(own, _("As assessed"), RED, "points"))
    x = Axis(_("Soil class, from 1 (A) to 5 (E)"), 0.5, 5.5) if is_soil else Axis(swept["title"])
    return Plot(swept["title"], x, Axis("DCR", 0, rules=[Rule(1, "DCR = 1")]), series, 240)


# A section to scale, for pages and PDFs. `section.js` draws the same while it is typed.

WIDEST, DEEPEST = 280, 200
SMALLEST_BAR = 1.2


def drawing(section: dict[str, Any]) -> dict[str, Any]:
    """Centred on 0, 0 with the bridge running up the page. Lengths are text, which is never localised."""
    found = section_drawing(section)
    scale = min(WIDEST / found["width_mm"], DEEPEST / found["depth_mm"])
    width, depth = found["width_mm"] * scale, found["depth_mm"] * scale
    lengths = {
        "width": width,
        "depth": depth,
        "left": -width / 2,
        "top": -depth / 2,
        "corner": width / 2 if found["shape"] == "circular" else 0,
        "bar": max(found["bar_mm"] * scale / 2, SMALLEST_BAR),
    }
    return {
        **found,
        **{name: f"{length:.1f}" for name, length in lengths.items()},
        "box": f"-150 {-depth / 2 - 6:.0f} 300 {depth + 12:.0f}",
        "bars": [(f"{across * scale:.1f}", f"{-along * scale:.1f}") for along, across in found["bars"]],
        "steel_percent": 100 * found["steel_ratio"],
    }
