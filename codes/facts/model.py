"""How a fact is declared, and what reading a set of them gives."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from codes.wording import Message, Phrase

# Clean values by key. A fact that is unknown is absent.
Facts = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Choice:
    value: str
    label: Phrase
    help: Phrase | None = None


@dataclass(frozen=True, slots=True)
class Fact:
    """One input, of a building or of a calculator.

    `kind` is text, number, numbers, integer, year, boolean, choice, choices, province or district.
    A calculator also has file (a file's whole text), pairs (of numbers), and object or objects, of `fields`.
    The limits are inclusive. They bound each number of a list, a text's length, and a count of objects.
    `most_items` bounds the length of a list of numbers or pairs.
    """

    key: str
    kind: str
    group: str
    label: Phrase
    help: Phrase | None = None
    unit: Phrase | None = None
    minimum: float | None = None
    maximum: float | None = None
    choices: tuple[Choice, ...] = ()
    fields: tuple["Fact", ...] = ()
    required: bool = False
    default: Any = None
    most_items: int | None = None


class Reading(NamedTuple):
    """Keep the warnings with the facts: the clean values no longer show what was rounded or converted."""

    facts: Facts
    warnings: list[Message]
