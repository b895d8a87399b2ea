"""Compare stated values with a rule's limits, and say what to change or to find out."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil
from typing import Any, NamedTuple, TypedDict

from codes.facts import Fact
from codes.ground.declare import phrases
from codes.wording import KEY, Message
from codes.working import Step, step

PASS, FAIL, UNKNOWN = "pass", "fail", "unknown"

# A value equal to its limit meets it, whatever rounding did to the limit's last digit.
TOLERANCE = 1e-9

STATUS = phrases("ground.status", **{PASS: "Pass", FAIL: "Fail", UNKNOWN: "Unknown"})
_SAY = phrases(
    "ground.finding",
    amount="{value:,.10g} {unit}",
    count="{value:,.10g}",
    at_least="{name}: raise from {value} to at least {limit}.",
    at_most="{name}: reduce from {value} to at most {limit}.",
    all_missing="Not given, so not checked: {names}.",
    missing="{name}: not given, so this cannot be checked.",
)


class Part(NamedTuple):
    """One condition of a check."""

    status: str
    why: Message | None = None
    change: tuple[str, Any] | None = None  # an input's path, and a value that meets the condition


class Finding(TypedDict):
    id: str
    label: Message
    status: str
    status_text: Message
    reasons: list[Message]  # what to change, or why the answer is unknown
    changes: dict[str, Any]
    source: Message
    provenance: str


class Stated:
    """A calculator's clean inputs, reached by paths such as `wall.height_m`."""

    def __init__(self, values: Mapping[str, Any], inputs: Sequence[Fact]) -> None:
        self._values = values
        self._facts = {fact.key: fact for fact in inputs}
        self._facts.update({f"{fact.key}.{each.key}": each for fact in inputs for each in fact.fields})

    def get(self, path: str) -> Any:
        outer, _, inner = path.partition(".")
        return self._values.get(outer, {}).get(inner) if inner else self._values.get(outer)

    def missing(self, path: str) -> Part:
        return Part(UNKNOWN, _SAY["missing"](name=self._facts[path].label()))

    def at_least(self, path: str, limit: float) -> Part:
        value = self.get(path)
        if value is None:
            return self.missing(path)
        return Part(PASS) if value >= limit - TOLERANCE else self._change("at_least", path, round_up(limit))

    def at_most(self, path: str, limit: float) -> Part:
        value = self.get(path)
        if value is None:
            return self.missing(path)
        return Part(PASS) if value <= limit + TOLERANCE else self._change("at_most", path, limit)

    def _change(self, direction: str, path: str, target: float) -> Part:
        fact = self._facts[path]
        value, limit = (
            _SAY["amount"](value=each, unit=fact.unit()) if fact.unit else _SAY["count"](value=each)
            for each in (self.get(path), target)
        )
        return Part(FAIL, _SAY[direction](name=fact.label(), value=value, limit=limit), (path, target))


def round_up(limit: float) -> float:
    """A minimum short enough to print that still meets the limit."""
    scale = 1 if limit >= 50 else 100
    return ceil((limit - TOLERANCE / 2) * scale) / scale


def worst(statuses: Iterable[str]) -> str:
    found = set(statuses)
    return FAIL if FAIL in found else UNKNOWN if UNKNOWN in found else PASS


def finding(
    name: str, label: Message, parts: Sequence[Part], source: Message, provenance: str = "source"
) -> Finding:
    status = worst(part.status for part in parts)
    return {
        "id": name,
        "label": label,
        "status": status,
        "status_text": STATUS[status](),
        "reasons": [part.why for part in parts if part.why],
        "changes": dict(part.change for part in parts if part.change),
        "source": source,
        "provenance": provenance,
    }


def as_steps(findings: Iterable[Finding]) -> list[Step]:
    return [
        step(each["label"], "=", each["status_text"], each["source"], each["provenance"]) for each in findings
    ]


def reasons(findings: Sequence[Finding]) -> list[Message]:
    """Each reason once, those of failed checks first, and the missing inputs in one sentence."""
    listed: list[Message] = []
    for each in sorted(findings, key=lambda each: each["status"] != FAIL):
        listed.extend(why for why in each["reasons"] if why not in listed)
    missing = [why for why in listed if why[KEY] == _SAY["missing"].key]
    summary = [_SAY["all_missing"](names=[why["name"] for why in missing])] if missing else []
    return [why for why in listed if why not in missing] + summary
