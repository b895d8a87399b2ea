"""A calculation on paper, and a saved one as its page, its sheet and the building's report show it."""

from typing import Any

from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils import timezone

from codes.wording import localise
from screening.accounts.models import User
from screening.analysis.tools.catalogue import tool_named
from screening.analysis.tools.controls import GENERAL, annotate, controls, stated
from screening.analysis.tools.entries import typed
from screening.analysis.tools.presenters import present
from screening.analysis.tools.saving import is_stale
from screening.buildings.issuing import document, file_name
from screening.buildings.models import Building, SavedCheck
from screening.core.language import current_language
from screening.core.pdf.printing import print_pdf


def described(check: SavedCheck, building: Building) -> dict[str, Any]:
    tool, language = tool_named(check.tool), current_language()
    tree = controls(tool.inputs, typed(tool.inputs, check.inputs, language))
    annotate(tree, {}, localise(check.notes, language))
    return {
        "check": check,
        "building": building,
        "tool": tool,
        "shown": present(check.tool, check.inputs, check.result),
        "stated": list(stated(tree)),
        "derivation": localise(check.notes.get(GENERAL), language),
        "stale": is_stale(check, building),
        "counts": SavedCheck.objects.counting().filter(pk=check.pk).exists(),
    }


def sheet(context: dict[str, Any], by: User) -> HttpResponse:
    language = current_language()
    html = render_to_string(
        "analysis/tools/sheet.html", context | {"language": language, "reader": by, "now": timezone.now()}
    )
    name = file_name(f"{context['tool'].name} {context['about']}", language)
    return document(print_pdf(html, {}), name)
