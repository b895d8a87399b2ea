"""Bridges by their worst pier. One that is not fully assessed is never drawn as adequate."""

from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from screening.bridges.inventory.standing import in_place, ranked, totals, worst_text
from screening.bridges.models import Bridge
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

FAR_SHORT_ABOVE = 2
WORST_LISTED = 20

FAR_SHORT = Key("far_short", _("Bridge: DCR over 2"), PURPLE, "triangle")
SHORT = Key("short", _("Bridge: DCR over 1, up to 2"), ORCHID, "diamond")
BRITTLE = Key("brittle", _("Bridge: DCR up to 1, but brittle"), LILAC, "square")
UNKNOWN = Key("unknown", _("Bridge: not assessed, or changed since"), GREY, "square", dashed=True)
ADEQUATE = Key("adequate", _("Bridge: adequate"), SKY, "square")
LEGEND = (FAR_SHORT, SHORT, BRITTLE, UNKNOWN, ADEQUATE)
_SHOWN = (
    *("uid", "reference", "name", "route", "longitude", "latitude", "invented"),
    *("pier_count", "pending_count", "worst_dcr", "adequate", "brittle"),
)


def key_of(bridge: Bridge) -> Key:
    if bridge.adequate is None:
        return UNKNOWN
    if bridge.adequate:
        return ADEQUATE
    dcr = bridge.worst_dcr or 0
    return FAR_SHORT if dcr > FAR_SHORT_ABOVE else SHORT if dcr > 1 else BRITTLE


def marks(asked: Asked, view: View) -> Iterator[Mark]:
    bridges = in_place(asked.filters, asked.filters.user).filter(view.area.condition())
    for bridge in bridges.only(*_SHOWN).iterator():
        assert bridge.longitude is not None
        assert bridge.latitude is not None
        yield Mark((bridge.longitude, bridge.latitude), key_of(bridge).name, partial(_popup, bridge))


def tables(asked: Asked) -> list[Table]:
    bridges = in_place(asked.filters, asked.filters.user)
    counted = totals(bridges)
    counts = [
        (gettext("Falls short"), counted["short"]),
        (gettext("Not assessed, or changed since"), counted["unknown"]),
        (gettext("Adequate"), counted["sound"]),
    ]
    note = gettext(
        "Of these, invented samples: %(samples)s. With no position, so not drawn: %(unplaced)s."
    ) % {
        "samples": f"{counted['samples']:,}",
        "unplaced": f"{bridges.filter(latitude=None).count():,}",
    }
    rows = [Row([label, f"{count:,}"]) for label, count in counts]
    summary = Table(gettext("Bridges by verdict"), [gettext("Verdict"), gettext("Bridges")], rows, note)
    worst = [
        Row([str(bridge), worst_text(bridge), " · ".join(_remarks(bridge))], bridge.get_absolute_url())
        for bridge in ranked(bridges).only(*_SHOWN)[:WORST_LISTED]
    ]
    columns = [gettext("Bridge"), gettext("Worst DCR"), gettext("Remarks")]
    return [summary, Table(gettext("Bridges with the highest DCR"), columns, worst)] if worst else [summary]


def _popup(bridge: Bridge) -> Popup:
    worst = gettext("Worst DCR") + f": {worst_text(bridge)}"
    named = " · ".join(filter(None, (bridge.reference, bridge.route)))
    return Popup(str(bridge), [worst, *_remarks(bridge), named], bridge.get_absolute_url())


def _remarks(bridge: Bridge) -> Iterator[str]:
    if bridge.brittle:
        yield gettext("Would fail brittly")
    if bridge.pending_count:
        counts = {"pending": bridge.pending_count, "piers": bridge.pier_count}
        yield gettext("Piers not assessed, or changed since: %(pending)s of %(piers)s") % counts
    if bridge.invented:
        yield gettext("Invented sample, not a real bridge")


LAYERS = (
    Layer(
        "bridges",
        _("Bridges"),
        LEGEND,
        _(
            "DCR is demand over capacity, for a bridge’s worst pier. Only the columns’ strength is checked. "
            "The band at 2 and the check for brittle failure are our own. "
            "Of the filters, only the place applies."
        ),
        marks,
        tables,
    ),
)
