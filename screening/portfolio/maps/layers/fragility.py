"""Buildings by their chance of a damage state. One that was not simulated is drawn and counted as unknown."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from django.db.models import Count, Sum
from django.urls import reverse
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from codes.thailand.places import DISTRICTS, PROVINCES, alphabetical
from screening.analysis.fragility.current import SEVERE, fresh_curves, stale_curves
from screening.analysis.fragility.presenter import percent
from screening.analysis.models import STATES
from screening.buildings.filters import NOT_GIVEN, BuildingFilter
from screening.buildings.models import Building
from screening.core.language import current_language
from screening.portfolio.maps.layers.base import (
    GREY,
    LILAC,
    ORCHID,
    PURPLE,
    SKY,
    Asked,
    Key,
    Layer,
    Mark,
    Popup,
    Row,
    Table,
    View,
)
from screening.portfolio.maps.layers.features import cell_of

NOT_SIMULATED = Key("unknown", _("Not simulated: unknown"), GREY, dashed=True)
STALE = Key("stale", _("Stale: run it again"), GREY, "square", dashed=True)
# By the least chance in each.
BANDS = {
    0.5: Key("likely", _("Chance: at least 50%"), PURPLE, "triangle"),
    0.2: Key("possible", _("Chance: 20 to under 50%"), ORCHID, "diamond"),
    0.05: Key("unlikely", _("Chance: 5 to under 20%"), LILAC, "square"),
    0.0: Key("remote", _("Chance: under 5%"), SKY),
}
# A group is never drawn as safe while any of it is unknown.
LEGEND = (*tuple(BANDS.values())[:-1], STALE, NOT_SIMULATED, BANDS[0.0])
_STATE_NAMES = {
    1: _("DS1 (yielding) or worse"),
    2: _("DS2 (spalling) or worse"),
    3: _("DS3 (severe) or worse"),
    4: _("DS4 (failure)"),
}
# By the column of `Run` that each one shows.
CHOICES = {
    f"{earthquake}_ds{state}": format_lazy("{}, {}", _STATE_NAMES[state], earthquake.upper())
    for earthquake in SEVERE
    for state in STATES
}


def marks(asked: Asked, view: View) -> Iterator[Mark]:
    buildings = asked.filters.buildings()
    columns = [f"building__{name}" for name in ("longitude", "latitude", "uid", "name", "reference")]
    rows = fresh_curves(buildings.filter(view.area.condition())).values_list(*columns, asked.choice)
    simulated: Counter[tuple[int, int]] = Counter()
    for longitude, latitude, uid, name, reference, chance in rows.iterator():
        simulated[cell_of(longitude, latitude, view)] += 1
        key = next((key for least, key in BANDS.items() if round(chance, 2) >= least), NOT_SIMULATED)
        popup = partial(_popup, uid, name, reference, asked.choice, chance)
        yield Mark((longitude, latitude), key.name, popup)
    stale = stale_curves(buildings.filter(view.area.condition())).values_list(*columns)
    for longitude, latitude, uid, name, reference in stale.iterator():
        simulated[cell_of(longitude, latitude, view)] += 1
        lines = [str(STALE.label), reference]
        yield Mark(
            (longitude, latitude),
            STALE.name,
            Popup(name or reference, lines, Building(uid=uid).get_absolute_url()),
        )

    # The rest may be a million, so they come from the map's own counts.
    cells = asked.filters.figures().cells(view.area, view.cell_degrees)
    alone = buildings.in_bulk([cell.alone for cell in cells if cell.alone])
    for cell in cells:
        if (rest := cell.totals.buildings - simulated[cell.column, cell.row]) <= 0:
            continue
        if building := alone.get(cell.alone):
            unknown = Popup(str(building), [building.reference], building.get_absolute_url())
        else:
            url = f"{reverse('buildings:list')}?{BuildingFilter.query(asked.filters, area=cell.edges)}"
            unknown = Popup(gettext("Not simulated: %(count)s") % {"count": f"{rest:,}"}, url=url)
        yield Mark(cell.centre, NOT_SIMULATED.name, unknown, rest)


def tables(asked: Asked) -> list[Table]:
    by_province = _table(
        asked, "province", gettext("Expected severe damage by province"), gettext("Province")
    )
    if not asked.filters.chosen.keys() & {"province", "district"}:
        return [by_province]
    return [
        _table(asked, "district", gettext("Expected severe damage by district"), gettext("District")),
        by_province._replace(note=""),
    ]


def _popup(uid: str, name: str, reference: str, choice: str, chance: float) -> Popup:
    lines = [f"{CHOICES[choice]}: {percent(chance)}", reference]
    return Popup(name or reference, lines, Building(uid=uid).get_absolute_url())


def _table(asked: Asked, level: str, title: str, heading: str) -> Table:
    filters, places = asked.filters, PROVINCES if level == "province" else DISTRICTS
    sums = fresh_curves(filters.buildings()).values_list(f"building__{level}")
    found = {code: rest for code, *rest in sums.annotate(Count("id"), Sum(SEVERE["dbe"]), Sum(SEVERE["mce"]))}
    ranked = []
    for code, totals in filters.figures().totals_by(level).items():
        simulated, *expected = found.get(code, (0, 0, 0))
        name = places[code].name(current_language()) if code else gettext("Not given")
        cells = [
            name,
            gettext("%(part)s of %(whole)s") % {"part": f"{simulated:,}", "whole": f"{totals.buildings:,}"},
            *(_number(each) if simulated else gettext("Unknown") for each in expected),
            f"{totals.buildings - simulated:,}",
        ]
        url = f"?{filters.query(**{level: code or NOT_GIVEN})}" if code or level == "province" else ""
        ranked.append(((-expected[0], -totals.buildings, alphabetical(name)), Row(cells, url)))
    columns = [
        heading,
        gettext("Simulated"),
        gettext("Severe at DBE"),
        gettext("Severe at MCE"),
        gettext("Stale or not simulated"),
    ]
    note = gettext(
        "How many of the simulated buildings are expected to reach DS3 or worse, approved or not, if each "
        "meets its own design earthquake (DBE) or maximum one (MCE). Buildings with no curves, or stale "
        "ones, add nothing here, so the true number may be far higher."
    )
    return Table(title, columns, [row for _order, row in sorted(ranked, key=lambda pair: pair[0])], note)


def _number(expected: float) -> str:
    return "<0.1" if expected < 0.1 else f"{expected:,.1f}"


LAYERS = (
    Layer(
        "fragility",
        _("Chance of damage"),
        LEGEND,
        _(
            "From a simple storey model, not a detailed evaluation. The bands are our own. "
            "DBE is the design earthquake, and MCE is 1.5 times as strong."
        ),
        marks,
        tables,
        choices=tuple(CHOICES.items()),
        replaces_buildings=True,
    ),
)
