"""How a calculator is declared. `codes.calculators` gathers them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from codes.editions import Edition
from codes.facts import Fact
from codes.wording import Phrase


@dataclass(frozen=True, slots=True)
class Calculator:
    name: str
    title: Phrase
    inputs: tuple[Fact, ...]
    function: Callable[[Mapping[str, Any], Edition], dict[str, Any]]  # raises Refused
    summary: Phrase | None = None
    example: Callable[[], dict[str, Any]] | None = None
    # How many inputs one web request may send. The command line has no limit.
    most_at_once: int = 1000
