import logging
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from codes.errors import Refused
from codes.facts.values import printable, read_text
from config.storage import StorageUnavailable
from screening.accounts.access import Action, SignedInRequest, requires
from screening.bridges.editing import confirm, own_bridge
from screening.bridges.facts import CAPTION
from screening.bridges.models import BridgePhoto
from screening.bridges.photos import add_photo, remove_files
from screening.buildings.surveys.views import serve_photo
from screening.core.shortcuts import refusal_as_message
from screening.core.templatetags.display import say

logger = logging.getLogger(__name__)


@requires(Action.MANAGE_BRIDGES)
@require_POST
def add_photos(request: SignedInRequest, uid: UUID) -> HttpResponse:
    bridge = own_bridge(request, uid)
    caption = ""
    with refusal_as_message(request):
        caption = read_text(CAPTION, request.POST.get("caption", "")) or ""
    if not (uploads := request.FILES.getlist("photos")):
        messages.error(request, _("Choose a photo first."))
    for upload in uploads:
        name = printable(upload.name or "")
        try:
            add_photo(bridge, upload, caption)
        except Refused as refused:
            messages.error(request, f"{name}: {say(refused.errors['image'][0])}")
        except StorageUnavailable:
            logger.exception("A photo of bridge %s cannot be stored", uid)
            messages.error(request, f"{name}: " + _("Photos cannot be stored just now. Try again later."))
    return redirect(bridge)


@requires(Action.READ)
@require_safe
def photo(request: SignedInRequest, uid: UUID, small: bool = False) -> HttpResponseBase:
    return serve_photo(get_object_or_404(BridgePhoto.objects.visible_to(request.user), uid=uid), small)


@requires(Action.MANAGE_BRIDGES)
def delete_photo(request: SignedInRequest, uid: UUID) -> HttpResponse:
    found = get_object_or_404(BridgePhoto.objects.visible_to(request.user, Action.MANAGE_BRIDGES), uid=uid)
    bridge = found.bridge
    if request.method != "POST":
        return confirm(
            request, _("Delete this photo?"), found.caption or str(bridge), bridge.get_absolute_url()
        )
    found.delete()
    remove_files(found)
    messages.success(request, _("Deleted."))
    return redirect(bridge)
