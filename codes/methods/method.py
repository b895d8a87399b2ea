"""What a screening method is, what it is given, and the three kinds of result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, cast

from codes.editions import Edition
from codes.facts import Facts
from codes.result import MethodResult
from codes.thailand.hazard import Site
from codes.wording import Message, Phrase, phrase
from codes.working import UNVERIFIED, Assumption, Step

LEVELS: dict[str, Phrase] = {
    "low": phrase("level.low", "Low risk"),
    "medium": phrase("level.medium", "Medium risk"),
    "high": phrase("level.high", "High risk"),
    "unknown": phrase("level.unknown", "Risk unknown"),
}
SCORE = phrase("method.score", "Score")()
SETTLED_DECIMALS = 9


@dataclass(slots=True)
class Building:
    """The facts, and what is derived from them once for all methods."""

    facts: Facts
    site: Site | None
    design: str
    vertical: str | None
    plan: bool | None

    def lacks(self, needs: Sequence[str]) -> list[str]:
        """The facts among `needs` that are unknown. "province" stands for the site, however it is given."""
        derived = {
            "province": self.site,
            "vertical_irregularity": self.vertical,
            "plan_irregularity": self.plan,
        }
        return [key for key in needs if key not in self.facts and derived.get(key) is None]


@dataclass(frozen=True, slots=True)
class Method:
    name: str
    title: Phrase
    about: Phrase
    scale: Phrase
    limits: Phrase
    decimals: int
    votes: bool  # one of the six that decide the overall risk
    thresholds: tuple[float, ...]
    assess: Callable[[Building, Edition], MethodResult]

    def shown(self, score: float) -> str:
        """The score for people, with more decimals where rounding would land it on a threshold."""
        decimals = self.decimals
        while decimals < SETTLED_DECIMALS and score != round(score, decimals) in self.thresholds:
            decimals += 1
        return f"{score:z.{decimals}f}".replace("-", "−")


def settle(number: float) -> float:
    """Drop binary rounding error, so that a figure that is on a threshold on paper is on it here."""
    return round(number, SETTLED_DECIMALS)


def brief(number: float) -> float:
    """A figure for a line of working. Scores are computed from the full one."""
    return float(f"{number:.5g}")


def level_of_capacity(score: float, low_from: float, medium_from: float) -> str:
    """The level of a score where more is safer."""
    return "low" if score >= low_from else "medium" if score >= medium_from else "high"


def scored(
    score: float,
    level: str | None,
    steps: list[Step],
    assumed: list[Assumption],
    warnings: Sequence[Message] = (),
    notes: Sequence[Message] = (),
    **figures: Any,
) -> MethodResult:
    result = {
        "status": "scored",
        "score": score,
        "level": level,
        **figures,
        "provisional": not UNVERIFIED.isdisjoint([line["provenance"] for line in steps]),
        "steps": steps,
        "assumed": assumed,
        "warnings": list(warnings),
        "notes": list(notes),
    }
    return cast(MethodResult, result)


def incomplete(missing: list[str]) -> MethodResult:
    return {"status": "incomplete", "missing": missing}


def not_applicable(reason: Message) -> MethodResult:
    return {"status": "not_applicable", "reason": reason}
