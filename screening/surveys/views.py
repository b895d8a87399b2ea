from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.surveys.models import Photo


@requires(Action.READ)
@require_safe
@cache_control(private=True, max_age=3600)
def photo(request: SignedInRequest, uid: UUID, small: bool = False) -> FileResponse:
    found = get_object_or_404(Photo.objects.visible_to(request.user), uid=uid)
    stored = found.thumbnail if small else found.image
    return FileResponse(stored.open("rb"), content_type="image/jpeg", filename=f"{uid}.jpg")
