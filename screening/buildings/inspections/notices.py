"""What a notice says, which one the ratings propose, and which one stands. It uses no database.

Inspections are ordered by which had seen which, never by a phone's clock or by their arrival.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from codes.facts import Facts

NOTICES = ("green", "yellow", "red")  # from the mildest to the strictest
HEADINGS = {
    "green": _("The building may be used as usual"),
    "yellow": _("The building may be used with restrictions"),
    "red": _("Do not use this building"),
}
MEANINGS = {
    "green": _("No or slight structural damage was seen."),
    "yellow": _("Keep to the restrictions. It needs further inspection."),
    "red": _("No entry. This is not an order to demolish."),
}
COUNTS_AS = {"yellow": "moderate", "red": "severe"}
RULED_OUT = {"yellow": ("low",), "red": ("low", "medium")}  # risk levels, even for an engineer
# Our own rule. Yellow comes first, because people are inside.
REINSPECT_AFTER_DAYS = {"yellow": 7, "red": 30}
_RED_IF_SEVERE = ("collapse", "leaning", "structure", "ground")


def proposed_notice(ratings: Mapping[str, str]) -> str:
    if any(ratings[danger] == "severe" for danger in _RED_IF_SEVERE):
        return "red"
    return "green" if set(ratings.values()) == {"minor"} else "yellow"


def is_milder(notice: str, than: str) -> bool:
    return NOTICES.index(notice) < NOTICES.index(than)


@dataclass(frozen=True, slots=True)
class Posting:
    """One inspection's notice, after any decisions of an officer about it."""

    pk: int
    uid: str
    notice: str
    inspected_at: datetime
    seen: frozenset[str] = frozenset()  # the inspections that it knew of, or that an officer put it above
    held: bool = False  # it can only make the notice stricter
    restrictions: str = ""
    response: int = 0
    detailed_evaluation: bool = False


@dataclass(frozen=True, slots=True)
class Standing:
    """`rivals` are the postings that nothing has replaced, and `posted` are those of them that stand."""

    rivals: Sequence[Posting] = ()
    posted: Sequence[Posting] = ()

    @property
    def leading(self) -> Posting | None:
        return self.posted[0] if self.posted else None

    @property
    def notice(self) -> str:
        return self.leading.notice if self.leading else ""

    @property
    def disputed(self) -> bool:
        return len(self.posted) < len(self.rivals)

    @property
    def restrictions(self) -> str:
        """When two inspectors post the same notice unaware of each other, both their restrictions apply."""
        return "\n".join(dict.fromkeys(each.restrictions for each in self.posted if each.restrictions))

    @property
    def asks_evaluation(self) -> bool:
        return any(each.detailed_evaluation for each in self.posted)

    @property
    def day(self) -> date | None:
        return timezone.localdate(self.leading.inspected_at) if self.leading else None

    @property
    def damage(self) -> Facts:
        """The observed damage that the notice counts as."""
        if self.notice not in COUNTS_AS:
            return {}
        return {"damage_state": COUNTS_AS[self.notice], "damage_date": str(self.day)}

    @property
    def reinspect_by(self) -> date | None:
        days = REINSPECT_AFTER_DAYS.get(self.notice)
        return self.day + timedelta(days) if self.day and days else None


def standing_of(postings: Sequence[Posting]) -> Standing:
    """Of one building. The strictest notice that nothing has replaced stands."""
    before = _earlier(postings)
    # Postings that claim to have seen one another do not replace one another.
    replaced = {uid for later, earlier in before.items() for uid in earlier if later not in before[uid]}
    rivals = sorted(
        (each for each in postings if each.uid not in replaced),
        key=lambda each: (NOTICES.index(each.notice), not each.held, each.inspected_at, each.uid),
        reverse=True,
    )
    if not rivals or (rivals[0].held and rivals[0].notice == "green"):
        return Standing(rivals)
    return Standing(rivals, [each for each in rivals if each.notice == rivals[0].notice])


def _earlier(postings: Sequence[Posting]) -> dict[str, set[str]]:
    """For each posting, those that it replaces, directly or through others."""
    notices = {each.uid: each.notice for each in postings}
    before = {
        each.uid: {
            uid for uid in each.seen & notices.keys() if not each.held or is_milder(notices[uid], each.notice)
        }
        for each in postings
    }
    for middle, its_earlier in before.items():
        for earlier in before.values():
            if middle in earlier:
                earlier |= its_earlier
    return before
