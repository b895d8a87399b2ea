"""A calculator's result, arranged for people in the active language."""

from collections.abc import Callable, Iterator
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from codes.facts.display import NO, UNKNOWN, YES
from codes.wording import localise
from screening.analysis.tools.presenters import ground, losses, members, shaking
from screening.analysis.tools.presenters.shown import Shown, Values, rounded
from screening.analysis.tools.saving import outcome_of
from screening.buildings.models import CheckOutcome
from screening.buildings.presenter import working_lines
from screening.core.language import current_language

PRESENTERS: dict[str, Callable[[Values, Values], Shown]] = {
    **ground.PRESENTERS,
    **losses.PRESENTERS,
    **members.PRESENTERS,
    **shaking.PRESENTERS,
}
# Shown for any calculator that gives them.
COMMON = ("verdict_text", "whose_rule", "outcome", "steps", "advice", "warnings", "assumed")
MOST_FIGURES, MOST_LISTED = 200, 12


def present(tool: str, inputs: Values, stored: Values) -> Values:
    """The context of `analysis/tools/result.html`."""
    result = localise(stored, current_language())
    shown = PRESENTERS.get(tool, _generic)(inputs, result)
    outcome = outcome_of(result)
    lists = [
        (_("Warnings"), _texts(result.get("warnings"))),
        (_("Advice"), _texts(result.get("advice"))),
        *shown.lists,
        (_("Assumed"), _texts(result.get("assumed"))),
    ]
    workings = [("", result.get("steps", [])), *shown.workings]
    return {
        "outcome": outcome,
        "outcome_label": outcome_label(result),
        "sentence": result.get("verdict_text") or shown.sentence,
        "whose_rule": result.get("whose_rule") or shown.whose_rule,
        "figures": [{"label": name, "value": _worded(value), "known": True} for name, value in shown.figures],
        "lists": [(title, texts) for title, texts in lists if texts],
        "drawings": [render_to_string(*drawing) for drawing in shown.drawings],
        "plots": shown.plots,
        "workings": [(title, working_lines(steps)) for title, steps in workings if steps],
    }


def outcome_label(result: Values) -> str:
    if result.get("applies") is False:
        return _("Does not apply")
    return str(CheckOutcome(outcome).label) if (outcome := outcome_of(result)) else ""


def _texts(items: Any) -> list[str]:
    items = [items] if isinstance(items, str) else items or []
    return [item["text"] if isinstance(item, dict) else item for item in items]


def _worded(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return (UNKNOWN if value is None else YES if value else NO).text(current_language())
    if isinstance(value, list):
        return "; ".join(map(_worded, value[:MOST_LISTED])) + (" …" if len(value) > MOST_LISTED else "")
    return rounded(value) if isinstance(value, int | float) else str(value)


def _generic(_inputs: Values, result: Values) -> Shown:
    """For a calculator with no presenter of its own: every output, under its name in the API."""
    figures = list(_leaves({key: value for key, value in result.items() if key not in COMMON}))
    cut = [_("Only the first figures are shown. The API gives them all.")] * (len(figures) > MOST_FIGURES)
    return Shown(figures=figures[:MOST_FIGURES], lists=[(_("Limits"), cut)])


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        value = dict(enumerate(value, start=1))
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _leaves(item, f"{path} {key}".strip())
    else:
        yield path, value
