"""The ways to colour provinces and districts, for the map and the area report. A new one is one entry."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from django.utils.functional import Promise, lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.methods import METHODS
from screening.buildings.figures.selection import Figures
from screening.buildings.listing import FIGURE_NAMES
from screening.buildings.models import METHOD_LEVELS
from screening.buildings.totals import Totals
from screening.core.language import current_language
from screening.core.templatetags.components import rough
from screening.portfolio.maps import bands
from screening.portfolio.maps.bands import Band

# A place's buildings by their value in one column; "" is unknown.
Counts = Counter[str]


@dataclass(frozen=True, slots=True)
class Reading:
    """What a colouring says of one place."""

    band: Band
    figure: str  # the count behind the shade, in words
    amount: int  # orders the places within a band
    totals: Totals


@dataclass(frozen=True)
class Colouring:
    label: str | Promise
    measure: str | Promise  # heads the figure
    bands: tuple[Band, ...]  # in the legend's order
    read: Callable[[Totals, Counts], Reading]
    note: str | Promise = ""
    level: str = "risk_level"  # the column behind the totals and the markers
    counts_by: str = ""  # the column behind the counts

    def readings(self, figures: Figures, dimension: str) -> dict[str, Reading]:
        """By "province" or "district" code. A place with no buildings is left out."""
        counts: dict[str, Counts] = defaultdict(Counter)
        if self.counts_by:
            for (place, value), part in figures.table(dimension, self.counts_by).items():
                counts[place][value] = part.buildings
        totals = figures.totals_by(dimension, level=self.level)
        return {place: self.read(each, counts[place]) for place, each in totals.items() if each.buildings}


def _part_of(part: int, whole: int) -> str:
    if not whole:
        return "–"
    words = gettext("%(part)s of %(whole)s") % {"part": f"{part:,}", "whole": f"{whole:,}"}
    return f"{words} ({bands.share(part, whole)})" if part else words


def _risk(totals: Totals, counts: Counts) -> Reading:
    return Reading(bands.risk_band(totals), _part_of(totals.high, totals.rated), totals.high, totals)


def _surveyed(totals: Totals, counts: Counts) -> Reading:
    part, whole = totals.surveyed, totals.buildings
    return Reading(bands.share_band(part, whole), _part_of(part, whole), part, totals)


def _people(totals: Totals, counts: Counts) -> Reading:
    band = bands.people_band(totals)
    figure = "–" if band is bands.UNKNOWN else f"{totals.people_at_high_risk:,}"
    if missing := totals.high_without_occupants:
        figure += " " + gettext("(buildings with occupants unknown: %(count)s)") % {"count": f"{missing:,}"}
    return Reading(band, figure, totals.people_at_high_risk, totals)


def _apart(totals: Totals, known: float, estimated: float) -> str:
    figure = rough(known) if totals.with_figures else "–"
    if not totals.estimated:
        return figure
    return gettext("%(known)s (+ %(more)s estimated)") % {"known": figure, "more": rough(estimated)}


def deaths_of(totals: Totals) -> str:
    return _apart(totals, totals.deaths, totals.estimated_deaths)


def loss_of(totals: Totals) -> str:
    return _apart(totals, totals.loss_baht, totals.estimated_loss_baht)


def _deaths(totals: Totals, counts: Counts) -> Reading:
    band = bands.amount_band(bands.DEATHS, totals.deaths, totals.estimated_deaths, totals)
    return Reading(band, deaths_of(totals), totals.deaths_millionths, totals)


def _loss(totals: Totals, counts: Counts) -> Reading:
    band = bands.amount_band(bands.LOSS, totals.loss_baht, totals.estimated_loss_baht, totals)
    return Reading(band, loss_of(totals), totals.loss_baht, totals)


def _hazard(totals: Totals, counts: Counts) -> Reading:
    known, reached = counts.total() - counts[""], 0
    for hazard, band in bands.HAZARDS.items():
        reached += counts[hazard]
        if reached and reached >= bands.TELLING_SHARE * known:
            return Reading(band, _part_of(reached, known), reached, totals)
    return Reading(bands.UNKNOWN, "–", 0, totals)


def _gap(totals: Totals, counts: Counts) -> Reading:
    gap, known = counts["yes"], counts.total() - counts[""]
    is_telling = known >= bands.FEW_BUILDINGS and (gap or 2 * known > totals.buildings)
    band = bands.share_band(gap, known) if is_telling else bands.UNKNOWN
    return Reading(band, _part_of(gap, known), gap, totals)


_HIGH_OF_KNOWN = _("High, of those of known risk")
_OF_KNOWN_RISK = _("Shaded by the buildings of known risk. The estimate for the others is given apart.")
_method_title = lazy(lambda name: METHODS[name].title.text(current_language()), str)

DEFAULT = "risk"
COLOURINGS: dict[str, Colouring] = {
    DEFAULT: Colouring(_("Overall risk"), _HIGH_OF_KNOWN, bands.RISK, _risk),
    **{
        name: Colouring(
            FIGURE_NAMES[name], FIGURE_NAMES[name], (*scale.values(), bands.UNKNOWN), read, _OF_KNOWN_RISK
        )
        for name, scale, read in (("deaths", bands.DEATHS, _deaths), ("loss", bands.LOSS, _loss))
    },
    **{
        name: Colouring(
            _method_title(name),
            _HIGH_OF_KNOWN,
            bands.RISK,
            _risk,
            _("By this method alone. A building that it cannot score is unknown."),
            level=f"level_{name}",
        )
        for name in (column.removeprefix("level_") for column in METHOD_LEVELS)
    },
    "surveyed": Colouring(
        _("Share surveyed"),
        _("Surveyed on site"),
        bands.SHARES,
        _surveyed,
        _("Buildings with a field survey, approved or not, among those on record."),
    ),
    "people": Colouring(
        _("People in high-risk buildings"),
        _("People in high-risk buildings"),
        (*bands.PEOPLE.values(), bands.UNKNOWN),
        _people,
        _("The stated occupants of high-risk buildings. The true number may be higher."),
    ),
    "hazard": Colouring(
        _("Hazard"),
        _("At this hazard or higher"),
        (*bands.HAZARDS.values(), bands.UNKNOWN),
        _hazard,
        _("The highest of FEMA's seismicity regions that a quarter of the recorded buildings reach."),
        counts_by="hazard",
    ),
    "gap": Colouring(
        _("Regulation gap"),
        _("With a regulation gap"),
        (*bands.SHARES, bands.UNKNOWN),
        _gap,
        _("Seismic design is required today, but was not when built. At least five must be known."),
        counts_by="regulation_gap",
    ),
}
