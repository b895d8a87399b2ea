"""What a survey takes over from the other records of its building. The rules are our own decision."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from codes.facts import FACTS, Facts
from codes.facts.irregularity import plan_irregularity, vertical_irregularity


def _keys_of(prefix: str) -> tuple[str, ...]:
    return tuple(key for key, fact in FACTS.items() if fact.group.startswith(prefix))


PLACE = ("province", "district")
FRAME = ("building_type", "storeys")
DAMAGE = _keys_of("damage")
DAMAGE_STATES = ("none", "light", "moderate", "severe", "collapsed")

# Each group is kept whole or not at all, and only from a record that agrees on the facts beside it.
Groups = tuple[tuple[tuple[str, ...], tuple[str, ...]], ...]
NAME_AND_PLACE: Groups = (
    (("name",), ()),
    (("agency",), ()),
    (("latitude", "longitude"), PLACE),
    *(((key,), PLACE) for key in ("campus", "address", "subdistrict", "province", "district")),
)
DESCRIPTION: Groups = (
    (("ss", "s1", "basin_zone"), PLACE),
    (("soil",), PLACE),
    *(((key,), ()) for key in (*_keys_of("use"), *FRAME, "year_built")),
    *(((key,), ("storeys",)) for key in ("height_m", "floor_area_m2")),
    (("seismic_design",), ("year_built",)),
    (_keys_of("members"), FRAME),
    (_keys_of("ruggieri"), FRAME),
)
# Yes is the bad answer to each. An old "no" is never kept: a surveyor who left it open did not confirm it.
DEFECTS = tuple(key for key, fact in FACTS.items() if fact.kind == "boolean" and key != "plan_irregularity")


@dataclass(frozen=True, slots=True)
class Statement:
    """What one survey or desk record says now."""

    facts: Facts
    warnings: Sequence[Any] = ()  # about how the facts were read
    survey: int = 0
    revision: int = 0
    source: str = "desk"
    state: str = "recorded"
    approved: bool = False  # by its last review, even if a correction of it now awaits another
    outcome: str = "surveyed"
    surveyed_on: date | None = None
    surveyor_name: str = ""
    campus: int | None = None  # set when a phone chose one; otherwise the facts name it
    whole_campus: bool = False
    merged_from: str = ""  # the reference of the duplicate that it was made for
    # When its damage was seen, in ISO form, and the first revision that said so.
    damage_seen: tuple[str, int] = ("", 0)

    @property
    def age(self) -> tuple[date, int]:
        return self.surveyed_on or date.min, self.survey


def with_kept(own: Facts, kept: Facts) -> Facts:
    if "damage_state" in kept:  # another record's damage replaces this one's, with its event and date
        own = {key: value for key, value in own.items() if key not in DAMAGE}
    return own | kept if kept else own


def kept_facts(subject: Statement, others: Sequence[Statement], posted: Facts | None = None) -> Facts:
    """`others` come in order of precedence. `posted` is the damage that the standing notice counts as."""
    facts = dict(subject.facts)
    for other in others:
        _fill(facts, other.facts, NAME_AND_PLACE)
        if _can_be_relied_on(other, subject):
            _fill(facts, other.facts, DESCRIPTION)
            _fill_defects(facts, other.facts)
    kept = {key: value for key, value in facts.items() if key not in subject.facts}
    witness = standing_damage([subject, *others], current=subject)
    if posted and is_worse(posted, than=witness.facts if witness else {}):
        return kept | posted  # no survey lifts a notice, and no notice lifts a survey's damage
    if witness and witness is not subject:
        kept |= {key: witness.facts[key] for key in DAMAGE if key in witness.facts}
    return kept


def standing_damage(statements: Iterable[Statement], current: Statement | None) -> Statement | None:
    """Any report of worse damage stands at once. Only a later visit that is current or approved lifts it."""
    standing = None
    for each in sorted(statements, key=lambda each: each.damage_seen):
        if "damage_state" not in each.facts:
            continue
        seen_inside = each.source == "field" and each.outcome == "surveyed"
        trusted = seen_inside and (each is current or each.state == "approved")
        if (
            standing is None
            or is_worse(each.facts, than=standing.facts)
            or (trusted and _follows(each, standing))
        ):
            standing = each
    return standing


def is_worse(facts: Facts, than: Facts) -> bool:
    own, other = (DAMAGE_STATES.index(each.get("damage_state", "none")) for each in (facts, than))
    return own > other


def _follows(later: Statement, earlier: Statement) -> bool:
    """Whether `later` is really later. Merged duplicates surveyed on one day have no order."""
    return later.damage_seen[0] > earlier.damage_seen[0] or later.merged_from == earlier.merged_from


def _can_be_relied_on(other: Statement, subject: Statement) -> bool:
    """A newer survey changes an approved one's score only by being approved itself."""
    unreviewed = subject.state == "approved" and other.state == "submitted" and other.age > subject.age
    return other.outcome == "surveyed" and other.state != "returned" and not unreviewed


def _fill(facts: Facts, source: Facts, groups: Groups) -> None:
    for keys, beside in groups:
        if facts.keys().isdisjoint(keys) and all(
            facts[key] == source[key] for key in beside if key in facts and key in source
        ):
            facts |= {key: source[key] for key in keys if key in source}


def _fill_defects(facts: Facts, source: Facts) -> None:
    if vertical_irregularity(facts) is None and source.get("vertical_irregularity", "none") != "none":
        facts["vertical_irregularity"] = source["vertical_irregularity"]
    if plan_irregularity(facts) is None and source.get("plan_irregularity"):
        facts["plan_irregularity"] = True
    facts |= {key: True for key in DEFECTS if key not in facts and source.get(key)}
