"""The shape of a screening result, as `codes.screen.screen` gives it and as it is stored."""

from collections.abc import Mapping
from typing import Any, Literal, Required, TypedDict

from codes.thailand.hazard import Site
from codes.wording import Message
from codes.working import Assumption, Step

# Raise it when the shape changes, or when the same facts would get another verdict or rank.
SCHEMA = 2


class MethodResult(TypedDict, total=False):
    """The keys that all methods share. A scored method adds figures of its own, such as FEMA's `region`."""

    status: Required[Literal["scored", "incomplete", "not_applicable"]]
    # When scored:
    score: float
    level: str | None  # None for a method that has no levels
    provisional: bool
    steps: list[Step]
    assumed: list[Assumption]
    warnings: list[Message]
    notes: list[Message]
    # When incomplete:
    missing: list[str]
    # When not applicable:
    reason: Message


class Irregularity(TypedDict):
    """As the methods see it. None is unknown."""

    vertical: str | None
    plan: bool | None


class Risk(TypedDict):
    level: str  # low, medium, high or unknown
    detailed_evaluation: bool | None
    damage: str | None  # the observed `damage_state`; absent from schema 1
    reasons: list[Message]
    disagreement: bool
    steps: list[Step]
    verdict: Message
    next_steps: list[Message]


class Screened(TypedDict):
    schema: int  # absent from schema 1: read it with `schema_of`
    edition: str
    site: Site | None
    regulation: dict[str, Any] | None
    seismic_design: str
    irregularity: Irregularity
    methods: dict[str, MethodResult]
    risk: Risk
    warnings: list[Message]


def schema_of(stored: Mapping[str, Any]) -> int:
    return int(stored.get("schema", 1))
