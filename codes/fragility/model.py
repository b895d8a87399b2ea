"""The model as JSON, which an engineer may edit: storeys and drift limits for each direction."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from codes.dynamics.storeys import COLLAPSE_DRIFT, MOST_STOREYS, STOREYS, StoreyModel
from codes.errors import Refused
from codes.facts import Fact, read_inputs
from codes.fragility import wording
from codes.fragility.building import LIMIT_KEYS, Model
from codes.fragility.constants import VALUES
from codes.fragility.fit import STATES
from codes.methods.ground_storey import DIRECTIONS
from codes.wording import Message, phrase

_LIMITS = Fact(
    "drift_limits",
    "objects",
    "model",
    phrase("fragility.drift_limits", "Drift limits"),
    phrase(
        "fragility.drift_limits_help",
        "For each storey, the drift at which each state begins, as a ratio of its height: 0.01 is 1%.",
    ),
    minimum=1,
    maximum=MOST_STOREYS,
    fields=tuple(
        Fact(key, "number", "model", label, minimum=1e-5, maximum=COLLAPSE_DRIFT, required=True)
        for key, label in zip(LIMIT_KEYS, STATES[1:], strict=True)
    ),
    required=True,
)
MODEL = Fact(
    "model",
    "object",
    "model",
    phrase("fragility.model", "Storey model"),
    phrase(
        "fragility.model_help",
        "Leave empty to build it from the facts, or give an earlier result's model with your changes.",
    ),
    fields=tuple(
        Fact(
            way,
            "object",
            "model",
            phrase(f"fragility.direction_{way}", f"Direction {way}"),
            fields=(STOREYS, _LIMITS),
            required=True,
        )
        for way in DIRECTIONS
    ),
)


class Direction(NamedTuple):
    model: StoreyModel
    limits: np.ndarray  # by storey and state


def read_model(raw: Any) -> Model:
    """A clean model that can be run. Raises `Refused` by path, such as `model.x.storeys.1.mass_t`."""
    model: Model = read_inputs({"model": {} if raw is None else raw}, (MODEL,))["model"]
    directions_of(model)
    return model


def directions_of(model: Model) -> dict[str, Direction]:
    directions: dict[str, Direction] = {}
    errors: dict[str, list[Message]] = {}
    for way in DIRECTIONS:
        try:
            directions[way] = _direction(model[way])
        except Refused as refused:
            errors |= refused.within(f"model.{way}").errors
    if errors:
        raise Refused(errors)
    return directions


def _direction(half: Mapping[str, Any]) -> Direction:
    model = StoreyModel.from_json(half["storeys"], VALUES["damping"])
    limits = np.array([[each[key] for key in LIMIT_KEYS] for each in half["drift_limits"]], dtype=float)
    if len(limits) != len(half["storeys"]):
        raise Refused.field("drift_limits", wording.LIMITS_COUNT(storeys=len(half["storeys"])))
    if unordered := np.flatnonzero((np.diff(limits) <= 0).any(axis=1)).tolist():
        raise Refused({f"drift_limits.{index + 1}": [wording.LIMITS_ORDER()] for index in unordered})
    if not model.stands:
        raise Refused.field("storeys", wording.BUCKLES())
    return Direction(model, limits)
