"""The notices that stand on buildings. Risk levels have none of these shapes or colours."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from uuid import UUID

from django.db.models import CharField, Count
from django.db.models.functions import Cast
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from screening.portfolio.maps.layers.base import Asked, Key, Layer, Mark, Popup, Row, Table, View


@dataclass(frozen=True)
class Sign(Key):
    path: str = ""

    @property
    def outline(self) -> str:
        return self.path


class SignLayer(Layer):
    counts_worst = True  # a mixed group's marker says "8+" for its 8 reds, not how many it holds in all


# The colours of common/notices.css. A stop sign, and placards with an exclamation mark and a tick.
RED = Sign("red", _("Red: do not use"), "#c1121f", path="M8 2h8l6 6v8l-6 6H8l-6-6V8zM7 12h10")
YELLOW = Sign("yellow", _("Yellow: restricted"), "#ffd21f", path="M3 3h18v18H3zM12 6v8M12 16v2")
GREEN = Sign("green", _("Green: usable"), "#1b7a3d", path="M4 4h16v16H4zM7.5 12l3.5 4M11 16l5.5-8")
NOTICES = (RED, YELLOW, GREEN)


def popup_of(uid: str, name: str, reference: str) -> Popup:
    return Popup(name or reference, url=reverse("buildings:detail", args=[UUID(uid)]))


def marks(asked: Asked, view: View) -> Iterator[Mark]:
    posted = asked.filters.matching().filter(view.area.condition(), inspection__isnull=False)
    for longitude, latitude, notice, *named in posted.values_list(
        "longitude", "latitude", "notice", Cast("uid", CharField()), "name", "reference"
    ):
        assert longitude is not None
        assert latitude is not None
        yield Mark((longitude, latitude), notice, partial(popup_of, *named))


def tables(asked: Asked) -> list[Table]:
    posted = asked.filters.matching().filter(inspection__isnull=False)
    counts = posted.values_list("notice").annotate(Count("pk"), Count("latitude"))
    found = {notice: (f"{count:,}", f"{count - placed:,}") for notice, count, placed in counts}
    rows = [Row([key.label, *found[key.name]]) for key in NOTICES if key.name in found]
    columns = [gettext("Notice"), gettext("Buildings"), gettext("With no position")]
    return [Table(gettext("Notices after an earthquake"), columns, rows)]


LAYERS = (
    SignLayer(
        "notices",
        _("Notices after an earthquake"),
        NOTICES,
        _("A building that has no notice has not been inspected. That does not mean safe."),
        marks,
        tables,
        replaces_buildings=True,
    ),
)
