from typing import Any

from django import forms, template
from django.utils.translation import gettext

from codes.ground.geometry.attributes import FAULTS, ZONES
from screening.core.models import Job, State
from screening.hazards.exposure import FAULT_CHECK_WITHIN_M, Exposure, Site, exposure_of
from screening.hazards.filters import ZONE_CHOICES
from screening.hazards.jobs import MEASURE
from screening.hazards.measuring import Ground
from screening.hazards.mixin import GroundHazardMixin
from screening.hazards.wording import Line, distance, lines

register = template.Library()


def _fault_rows(exposure: Exposure) -> list[Line]:
    label = gettext("Nearest fault trace")
    if not exposure.fault:
        return [Line(label, _why_unknown(exposure.has_fault_layer), False)]
    name, *rest = lines(FAULTS, exposure.fault)
    return [Line(label, f"{distance(exposure.fault['distance_m'])} · {name.value}"), *rest]


def _zone_rows(exposure: Exposure) -> list[Line]:
    label = gettext("Landslide zone")
    if exposure.zone:
        name, *rest = lines(ZONES, exposure.zone)
        return [Line(label, gettext("Inside a zone") + f" · {name.value}"), *rest]
    if exposure.has_position and exposure.has_zone_layer:
        return [Line(label, gettext("Outside the mapped zones"))]
    return [Line(label, _why_unknown(exposure.has_zone_layer), False)]


def _why_unknown(has_layer: bool) -> str:
    return (
        gettext("Unknown: no position is recorded") if has_layer else gettext("Unknown: no layer is loaded")
    )


def _stored_rows(site: GroundHazardMixin) -> list[Line]:
    metres, zone, unknown = (
        site.fault_distance_m,
        dict(ZONE_CHOICES).get(site.landslide_zone),
        gettext("Unknown"),
    )
    return [
        Line(
            gettext("Nearest fault trace"),
            unknown if metres is None else distance(metres),
            metres is not None,
        ),
        Line(gettext("Landslide zone"), str(zone or unknown), zone is not None),
    ]


def _described(site: Any, outsider: bool) -> dict[str, Any]:
    if outsider:  # a national reader sees the building's own row, but not another organisation's layers
        return {"rows": _stored_rows(site)}
    exposure = exposure_of(site)
    return {
        "site": site,
        "rows": [*_fault_rows(exposure), *_zone_rows(exposure)],
        "measured": exposure.has_position and (exposure.has_fault_layer or exposure.has_zone_layer),
        "checks": exposure.applicable_checks,
        "threshold": distance(FAULT_CHECK_WITHIN_M),
    }


@register.inclusion_tag("hazards/panel.html", takes_context=True)
def hazards_panel(context: template.Context, site: Site, bridge: bool = False) -> dict[str, Any]:
    """A bridge's panel links to its checks. A building has a panel of checks of its own."""
    outsider = context["request"].user.organisation_id != site.organisation_id
    return _described(site, outsider) | {"is_bridge": bridge}


@register.inclusion_tag("hazards/report.html")
def hazards_in_report(site: Site, outsider: bool = False) -> dict[str, Any]:
    return _described(site, outsider)


@register.inclusion_tag("hazards/filter_notice.html")
def hazard_filter_notice(filters: forms.Form, organisation_id: int) -> dict[str, Any]:
    """Warn when a hazard filter has no layer behind it, so that an empty list is not read as safe."""
    chosen = filters.cleaned_data if filters.is_valid() else {}
    by_fault, by_zone = chosen.get("fault_within"), chosen.get("landslide_zone")
    if not (by_fault or by_zone):
        return {}
    ground = Ground(organisation_id)
    jobs = Job.objects.filter(organisation=organisation_id, kind=MEASURE.name)
    return {
        "filtered": True,
        "no_layer": (by_fault and not ground.faults) or (by_zone and not ground.zones),
        "unfinished": jobs.order_by("pk").values_list("state", flat=True).last() not in (None, State.DONE),
    }
