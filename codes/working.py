"""The lines of a calculation, and how far each can be trusted."""

from typing import Any, Literal, TypedDict

from codes.wording import Message, Phrase, phrase

PROVENANCE: dict[str, Phrase] = {
    name: phrase(f"provenance.{name}", en)
    for name, en in [
        ("source", "read in the source"),
        ("official", "from the official table, as vouched for"),
        ("corrected", "your organisation's correction, not official"),
        ("study", "read in Panyaroj (2023)"),
        ("bridge_study", "read in a Thai highway-bridge study"),
        ("transcribed", "from public transcriptions"),
        ("one_source", "from one public transcription"),
        ("borrowed", "borrowed from another method"),
        ("recalled", "recalled, not checked"),
        ("decision", "our own decision"),
        ("surveyed", "as stated"),
        ("computed", "computed"),
    ]
}

# A result that rests on one of these is provisional.
UNVERIFIED = frozenset({"borrowed", "recalled", "corrected"})

OFFICIAL = frozenset({"official", "source"})

# How a line enters the running figure: "" starts one or states an input, "=" gives an outcome.
Operator = Literal["", "+", "×", "÷", "="]


class Step(TypedDict):
    label: Message
    operator: Operator
    value: Any  # a number, or a message for a named outcome such as a region
    source: Message | str  # the clause, table cell or formula
    provenance: str  # a key of PROVENANCE


class Assumption(TypedDict):
    fact: str
    value: Any
    text: Message


def step(label: Message, operator: Operator, value: Any, source: Message | str, provenance: str) -> Step:
    return {"label": label, "operator": operator, "value": value, "source": source, "provenance": provenance}
