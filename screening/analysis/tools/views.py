"""The Tools pages: a form for each calculator, and the checks that were saved from them."""

import hashlib
import json
import re
import uuid
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from codes.calculator import Calculator
from codes.errors import Refused
from codes.facts import read_inputs
from codes.facts.inputs import Errors
from codes.wording import localise
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.analysis.tools import entries, saving
from screening.analysis.tools.catalogue import NEVER_SAVED, all_tools, tool_named
from screening.analysis.tools.controls import GENERAL, Control, annotate, controls, flat, stated
from screening.analysis.tools.presenters import present
from screening.analysis.tools.sheets import described, sheet
from screening.analysis.tools.subject import Subject, requested_subject
from screening.buildings.models import Building, SavedCheck
from screening.buildings.tables.editions import edition_of
from screening.core.language import current_language
from screening.core.shortcuts import worded

LONGEST_REASON = 2000


@requires(Action.READ)
@require_GET
def index(request: SignedInRequest) -> HttpResponse:
    subject = requested_subject(request)
    tools = [each for each in all_tools() if not (subject.building and each.name in NEVER_SAVED)]
    return render(request, "analysis/tools/index.html", {"tools": tools, "subject": subject})


@requires(Action.READ)
@require_http_methods(["GET", "HEAD", "POST"])
def tool(request: SignedInRequest, name: str) -> HttpResponse:
    try:
        calculator = tool_named(name)
    except KeyError:
        raise Http404 from None
    subject, facts, language = requested_subject(request), calculator.inputs, current_language()
    prefilled, notes = subject.prefill(calculator)
    errors: Errors = {}
    is_example = False
    if request.method == "POST":
        typed = entries.posted(facts, request.POST)
        errors = entries.take_files(facts, typed, request.FILES)
        add, remove = request.POST.get(":add", ""), request.POST.get(":remove", "")
        entries.change_rows(facts, typed, add, remove)
        action = "" if add or remove else request.POST.get(":do", "calculate")
        notes = _untouched(calculator, notes, entries.typed(facts, prefilled, language), typed)
    elif "example" in request.GET and calculator.example and not subject.query:
        typed, action, is_example = entries.typed(facts, calculator.example(), language), "calculate", True
    else:
        typed, action = entries.typed(facts, prefilled, language), ""

    may_save = _may_save(request, subject, name)
    if action == "save" and not may_save:
        raise PermissionDenied
    shown, digest, changed = None, "", False
    if action:
        try:
            inputs, result = _calculate(calculator, typed, errors, request.user.organisation_id)
            # Before saving: a check that cannot be shown would spoil its building's report.
            shown = present(name, inputs, result)
            digest = _digest(inputs, result)
            changed = action == "save" and request.POST.get(":shown", digest) != digest
            if action == "save" and subject.building and not changed:
                check = saving.save_check(subject.building, request.user, name, inputs, result, notes)
                messages.success(request, _("The check is saved with the building."))
                return redirect(check)
        except Refused as refused:
            errors = refused.errors

    tree = controls(facts, typed)
    notes = localise(notes, language)
    problems = annotate(tree, localise(errors, language), notes)
    context = {"tool": calculator, "subject": subject, "shown": shown, "derivation": notes.get(GENERAL)}
    if shown and action == "sheet":
        return sheet(context | {"stated": list(stated(tree)), "about": subject.name}, request.user)
    context |= {
        "controls": tree,
        "problems": problems,
        "may_save": may_save,
        "digest": digest,
        "changed": changed,
        "is_example": is_example,
        "has_room": sum(1 for _control in flat(tree)) < entries.MOST_CONTROLS - _largest_row(tree),
    }
    return render(request, "analysis/tools/tool.html", context)


def _digest(inputs: dict[str, Any], result: dict[str, Any]) -> str:
    """Sent back with Save, to tell whether this is still the calculation that the page showed."""
    # A browser rewrites the line ends of a file's text.
    text = re.sub(r"(\\[rn])+", " ", json.dumps([inputs, result], sort_keys=True))
    return hashlib.sha256(text.encode()).hexdigest()


def _largest_row(tree: list[Control]) -> int:
    return max((len(list(flat([each]))) for each in flat(tree) if each.kind == "row"), default=0)


def _may_save(request: SignedInRequest, subject: Subject, name: str) -> bool:
    own = subject.building is not None and subject.building.organisation_id == request.user.organisation_id
    return own and name not in NEVER_SAVED and may(request.user, Action.ANALYSE)


def _untouched(
    calculator: Calculator, notes: dict[str, Any], prefilled: entries.Entries, typed: entries.Entries
) -> dict[str, Any]:
    """A note on how a value was derived goes once the value is changed."""
    before, after = (
        {path: holder[fact.key] for path, fact, holder in entries.walk(calculator.inputs, each)}
        for each in (prefilled, typed)
    )
    return {path: note for path, note in notes.items() if before.get(path) == after.get(path)}


def _calculate(
    calculator: Calculator, typed: entries.Entries, errors: Errors, organisation: int
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Raises `Refused` with every field's error, not only those that could not be read."""
    inputs = entries.read_entries(calculator.inputs, typed, errors)
    if errors:
        try:
            read_inputs(inputs, calculator.inputs)
        except Refused as refused:
            errors = refused.errors | errors
        raise Refused(errors)
    return inputs, calculator.function(inputs, edition_of(organisation))


def _saved(request: SignedInRequest, uid: uuid.UUID) -> SavedCheck:
    checks = SavedCheck.objects.visible_to(request.user).select_related("building__result")
    return get_object_or_404(checks, uid=uid, building__in=Building.objects.visible_to(request.user))


def _check_page(request: SignedInRequest, saved: SavedCheck, **more: str) -> HttpResponse:
    context = described(saved, saved.building) | {"longest_reason": LONGEST_REASON}
    return render(request, "analysis/tools/check.html", context | more)


@requires(Action.READ)
@require_GET
def check(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    return _check_page(request, _saved(request, uid))


@requires(Action.READ)
@require_GET
def check_sheet(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    saved = _saved(request, uid)
    about = Subject(building=saved.building).name
    return sheet(described(saved, saved.building) | {"about": about}, request.user)


@requires(Action.ANALYSE)
@require_POST
def withdraw(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    saved, reason = _saved(request, uid), request.POST.get("reason", "").replace("\x00", "")
    if len(reason) > LONGEST_REASON:
        error = _("Keep the reason within %(most)s characters.") % {"most": LONGEST_REASON}
        return _check_page(request, saved, reason=reason, error=error)
    try:
        saving.withdraw(saved, request.user, reason)
    except Refused as refused:
        return _check_page(request, saved, reason=reason, error=" ".join(worded(refused)))
    return redirect(saved)
