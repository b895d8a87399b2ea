"""What many views do alike: read a form, page a list, show a refusal and hand out a file."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import FileResponse, HttpRequest, QueryDict

from codes.errors import Refused
from codes.wording import LANGUAGES
from screening.core.language import current_language


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data. Unlike `request.POST or None`, an empty POST still binds the form."""
    return request.POST if request.method == "POST" else None


def page_of(request: HttpRequest, rows: Any, size: int = 50) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def asked_language(request: HttpRequest) -> str:
    """Of a document: `?language=`, or else the reader's own."""
    language = request.GET.get("language", "")
    return language if language in LANGUAGES else current_language()


def worded(refusal: Refused) -> list[str]:
    """Every reason, in the reader's language."""
    return [why for reasons in refusal.by_field(current_language()).values() for why in reasons]


@contextmanager
def refusal_as_message(request: HttpRequest) -> Iterator[None]:
    """A refusal ends the block, and shows at the top of the next page."""
    try:
        yield
    except Refused as refusal:
        messages.error(request, " ".join(worded(refusal)))


@contextmanager
def refusal_as_error(form: BaseForm, field: str | None = None) -> Iterator[None]:
    """A refusal ends the block, and becomes an error of the form, which keeps what was typed."""
    try:
        yield
    except Refused as refusal:
        form.add_error(field, " ".join(worded(refusal)))


def attachment(name: str, write: Callable[[BinaryIO], object]) -> FileResponse:
    """The whole file is written first, so that a failure is an error and never a download cut short."""
    file = io.BytesIO()
    write(file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name)
