import logging
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.cache import add_never_cache_headers, patch_cache_control
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from config.storage import StorageUnavailable
from screening.accounts.access import Action, SignedInRequest, requires
from screening.surveys.models import Photo

logger = logging.getLogger(__name__)


@requires(Action.READ)
@require_safe
def photo(request: SignedInRequest, uid: UUID, small: bool = False) -> HttpResponseBase:
    found = get_object_or_404(Photo.objects.visible_to(request.user), uid=uid)
    stored = found.thumbnail if small else found.image
    try:
        response = FileResponse(stored.open("rb"), content_type="image/jpeg", filename=f"{uid}.jpg")
    except FileNotFoundError:
        logger.error("The file of photo %s is missing: %s", uid, stored.name)
        return _problem(_("This photo's file is missing from the server. Tell your admin."), 410)
    except StorageUnavailable:
        logger.exception("Photo %s cannot be read", uid)
        return _problem(_("Photos cannot be read just now. Try again later."), 503)
    patch_cache_control(response, private=True, max_age=3600)
    return response


def _problem(text: str, status: int) -> HttpResponse:
    """Never cached, so the photo shows as soon as it is restored."""
    response = HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")
    add_never_cache_headers(response)
    return response
