"""A trace's or a zone's figures in words."""

from typing import Any, NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.ground.geometry.attributes import USUAL_NAMES

LABELS = {
    "name": _("Name"),
    "mechanism": _("Mechanism"),
    "slip_rate_mm_yr": _("Slip rate (mm a year)"),
    "length_km": _("Length (km)"),
    "width_km": _("Width down the dip (km)"),
    "force_kpa": _("Debris force (kPa)"),
    "debris_height_m": _("Debris height (m)"),
}
MECHANISMS = {"strike-slip": _("Strike-slip"), "reverse": _("Reverse fault"), "normal": _("Normal fault")}


class Line(NamedTuple):
    label: str
    value: str
    known: bool = True


def lines(kind: str, figures: dict[str, Any]) -> list[Line]:
    """A hazard feature's figures as labelled lines, with its name first."""
    return [
        Line(str(LABELS[key]), _shown(key, figures.get(key)), key in figures) for key in USUAL_NAMES[kind]
    ]


def _shown(key: str, value: Any) -> str:
    if value is None:
        return gettext("Unknown")
    if key == "mechanism":
        return str(MECHANISMS[value])
    return value if isinstance(value, str) else f"{value:,.4g}"


def distance(metres: float) -> str:
    if metres < 10_000:
        return gettext("%(distance)s m") % {"distance": f"{metres:,.0f}"}
    return gettext("%(distance)s km") % {"distance": f"{metres / 1000:,.1f}"}
