"""The buildings that each ministerial regulation covers, as rules on a use and one measurement."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

ESSENTIAL = ("hospital", "emergency", "utility")
PUBLIC = ("assembly", "museum", "library", "market", "station", "hotel")
ALL_PUBLIC = (*PUBLIC, "entertainment", "car_park")
CARE = ("nursery", "care_home")

OCCUPANTS, AREA, HEIGHT, STOREYS = "occupants", "floor_area_m2", "height_m", "storeys"

# Far below any real measurement and far above rounding error, so 0.1 × 150 is 15 m: no more, no less.
TOLERANCE = 1e-9


@dataclass(frozen=True, slots=True)
class Rule:
    """Holds for a building of one of `uses` (any, when empty) whose `fact`, if named, reaches `limit`."""

    reason: str
    clause: str | None
    uses: tuple[str, ...] = ()
    fact: str | None = None
    limit: float = 0
    over: bool = False
    recalled: bool = False

    @property
    def least(self) -> float:
        """The smallest measurement that meets the limit."""
        return self.limit + (TOLERANCE if self.over else -TOLERANCE)

    def lacks(self, facts: Mapping[str, Any]) -> list[str] | None:
        """The unknown facts on which the rule still depends: empty when it holds, None when it cannot."""
        lacking = []
        if self.uses:
            use = facts.get("use")
            if use is None:
                lacking.append("use")
            elif use not in self.uses:
                return None
        if self.fact:
            value = facts.get(self.fact)
            if value is None:
                lacking.append(self.fact)
            elif value < self.least:
                return None
        return lacking


_2540 = (
    Rule("essential", None, ESSENTIAL, recalled=True),
    Rule("hazardous", None, ("hazardous",), recalled=True),
    Rule("public", None, PUBLIC, OCCUPANTS, 300, recalled=True),
    Rule("school", None, ("school",), OCCUPANTS, 300, recalled=True),
    Rule("height", None, (), HEIGHT, 15, over=True, recalled=True),
)
_2550_WATCH_AND_1 = (
    Rule("essential", "3(1)(ก)", ESSENTIAL),
    Rule("hazardous", "3(1)(ข)", ("hazardous",)),
    Rule("public", "3(1)(ค)", PUBLIC, OCCUPANTS, 300),
    Rule("school", "3(1)(ง)", ("school",), OCCUPANTS, 250),
    Rule("nursery", "3(1)(จ)", ("nursery",), OCCUPANTS, 50),
    Rule("crowd", "3(1)(ฉ)", (), OCCUPANTS, 5000),
    Rule("height", "3(1)(ช)", (), HEIGHT, 15),
)
_2550_2 = (
    Rule("essential", "3(2)(ก)", ESSENTIAL),
    Rule("hazardous", "3(2)(ข)", ("hazardous",)),
    Rule("public", "3(2)(ค)", ALL_PUBLIC),
    Rule("school", "3(2)(ง)", ("school",)),
    Rule("nursery", "3(2)(จ)", ("nursery",)),
    Rule("crowd", "3(2)(ฉ)", (), OCCUPANTS, 5000),
    Rule("height", "3(2)(ช)", (), HEIGHT, 15),
)
_2564_1_AND_2 = (
    Rule("essential", "4(1)(ก)", ESSENTIAL),
    Rule("hazardous", "4(1)(ข)", ("hazardous",)),
    Rule("public", "4(1)(ค)", ("assembly", "station", "entertainment"), AREA, 600),
    Rule("public", "4(1)(ง)", ("museum",), AREA, 1000),
    Rule("school", "4(1)(ง)", ("school",), AREA, 1000),
    Rule("public", "4(1)(จ)", ("library",), AREA, 2000),
    Rule("public", "4(1)(ฉ)", ("market",), AREA, 1500),
    Rule("public", "4(1)(ช)", ("hotel",), AREA, 4000),
    Rule("residential", "4(1)(ช)", ("apartment",), AREA, 4000),
    Rule("public", "4(1)(ซ)", ("car_park",), AREA, 4000),
    Rule("nursery", "4(1)(ฌ)", CARE, AREA, 300),
    Rule("state", "4(1)(ญ)", ("prison",)),
    Rule("large", "4(1)(ฎ)", (), AREA, 10_000),
    Rule("height", "4(1)(ฏ)", (), HEIGHT, 15),
    Rule("height", "4(1)(ฏ)", (), STOREYS, 5),
    Rule("state", "4(1)(ณ)", ("government",), recalled=True),
)
_2564_3 = (
    Rule("essential", "4(2)", ESSENTIAL, recalled=True),
    Rule("hazardous", "4(2)", ("hazardous",), recalled=True),
    Rule("public", "4(2)", ALL_PUBLIC, recalled=True),
    Rule("school", "4(2)", ("school",), recalled=True),
    Rule("nursery", "4(2)", CARE, recalled=True),
    Rule("residential", "4(2)", ("apartment",), recalled=True),
    Rule("state", "4(2)", ("prison", "government"), recalled=True),
    Rule("large", "4(2)", (), AREA, 2000, over=True, recalled=True),
    Rule("height", "4(2)", (), HEIGHT, 10, recalled=True),
    Rule("height", "4(2)", (), STOREYS, 3, recalled=True),
)

RULES: dict[tuple[str, str], tuple[Rule, ...]] = {
    ("2540", "1"): _2540,
    ("2550", "watch"): _2550_WATCH_AND_1,
    ("2550", "1"): _2550_WATCH_AND_1,
    ("2550", "2"): _2550_2,
    ("2564", "1"): _2564_1_AND_2,
    ("2564", "2"): _2564_1_AND_2,
    ("2564", "3"): _2564_3,
}


@cache
def rules_for(edition: str, area: str | None, use: str | None) -> tuple[Rule, ...]:
    """The rules that a building of this use could meet, in order of reason. None apply outside the areas."""
    rules = RULES[edition, area] if area else ()
    fitting = (rule for rule in rules if use is None or not rule.uses or use in rule.uses)
    return tuple(sorted(fitting, key=lambda rule: rule.reason))


def could_be_covered_only_by(new: tuple[Rule, ...], old: tuple[Rule, ...], facts: Mapping[str, Any]) -> bool:
    """Whether some values of the unknown facts meet a rule of `new` and none of `old`.

    Bigger buildings only meet more rules, so it is enough to try the smallest one that meets each new rule.
    """
    for rule in new:
        lacking = rule.lacks(facts)
        if lacking is None:
            continue
        size = {rule.fact: rule.least} if rule.fact and rule.fact in lacking else {}
        for use in rule.uses if "use" in lacking else (facts.get("use"),):
            smallest = {**facts, **size, "use": use}
            if not any(each.lacks(smallest) == [] for each in old):
                return True
    return False
