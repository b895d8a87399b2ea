from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils import translation
from django.views.i18n import JavaScriptCatalog

from screening.accounts.sessions import start_page


def home(request: HttpRequest) -> HttpResponseBase:
    return redirect(start_page(request.user))


@login_not_required
def script_translations(request: HttpRequest, language: str) -> HttpResponseBase:
    """`gettext` for scripts. The language is in the URL so that a phone can keep both."""
    with translation.override(language):
        return JavaScriptCatalog.as_view()(request)
