"""Entries laid out for `analysis/tools/control.html`, and read back as a table for sheets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from codes.facts import Fact
from codes.facts.display import NO, YES
from codes.thailand.places import PROVINCES
from screening.analysis.tools.entries import Entries, as_text, is_blank, may_add_row
from screening.buildings.filters import place_choices
from screening.core.language import current_language

# Among notes by path, the key of those about the whole form.
GENERAL = ""


@dataclass
class Control:
    path: str
    kind: str  # a fact's, or "row"
    label: str
    name: str  # the label, after those of the groups that hold it
    value: Any
    required: bool = False
    help: str = ""
    default: str = ""
    keypad: bool = False
    may_add: bool = False
    options: list[tuple[str, str]] = field(default_factory=list)
    children: list["Control"] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    note: str = ""

    @property
    def is_open(self) -> bool:
        return self.required or not is_blank(self.value) or any(each.errors for each in flat([self]))

    @property
    def shown(self) -> str:
        """The value in words."""
        if self.kind == "file":
            return " / ".join(line.strip()[:80] for line in self.value.splitlines()[:2])
        chosen = self.value if self.kind == "choices" else [self.value]
        return "; ".join(dict(self.options).get(each, each) for each in chosen)


def controls(facts: Sequence[Fact], entries: Entries, prefix: str = "", within: str = "") -> list[Control]:
    return [_control(fact, entries[fact.key], prefix + fact.key, within) for fact in facts]


def _control(fact: Fact, entry: Any, path: str, within: str) -> Control:
    language = current_language()
    label = fact.label.text(language) + (f" ({fact.unit.text(language)})" if fact.unit else "")
    control = Control(path, fact.kind, label, within + label, entry, fact.required, options=_options(fact))
    control.help = fact.help.text(language) if fact.help else ""
    control.default = dict(control.options).get(default := as_text(fact.default), default)
    # A phone's number pad has no minus sign.
    control.keypad = fact.kind in ("number", "integer", "year") and (fact.minimum or 0) >= 0
    control.keypad &= fact.minimum is not None
    if fact.kind == "object":
        control.children = controls(fact.fields, entry, f"{path}.", f"{control.name}: ")
    elif fact.kind == "objects":
        control.may_add = may_add_row(fact, entry)
        for number, values in enumerate(entry, start=1):
            title = _("%(list)s, row %(number)s") % {"list": label, "number": number}
            row = Control(f"{path}.{number}", "row", title, within + title, values)
            row.children = controls(fact.fields, values, f"{row.path}.", f"{row.name}: ")
            control.children.append(row)
    return control


def _options(fact: Fact) -> list[tuple[str, str]]:
    language = current_language()
    if fact.kind == "boolean":
        return [("yes", YES.text(language)), ("no", NO.text(language))]
    if fact.kind == "province":
        return place_choices(PROVINCES.values())
    return [(choice.value, choice.label.text(language)) for choice in fact.choices]


def flat(tree: Sequence[Control]) -> Iterator[Control]:
    for control in tree:
        yield control
        yield from flat(control.children)


def annotate(
    tree: Sequence[Control], errors: Mapping[str, list[str]], notes: Mapping[str, str]
) -> list[dict[str, str]]:
    """Puts each error and note beside its control. Returns every error, for the top of the page."""
    by_path = {control.path: control for control in flat(tree)}
    for path, note in notes.items():
        if path in by_path:
            by_path[path].note = note
    summary = []
    for path, reasons in errors.items():
        nearest = path
        while nearest and nearest not in by_path:
            nearest = nearest.rpartition(".")[0]
        if nearest:
            by_path[nearest].errors += reasons
        name = by_path[nearest].name if nearest else path
        summary.append({"path": nearest, "name": name, "why": " ".join(reasons)})
    return summary


def stated(tree: Sequence[Control]) -> Iterator[dict[str, str]]:
    """What was entered, and the defaults that stood in for the rest."""
    for control in tree:
        if control.kind in ("object", "objects", "row"):
            if not is_blank(control.value):
                yield from stated(control.children)
        elif not is_blank(control.value):
            yield {"label": control.name, "value": control.shown, "note": control.note}
        elif control.default:
            yield {"label": control.name, "value": _("%(value)s (default)") % {"value": control.default}}
