"""The area report's map: places shaded as on the map page, buildings grouped, the worst numbered."""

from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from django.utils.translation import gettext as _

from codes.thailand.places import DISTRICTS, PROVINCES
from screening.buildings.filters import BuildingFilter
from screening.buildings.map_frame import Frame
from screening.buildings.models import OutlineLevel
from screening.buildings.outlines import Ring, credits_for, outlines_for
from screening.portfolio.dashboard.ranking import RankedRow
from screening.portfolio.maps import places
from screening.portfolio.maps.bands import HIGH, LOW, MEDIUM, Band
from screening.portfolio.maps.colourings import COLOURINGS, DEFAULT
from screening.portfolio.maps.grouping import MAX_ZOOM, grouped_points

WIDTH, HEIGHT, MARGIN = 480, 520, 24  # as in portfolio/reports/area/map.html
COLOURING = COLOURINGS[DEFAULT]
UNSHADED = Band("empty", "")
LEAST_SHADED_DEGREES = 0.05
CLOSE_UP_FILTERS = {"district", "campus", "area"}
# In the map's units. Buildings nearer to each other than a tag's size share one.
TAG_WIDTH, TAG_HEIGHT, PER_LETTER, PLACES_IN_TAG = 48, 15, 5.2, 3


@dataclass
class Tag:
    """Places in “Strengthen first”, at one spot on the map."""

    x: float
    y: float
    places: list[int]

    @property
    def text(self) -> str:
        more = "…" if len(self.places) > PLACES_IN_TAG else ""
        return "#" + ", ".join(map(str, self.places[:PLACES_IN_TAG])) + more

    @property
    def point(self) -> str:
        return f"{self.x:.1f} {self.y:.1f}"

    @property
    def width(self) -> str:
        return f"{PER_LETTER * len(self.text) + 9:.0f}"

    @property
    def to_the_left(self) -> bool:
        return self.x > WIDTH - 2 * TAG_WIDTH


def area_map(filters: BuildingFilter, first: list[RankedRow]) -> dict[str, Any]:
    """One province by district, if the buildings are all in it; otherwise the country by province."""
    figures, organisation = filters.figures(), filters.user.organisation_id
    province = _only_province(filters)
    chosen = province if filters.chosen.keys() & {"province", "district"} else None
    provinces = places.provinces(filters, COLOURING, chosen)
    districts = places.districts(filters, COLOURING, province) if province else []
    outlines = outlines_for(organisation, OutlineLevel.PROVINCE)
    credits = credits_for(organisation, OutlineLevel.PROVINCE)
    if province:
        outlines |= outlines_for(organisation, OutlineLevel.DISTRICT, province)
        credits += credits_for(organisation, OutlineLevel.DISTRICT, province)

    has_districts = any(each.code in outlines for each in districts)
    if has_districts:  # Shades are see-through, so the province's would tint its districts.
        provinces = [replace(each, band=UNSHADED) if each.code == province else each for each in provinces]

    frame = _frame(filters, outlines, province)
    # The places outside come first, so that they cover no border of those inside.
    drawn = sorted(
        (*provinces, *districts), key=lambda each: (len(each.code), each.band is not places.OUTSIDE)
    )
    shapes = [(each.band, path) for each in drawn if (path := frame.path(outlines.get(each.code, ())))]
    listed = [each for each in districts or provinces if each.reading]
    # One shade would fill a campus's whole map, and hide its buildings.
    is_shaded = frame.view.north - frame.view.south > LEAST_SHADED_DEGREES
    shown = {band for band, path in shapes}
    legend = [*COLOURING.bands, *(band for band in places.BLANK_BANDS if band in shown)]
    groups = grouped_points(figures, frame.view, MAX_ZOOM, COLOURING.level) if province else []
    return {
        "shapes": shapes if is_shaded else [(UNSHADED, path) for band, path in shapes],
        "markers": [
            {"point": frame.point(*each["geometry"]["coordinates"]), **each["properties"]} for each in groups
        ],
        "levels": [(band.shade, band.name) for band in (HIGH, MEDIUM, LOW)]
        + [("unknown", _("Risk unknown"))],
        "tags": _tags(frame, first),
        "legend": legend if is_shaded else [],
        "credits": sorted(set(credits)),
        "by_district": bool(province),
        "lacks_districts": province and is_shaded and not has_districts,
        "places": listed,
        **frame.scale_bar(),
    }


def _only_province(filters: BuildingFilter) -> str | None:
    codes = [code for code in filters.figures().totals_by("province") if code in PROVINCES]
    if district := filters.chosen.get("district"):
        return DISTRICTS[district].province_code
    return codes[0] if len(codes) == 1 else None


def _frame(filters: BuildingFilter, outlines: dict[str, list[Ring]], province: str | None) -> Frame:
    """It grows to hold a position that lies outside the outlines."""
    extent = filters.figures().extent()
    corners = [(extent.west, extent.south), (extent.east, extent.north)] if extent else []
    district = filters.chosen.get("district")
    if district in outlines and not filters.chosen.keys() & {"campus", "area"}:
        rings = outlines[district]
    elif province and corners and filters.chosen.keys() & CLOSE_UP_FILTERS:
        return Frame(corners, WIDTH, HEIGHT, 3 * MARGIN)
    else:
        rings = outlines[province] if province else list(chain(*outlines.values()))
    return Frame(chain(corners, *rings), WIDTH, HEIGHT, MARGIN)


def _tags(frame: Frame, rows: list[RankedRow]) -> list[Tag]:
    tags: list[Tag] = []
    for row in rows:
        if row.building.longitude is None or row.building.latitude is None:
            continue
        x, y = frame.project(row.building.longitude, row.building.latitude)
        near = next((tag for tag in tags if abs(tag.x - x) < TAG_WIDTH and abs(tag.y - y) < TAG_HEIGHT), None)
        if near:
            near.places.append(row.place)
        else:
            tags.append(Tag(x, y, [row.place]))
    return tags
