"""One decision on one or many surveys. Each stands or falls alone, and the reviewer hears of every one."""

from itertools import chain
from uuid import UUID

from django.contrib import messages
from django.utils.translation import gettext as _

from codes.errors import Refused
from screening.accounts.access import SignedInRequest
from screening.common.language import current_language
from screening.review.queue import reviewable
from screening.surveys.models import State
from screening.surveys.review import approve, send_back


def decide(request: SignedInRequest, chosen: dict[UUID, UUID], decision: str, comment: str) -> bool:
    """`chosen` holds the revision seen of each survey. Returns whether all were decided."""
    surveys = list(reviewable(request.user).filter(uid__in=chosen).select_related("building").order_by("id"))
    if gone := len(chosen) - len(surveys):
        messages.error(request, _("Surveys that are no longer there: %(count)s.") % {"count": gone})
    decided = []
    for survey in surveys:
        try:
            if decision == State.APPROVED:
                approve(survey, request.user, chosen[survey.uid])
            else:
                send_back(survey, request.user, comment, chosen[survey.uid])
        except Refused as refusal:
            why = " ".join(chain(*refusal.by_field(current_language()).values()))
            messages.error(
                request, _("Not decided: %(name)s. %(why)s") % {"name": survey.building, "why": why}
            )
        else:
            decided.append(survey.building)
    if decided:
        what = decided[0] if len(decided) == 1 else _("%(count)s surveys") % {"count": len(decided)}
        text = _("Approved: %(what)s.") if decision == State.APPROVED else _("Sent back: %(what)s.")
        messages.success(request, text % {"what": what})
    return len(decided) == len(chosen)
