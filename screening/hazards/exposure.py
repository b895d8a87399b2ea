"""A building's or bridge's nearest fault trace and landslide zone, and the checks that they call for."""

from dataclasses import dataclass
from typing import Any, Protocol

from screening.hazards.measuring import Ground
from screening.hazards.models import HazardFeature, HazardLayer

# Our own decision: wide enough to allow for a trace that was drawn on a small-scale map.
FAULT_CHECK_WITHIN_M = 2_000


class Site(Protocol):
    @property
    def organisation_id(self) -> int: ...
    @property
    def latitude(self) -> float | None: ...
    @property
    def longitude(self) -> float | None: ...


@dataclass(frozen=True)
class Exposure:
    """Unknown values are absent from both dicts. None is not "safe": the flags say what could be known."""

    # name, mechanism, slip_rate_mm_yr, length_km (the trace's, unless given), width_km, distance_m
    fault: dict[str, Any] | None = None
    # name, force_kpa, debris_height_m
    zone: dict[str, Any] | None = None
    has_position: bool = False
    has_fault_layer: bool = False
    has_zone_layer: bool = False

    @property
    def applicable_checks(self) -> list[str]:
        near = self.fault is not None and self.fault["distance_m"] <= FAULT_CHECK_WITHIN_M
        return [name for name, applies in (("fault-zone", near), ("landslide", self.zone)) if applies]


def exposure_of(site: Site) -> Exposure:
    """Measured now, so it is right even before the job ends. For one site, not for the rows of a list."""
    ground = Ground(site.organisation_id)
    if site.longitude is None or site.latitude is None:
        return Exposure(None, None, False, bool(ground.faults), bool(ground.zones))
    position, fault = (site.longitude, site.latitude), None
    layers = HazardLayer.objects.in_bulk(ground.layers)
    for key, metres in ground.nearest_traces([position]):
        if trace := HazardFeature.objects.defer("shape").filter(pk=key).first():
            fault = trace.figures(layers[trace.layer_id]) | {"distance_m": metres}
    zones = [each.figures(layers[each.layer_id]) for each in ground.zones_at(position)]
    return Exposure(fault, _worst(zones), True, bool(ground.faults), bool(ground.zones))


def _worst(zones: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Where zones overlap, a wall must stand the greatest force and the greatest height."""
    if not zones:
        return None
    worst = {"name": ", ".join(dict.fromkeys(zone["name"] for zone in zones))}
    for figure in ("force_kpa", "debris_height_m"):
        if known := [zone[figure] for zone in zones if figure in zone]:
            worst[figure] = max(known)
    return worst
