"""Degrees in the units of an SVG map."""

import math
from collections.abc import Iterable
from itertools import groupby

from screening.buildings.outlines import Ring
from screening.core.area import Area

KM_PER_DEGREE = 111.2
SCALE_BARS_KM = (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
LEAST_DEGREES = 0.0015  # so that one building has some ground around it


class Frame:
    """Holds every one of `points`, as large as fits, with north up."""

    def __init__(self, points: Iterable[tuple[float, float]], width: int, height: int, margin: int) -> None:
        longitudes, latitudes = zip(*points, strict=True)
        west, east, south, north = min(longitudes), max(longitudes), min(latitudes), max(latitudes)
        self.width, self.height = width, height
        self.longitude, self.latitude = (west + east) / 2, (south + north) / 2
        self.squeeze = math.cos(math.radians(self.latitude))
        self.scale = min(
            (width - 2 * margin) / max((east - west) * self.squeeze, LEAST_DEGREES),
            (height - 2 * margin) / max(north - south, LEAST_DEGREES),
        )

    @property
    def view(self) -> Area:
        across, up = self.width / 2 / self.scale / self.squeeze, self.height / 2 / self.scale
        return Area(self.longitude - across, self.latitude - up, self.longitude + across, self.latitude + up)

    def project(self, longitude: float, latitude: float) -> tuple[float, float]:
        x = self.width / 2 + (longitude - self.longitude) * self.squeeze * self.scale
        return x, self.height / 2 - (latitude - self.latitude) * self.scale

    def point(self, longitude: float, latitude: float) -> str:
        """Text, because a template would write a float the way the reader's locale does."""
        return "{:.1f} {:.1f}".format(*self.project(longitude, latitude))

    def path(self, rings: Iterable[Ring]) -> str:
        """Without the rings that are out of sight, or the corners that print on one spot."""
        seen = (ring for ring in rings if self._touches(ring))
        corners = ((f"{x:.0f} {y:.0f}" for x, y in (self.project(*each) for each in ring)) for ring in seen)
        return "".join("M" + "L".join(corner for corner, _ in groupby(ring)) + "Z" for ring in corners)

    def scale_bar(self) -> dict[str, str]:
        per_km = self.scale / KM_PER_DEGREE
        km = max((km for km in SCALE_BARS_KM if km * per_km <= self.width / 4), default=SCALE_BARS_KM[0])
        return {"bar_km": str(km), "bar_length": f"{km * per_km:.1f}"}

    def _touches(self, ring: Ring) -> bool:
        view, (longitudes, latitudes) = self.view, zip(*ring, strict=True)
        across = min(longitudes) <= view.east and max(longitudes) >= view.west
        return bool(across and min(latitudes) <= view.north and max(latitudes) >= view.south)
