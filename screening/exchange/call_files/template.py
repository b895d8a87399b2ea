"""The blank list of calls."""

from dataclasses import replace

from django.http import FileResponse, Http404

from codes.wording import phrase
from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.language import current_language
from screening.core.shortcuts import attachment
from screening.fieldwork.calls.reading import FIELDS
from screening.files.template import Blank, write_blank

_ADVICE = (
    phrase("call_files.one_row", "Fill in the first sheet, one row for each call, then import the file."),
    phrase(
        "call_files.grouping",
        "Calls are grouped by the building’s name or address, with its district or position.",
    ),
    phrase("call_files.again", "You may add rows and import the file again. No call is stored twice."),
)
_GROUPS = {"call": phrase("call_files.group.call", "The call")}
BLANK = Blank(
    phrase("call_files.calls", "Calls"),
    _ADVICE,
    [replace(fact, group="call") for key, fact in FIELDS.items() if key not in ("campus", "subdistrict")],
    _GROUPS,
)


@requires(Action.RESPOND)
def blank_template(request: SignedInRequest, format: str) -> FileResponse:
    if format not in ("csv", "xlsx"):
        raise Http404
    name = f"quakescreen-calls-template.{format}"
    return attachment(name, lambda out: write_blank(out, current_language(), format, BLANK))
