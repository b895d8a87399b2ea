"""The review queue, and the page on which one survey is read and decided."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Outcome, Review, Survey
from screening.buildings.presenter import present
from screening.buildings.review.deciding import Decided, decide
from screening.buildings.review.differences import photo_changes, result_differences
from screening.buildings.review.flags import flags_of
from screening.buildings.review.forms import DecisionForm, QueueFilter
from screening.buildings.review.queue import Entry, entries, reviewable, waiting
from screening.core.shortcuts import page_of, posted


@requires(Action.REVIEW)
def queue(request: SignedInRequest) -> HttpResponse:
    form = DecisionForm(posted(request))
    decided = decide(request, **form.cleaned_data) if form.is_valid() else Decided()
    if decided.everything:
        return redirect(request.get_full_path())
    filters = QueueFilter(request.GET)
    surveys = filters.narrow(waiting(request.user)).values_list("pk", flat=True)
    page = page_of(request, surveys)
    shown = entries(page)
    context = {
        "filters": filters,
        "page": page,
        "rows": list(zip(shown, flags_of(shown, request.user), strict=True)),
        "overtaken": decided.overtaken,
        "ticked": request.POST.getlist("chosen"),
    }
    return _render(request, "buildings/review/queue.html", form, context)


@requires(Action.REVIEW)
def survey_page(request: SignedInRequest, uid: UUID) -> HttpResponse:
    survey = get_object_or_404(reviewable(request.user), uid=uid)
    others = QueueFilter(request.GET).narrow(waiting(request.user)).exclude(pk=survey.pk)
    following = others.filter(pk__gt=survey.pk).first()
    form = DecisionForm(posted(request))
    decided = decide(request, **form.cleaned_data) if form.is_valid() else Decided()
    if decided.everything:
        return redirect(_address(request, following))
    [entry] = entries([survey.pk])
    context = {
        **present(entry),
        "flags": flags_of([entry], request.user)[0],
        "photos": entry.photos(),
        "others": others.count(),
        "overtaken": decided.overtaken,
        "following": following,
        "preceding": others.filter(pk__lt=survey.pk).last(),
        **_comparison(entry),
    }
    return _render(request, "buildings/review/survey.html", form, context)


def _render(
    request: SignedInRequest, template: str, form: DecisionForm, context: dict[str, Any]
) -> HttpResponse:
    """A decision that failed shows the page afresh, with the comment as it was typed."""
    status = 200 if not form.is_bound else 400 if form.errors else 409
    return render(request, template, {**context, "form": form}, status=status)


def _address(request: SignedInRequest, survey: Survey | None) -> str:
    path = reverse("review:survey", args=[survey.uid]) if survey else reverse("review:queue")
    return f"{path}?{request.GET.urlencode()}" if request.GET else path


def _comparison(entry: Entry) -> dict[str, Any]:
    """What has changed since a reviewer last decided on this survey, or else against the one that counts."""
    review: Review | None = entry.survey.reviews.exclude(revision=entry.revision).last()
    if review:
        title, earlier = _("Changed since the last review"), review.revision.latest_result()
    elif entry.building.result and not entry.is_current and entry.survey.outcome == Outcome.SURVEYED:
        title, earlier = _("Against the survey that counts now"), entry.building.result
    else:
        return {}
    return {
        "compared": title,
        "last_review": review,
        "differences": result_differences(earlier, entry.result),
        "photo_changes": photo_changes(earlier.revision, entry.revision),
    }
