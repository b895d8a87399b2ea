"""The blank bridge file."""

from dataclasses import replace

from codes.facts import Fact
from codes.wording import phrase
from screening.exchange.bridge_files.columns import COLUMNS, OF_BRIDGE, PIER
from screening.files.template import Blank

_ADVICE = (
    phrase("bridge_files.one_row", "Fill in the first sheet, one row for each pier, then import the file."),
    phrase(
        "bridge_files.repeat",
        "Every row needs the bridge reference and the pier name. The bridge’s other cells are needed once.",
    ),
    phrase(
        "bridge_files.lists",
        "Put ; between span lengths: 20;30;20. Give either the live load, or the pier’s spans and lanes.",
    ),
    phrase("bridge_files.wording", "The wording is model-written; no engineer has reviewed it."),
)
_GROUPS = {
    "bridge": phrase("bridge_files.group.bridge", "The bridge"),
    "pier": phrase("bridge_files.group.pier", "The pier"),
    "section": phrase("bridge_files.group.section", "Its column’s section"),
    "loads": phrase("bridge_files.group.loads", "Its loads"),
}


def _as_column(fact: Fact) -> Fact:
    group = "bridge" if fact.key in OF_BRIDGE else "pier" if fact.key == PIER else fact.group
    if fact.kind == "numbers":  # a list is text to a spreadsheet
        return replace(fact, group=group, kind="text", minimum=None, maximum=2000)
    return replace(fact, group=group)


BLANK = Blank(
    phrase("bridge_files.piers", "Piers"),
    _ADVICE,
    sorted(map(_as_column, COLUMNS.values()), key=lambda fact: list(_GROUPS).index(fact.group)),
    _GROUPS,
)
