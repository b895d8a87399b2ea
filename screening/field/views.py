from uuid import UUID

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import conditional_page, require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Building
from screening.common.language import current_language
from screening.field.description import form_description
from screening.surveys.editing import may_correct
from screening.surveys.models import Survey


@requires(Action.SURVEY)
@require_safe
@ensure_csrf_cookie
def form(request: SignedInRequest) -> HttpResponse:
    """The empty page in which the browser draws the form."""
    survey = building = None
    if "survey" in request.GET:
        surveys = Survey.objects.visible_to(request.user, Action.SURVEY)
        survey = get_object_or_404(surveys, uid=_uid(request.GET["survey"]))
        if not may_correct(request.user, survey):
            raise PermissionDenied
        building = survey.building
    elif "building" in request.GET:
        buildings = Building.objects.visible_to(request.user, Action.SURVEY)
        building = get_object_or_404(buildings, uid=_uid(request.GET["building"]))

    language = current_language()
    setup = {
        "language": language,
        "user": request.user.get_username(),
        "survey": survey and survey.uid,
        "building": building and building.uid,
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
        "description_url": reverse("field:description", args=[language]),
        "sign_in_url": reverse("accounts:sign_in"),
        "outlines_url": static("maps/provinces.json"),
        "leaflet": {"script": static("leaflet/leaflet.js"), "styles": static("leaflet/leaflet.css")},
        "tiles": {"url": settings.TILE_URL, "attribution": settings.TILE_ATTRIBUTION},
    }
    return render(request, "field/form.html", {"setup": setup, "survey": survey, "building": building})


@requires(Action.SURVEY)
@require_safe
@cache_control(private=True, no_cache=True)
@conditional_page
def description(request: SignedInRequest, language: str) -> HttpResponse:
    return JsonResponse(form_description(language), json_dumps_params={"ensure_ascii": False})


def _uid(text: str) -> UUID:
    try:
        return UUID(text)
    except ValueError:
        raise Http404 from None
