"""The groups in which the study compares bridges. Years are Common Era; provinces are codes."""

from codes.bridges.declare import choices
from codes.thailand.places import PROVINCES
from codes.wording import Phrase, phrase

DESIGN_PERIODS: dict[str, Phrase] = {
    choice.value: choice.label
    for choice in choices(
        "period",
        ("to_1998", "To 1998"),
        ("1999_2016", "1999 to 2016"),
        ("from_2017", "From 2017"),
        ("unknown", "Year unknown"),
    )
}
REGIONS: dict[str, Phrase] = {
    choice.value: choice.label
    for choice in choices(
        "region",
        ("bangkok", "Bangkok and its neighbours"),
        ("north_west", "North and west"),
        ("other", "Other provinces"),
        ("unknown", "Province unknown"),
    )
}
GROUPS_NOTE = phrase(
    "bridge.groups_note",
    "The groups follow a Thai highway-bridge study. Which provinces fall in each, and the period from 2017, "
    "are our own decision.",
)

_METROPOLITAN = {"10", "11", "12", "13", "73", "74"}
_NORTH = {"50", "51", "52", "53", "54", "55", "56", "57", "58"}
_WEST = {"63", "70", "71", "76", "77"}


def design_period(year: int | None) -> str:
    if year is None:
        return "unknown"
    return "to_1998" if year <= 1998 else "1999_2016" if year <= 2016 else "from_2017"


def region(province: str | None) -> str:
    if province not in PROVINCES:
        return "unknown"
    if province in _METROPOLITAN:
        return "bangkok"
    return "north_west" if province in _NORTH or province in _WEST else "other"
