"""The shape of a screening result, as `codes.screen.screen` gives it and as it is stored."""

from collections.abc import Mapping
from typing import Any, Literal, Required, TypedDict

from codes.thailand.hazard import Site
from codes.wording import Message
from codes.working import Assumption, Step

# Raise it when the shape changes, or when the same facts would get another verdict or rank.
SCHEMA = 4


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


class Curve(TypedDict):
    """Lognormal, in the 5%-damped spectral acceleration at a period."""

    period_s: float
    median_g: float


class Figures(TypedDict):
    """Absent from schemas 1 and 2. Those that may be None need a site."""

    curves: list[Curve]  # slight, moderate, extensive and complete damage
    curves_from: str  # storey_model, hazus or given
    collapse_share: float
    annual_rates: list[float] | None
    collapse_50y: float | None
    collapse_50y_range: list[float] | None  # the best and the worst case
    deaths_50y: float | None
    loss_baht_year: float | None
    people: float
    people_estimated: bool
    replacement_baht: float


class Risk(Figures):
    level: str  # low, medium, high or unknown
    detailed_evaluation: bool | None
    damage: str | None  # the observed `damage_state`; absent from schema 1
    reasons: list[Message]
    disagreement: bool
    steps: list[Step]
    verdict: Message
    next_steps: list[Message]
    # Absent from schemas 1 and 2:
    leads: bool  # high by a rule that the figures do not show, so it goes first in any list
    assumed: list[Assumption]
    notes: list[Message]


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
