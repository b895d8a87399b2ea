"""What is known of a building: the one description behind the form, the API and the files."""

from codes.facts.catalogue import FACTS, GROUPS
from codes.facts.cells import parse_cell
from codes.facts.display import describe, describe_fact, display_value
from codes.facts.headers import fact_for_header
from codes.facts.inputs import read_inputs
from codes.facts.model import Choice, Fact, Facts, Reading
from codes.facts.reading import read_facts

__all__ = [
    "FACTS",
    "GROUPS",
    "Choice",
    "Fact",
    "Facts",
    "Reading",
    "describe",
    "describe_fact",
    "display_value",
    "fact_for_header",
    "parse_cell",
    "read_facts",
    "read_inputs",
]
