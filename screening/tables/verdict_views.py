from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Building
from screening.tables.verdicts import unacknowledged

PER_PAGE = 50


@requires(Action.REVIEW)
@require_safe
def verdicts(request: SignedInRequest) -> HttpResponse:
    flags = unacknowledged(Building.objects.visible_to(request.user, Action.REVIEW))
    flags = flags.select_related("before", "after__revision__survey__building").order_by("id")
    page = Paginator(flags.defer("before__packed", "after__packed"), PER_PAGE).get_page(
        request.GET.get("page")
    )
    return render(request, "tables/verdicts.html", {"page": page})


@requires(Action.REVIEW)
@require_POST
def acknowledge(request: SignedInRequest) -> HttpResponse:
    """Only the flags that were on the reviewer's screen: a verdict that changed again has a new one."""
    keys = [key for key in request.POST.getlist("flag") if key.isdecimal() and len(key) < 18]
    buildings = Building.objects.visible_to(request.user, Action.REVIEW)
    flags = unacknowledged(buildings).filter(pk__in=keys)
    building = buildings.filter(result__in=flags.values("after")).first() if "stay" in request.POST else None
    count = flags.update(acknowledged_at=timezone.now(), reviewer_name=str(request.user))
    messages.info(request, _("Changed verdicts acknowledged: %(count)s.") % {"count": count})
    return redirect(building or "tables:verdicts")
