from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import conditional_page, require_safe

from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.core.language import current_language
from screening.fieldwork.offline.pages import render_page
from screening.fieldwork.offline.precache import description_json, worker_script


@require_safe
@ensure_csrf_cookie
@cache_control(private=True, no_cache=True)
def _page(request: SignedInRequest, name: str, language: str | None = None) -> HttpResponse:
    """The same for everyone: scripts draw its content from the device and the API."""
    return HttpResponse(render_page(name, language or current_language()))


page = requires(Action.SURVEY)(_page)
# Every surveyor may inspect. A volunteer's phone installs the same app, so it downloads every kept page.
common_page = requires(Action.INSPECT)(_page)


@requires(Action.INSPECT)
@require_safe
def work(request: SignedInRequest) -> HttpResponse:
    """The installed app starts here."""
    return _page(request, "work") if may(request.user, Action.SURVEY) else redirect("field:inspections")


@requires(Action.INSPECT)
@require_safe
@cache_control(private=True, no_cache=True)
@conditional_page
def description(request: SignedInRequest, language: str) -> HttpResponse:
    return HttpResponse(description_json(language), content_type="application/json")


@login_not_required
@require_safe
@cache_control(no_cache=True)
@conditional_page
def service_worker(request: HttpRequest) -> HttpResponse:
    # The whole site is its scope, so that any page opened with no signal can lead back to the work.
    headers = {"Service-Worker-Allowed": "/"}
    return HttpResponse(worker_script(), content_type="text/javascript; charset=utf-8", headers=headers)


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [("192", 192, "any"), ("512", 512, "any"), ("maskable", 512, "maskable")]
    content = {
        "id": reverse("field:work"),
        "name": "quakescreen",
        "short_name": "quakescreen",
        "description": _("Survey buildings for earthquake risk, with or without a signal."),
        "lang": current_language(),
        "start_url": reverse("field:work"),
        "scope": "/",
        "display": "standalone",
        "theme_color": "#12304f",
        "background_color": "#f3f5f8",
        "icons": [
            {
                "src": static(f"field/icons/{name}.png"),
                "sizes": f"{size}x{size}",
                "type": "image/png",
                "purpose": purpose,
            }
            for name, size, purpose in icons
        ],
    }
    return JsonResponse(content, content_type="application/manifest+json")
