"""The provinces, or one province's districts, as the map and its tables show them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.thailand.places import PROVINCES, District, Province, alphabetical, districts_of
from screening.buildings.filters import NOT_GIVEN, BuildingFilter
from screening.buildings.totals import MEASURES, Totals
from screening.core.language import current_language
from screening.portfolio.maps.bands import Band
from screening.portfolio.maps.colourings import Colouring, Reading, deaths_of, loss_of

NOTHING_RECORDED = Band("empty", _("Not surveyed"), _("Nothing to judge by. This does not mean safe."))
NO_MATCH = Band("empty", _("No building matches the filter"), NOTHING_RECORDED.rule)
OUTSIDE = Band("outside", _("Outside the filter"))
BLANK_BANDS = (NOTHING_RECORDED, NO_MATCH, OUTSIDE)


@dataclass(frozen=True, slots=True)
class Place:
    code: str
    name: str  # empty for the buildings that have no such place
    band: Band
    reading: Reading | None
    query: str

    @property
    def counts(self) -> dict[str, str]:
        """Its totals as text. A template's number filters are slow over a thousand cells."""
        totals = self.reading.totals if self.reading else Totals()
        counts = {name: f"{getattr(totals, name):,}" for name in (*MEASURES, "unknown", "unreviewed")}
        return counts | {"deaths": deaths_of(totals), "loss": loss_of(totals)}


def provinces(filters: BuildingFilter, colouring: Colouring, chosen: str | None) -> list[Place]:
    """All 77, worst first, then any buildings that have no province."""
    return _places(filters, colouring, "province", PROVINCES.values(), chosen, ["district", "campus", "area"])


def districts(filters: BuildingFilter, colouring: Colouring, province: str) -> list[Place]:
    chosen = filters.chosen.get("district")
    return _places(filters, colouring, "district", districts_of(province), chosen, ["campus", "area"])


def described(places: Iterable[Place], colouring: Colouring) -> dict[str, dict[str, Any]]:
    """As core/maps/places.js draws them."""
    measure, buildings = str(colouring.measure), gettext("Buildings")

    def figures(reading: Reading | None) -> list[str]:
        return (
            [f"{measure}: {reading.figure}", f"{buildings}: {reading.totals.buildings:,}"] if reading else []
        )

    return {
        place.code: {
            "shade": place.band.shade,
            "lines": [str(place.band.name), *figures(place.reading)],
            "href": f"?{place.query}",
        }
        for place in places
        if place.name
    }


def _places(
    filters: BuildingFilter,
    colouring: Colouring,
    level: str,
    known: Iterable[Province | District],
    chosen: str | None,
    narrower: list[str],
) -> list[Place]:
    readings, language = colouring.readings(filters.figures(), level), current_language()
    is_narrowed = filters.chosen.keys() - {level, "province"}
    empty = NO_MATCH if is_narrowed else NOTHING_RECORDED
    # Built once for all the places, because a query string takes a while to make.
    inside, outside = filters.query(**{level: None}), filters.query(**dict.fromkeys([level, *narrower]))

    def place(code: str, name: str, reading: Reading | None) -> Place:
        is_outside = chosen not in (None, code)
        band = OUTSIDE if is_outside else reading.band if reading else empty
        query = f"{outside if is_outside else inside}&{level}={code}".lstrip("&")
        return Place(code, name, band, reading, query)

    order = [*colouring.bands, empty, OUTSIDE]
    rows = sorted(
        (place(each.code, each.name(language), readings.get(each.code)) for each in known),
        key=lambda row: (
            order.index(row.band),
            -row.reading.amount if row.reading else 0,
            alphabetical(row.name),
        ),
    )
    return [*rows, place(NOT_GIVEN, "", readings[""])] if "" in readings else rows
