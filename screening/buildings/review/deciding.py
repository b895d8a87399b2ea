"""One decision on one or many surveys. Each stands or falls alone, and the reviewer hears of every one."""

from dataclasses import dataclass, field, replace
from uuid import UUID

from django.contrib import messages
from django.utils.translation import gettext as _

from codes.errors import Refused
from screening.accounts.access import SignedInRequest
from screening.buildings.models import Review, State
from screening.buildings.review.queue import choice_of, reviewable
from screening.buildings.surveys.review import AlreadyDecided, Seen, approve, send_back
from screening.buildings.surveys.views import warn_if_surveyor_is_gone
from screening.core.shortcuts import worded


@dataclass(frozen=True)
class Decided:
    everything: bool = False
    # Each decision that someone made meanwhile, with the choice that would replace it.
    overtaken: list[tuple[Review, str]] = field(default_factory=list)


def decide(request: SignedInRequest, chosen: dict[UUID, Seen], decision: str, comment: str) -> Decided:
    surveys = list(reviewable(request.user).filter(uid__in=chosen).select_related("building").order_by("id"))
    if gone := len(chosen) - len(surveys):
        messages.error(request, _("Surveys that are no longer there: %(count)s.") % {"count": gone})
    decided, overtaken, agreed = [], [], 0
    for survey in surveys:
        try:
            if decision == State.APPROVED:
                approve(survey, request.user, chosen[survey.uid])
            else:
                send_back(survey, request.user, comment, chosen[survey.uid])
                warn_if_surveyor_is_gone(request, survey)
        except AlreadyDecided as error:
            review = error.review
            if review.decision == decision == State.APPROVED:
                text = _("%(reviewer)s has already approved %(name)s.")
                messages.info(request, text % {"reviewer": review.reviewer_name, "name": survey.building})
                agreed += 1
            else:
                overtaken.append((review, choice_of(survey, replace(chosen[survey.uid], review=review.pk))))
        except Refused as refusal:
            why = " ".join(worded(refusal))
            messages.error(
                request, _("Not decided: %(name)s. %(why)s") % {"name": survey.building, "why": why}
            )
        else:
            decided.append(survey.building)
    if decided:
        what = decided[0] if len(decided) == 1 else _("%(count)s surveys") % {"count": len(decided)}
        text = _("Approved: %(what)s.") if decision == State.APPROVED else _("Sent back: %(what)s.")
        messages.success(request, text % {"what": what})
    return Decided(len(decided) + agreed == len(chosen), overtaken)
