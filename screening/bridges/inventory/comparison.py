"""Piers' DCRs by region and design period, in the groups of the study that the method follows."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext

from codes.bridges.groups import DESIGN_PERIODS, GROUPS_NOTE, REGIONS, design_period, region
from codes.bridges.verdict import MODES
from codes.wording import Phrase
from screening.bridges.inventory.standing import dcr_text
from screening.bridges.models import BridgeQuerySet, Pier
from screening.core.plots import Axis, Plot, Rule, Series
from screening.core.templatetags.display import say

# One crushed pier must not squeeze every curve into a corner.
LARGEST_DRAWN = 6
_STEPS = 120


@dataclass
class Group:
    bridges: int = 0
    pending: int = 0
    short: int = 0
    brittle: int = 0
    dcrs: list[float] = field(default_factory=list)
    modes: Counter[str] = field(default_factory=Counter)

    @property
    def median(self) -> str:
        return dcr_text(float(np.median(self.dcrs))) if self.dcrs else "–"

    @property
    def worst(self) -> str:
        return dcr_text(max(self.dcrs)) if self.dcrs else "–"

    @property
    def governing(self) -> list[tuple[Phrase, int]]:
        return [(MODES[mode], count) for mode, count in self.modes.most_common()]


class Comparison(NamedTuple):
    rows: list[tuple[Phrase, Phrase, Group]]  # by region, then design period
    charts: list[Plot]
    samples_left_out: int
    is_invented: bool
    note: Phrase = GROUPS_NOTE


def without_samples(bridges: BridgeQuerySet) -> BridgeQuerySet:
    """Invented bridges count only while there is no real one, so that they never move a real figure."""
    real = bridges.filter(invented=False)
    return real if real.exists() else bridges


def compare(bridges: BridgeQuerySet) -> Comparison:
    counted = without_samples(bridges)
    groups: dict[tuple[str, str], Group] = defaultdict(Group)
    for province, year, pending in counted.values_list("province", "year_built", "pending_count"):
        group = groups[region(province), design_period(year)]
        group.bridges += 1
        group.pending += pending
    columns = [f"result__{name}" for name in ("dcr", "governing", "adequate", "brittle")]
    piers = Pier.objects.filter(bridge__in=counted).current()
    for province, year, dcr, mode, adequate, brittle in piers.values_list(
        "bridge__province", "bridge__year_built", *columns
    ):
        group = groups[region(province), design_period(year)]
        group.dcrs.append(dcr)
        group.modes[mode] += 1
        group.short += not adequate
        group.brittle += brittle
    rows = [
        (REGIONS[place], DESIGN_PERIODS[period], groups[place, period])
        for place in REGIONS
        for period in DESIGN_PERIODS
        if (place, period) in groups
    ]
    charts = []
    if any(group.dcrs for group in groups.values()):
        charts = [
            _chart(gettext("DCR by region"), REGIONS, groups, 0),
            _chart(gettext("DCR by design period"), DESIGN_PERIODS, groups, 1),
        ]
    is_invented = counted.filter(invented=True).exists()
    return Comparison(rows, charts, 0 if is_invented else bridges.filter(invented=True).count(), is_invented)


def _chart(
    title: str, labels: Mapping[str, Phrase], groups: Mapping[tuple[str, str], Group], by: int
) -> Plot:
    """The share of piers above each DCR. Unlike a mean, it shows how many fall short and by how much."""
    worst = max(dcr for group in groups.values() for dcr in group.dcrs)
    end = min(max(np.ceil(worst), 2), LARGEST_DRAWN)
    steps = np.linspace(0, end, _STEPS + 1)
    series = []
    for style, (key, label) in enumerate(labels.items()):
        dcrs = np.sort([dcr for pair, group in groups.items() if pair[by] == key for dcr in group.dcrs])
        if dcrs.size:
            above = 100 * (1 - np.searchsorted(dcrs, steps, side="right") / dcrs.size)
            named = gettext("%(group)s (piers: %(count)s)") % {"group": say(label), "count": f"{dcrs.size:,}"}
            series.append(Series(steps.tolist(), above.tolist(), named, style=style))
    across = Axis(gettext("Demand over capacity (DCR)"), 0, float(end), rules=[Rule(1, gettext("Capacity"))])
    return Plot(title, across, Axis(gettext("Piers above this DCR (%)"), 0, 102), series)
