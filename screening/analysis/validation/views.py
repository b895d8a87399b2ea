from uuid import UUID

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.analysis.models import DamageComparison
from screening.analysis.validation.forms import EventForm, FileForm, SampleForm
from screening.analysis.validation.jobs import COMPARE
from screening.analysis.validation.notices import compare_notices
from screening.analysis.validation.presenter import present
from screening.analysis.validation.published import REPORT, SHARES, published
from screening.analysis.validation.shares import present_shares
from screening.buildings.models import Response
from screening.core.jobs.control import submit

MOST_LISTED = 100


@requires(Action.READ)
@require_safe
def evidence(request: SignedInRequest) -> HttpResponse:
    context = {
        "report": present(published(REPORT)),
        "shares": present_shares(published(SHARES)),
        "responses": Response.objects.visible_to(request.user, Action.OVERSEE).order_by("-struck_at"),
    }
    return render(request, "analysis/validation/evidence.html", context)


@requires(Action.OVERSEE)
@require_safe
def against_notices(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = get_object_or_404(Response.objects.visible_to(request.user, Action.OVERSEE), uid=uid)
    context = {"response": response, **compare_notices(response)}
    return render(request, "analysis/validation/response.html", context)


@requires(Action.ANALYSE)
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: SignedInRequest) -> HttpResponse:
    of_event = "event" in request.POST
    of_file = request.method == "POST" and not of_event
    file_form = FileForm(request.POST, request.FILES) if of_file else FileForm()
    event_form = EventForm(request.user, request.POST if of_event else None)
    for form in (file_form, event_form):
        if form.is_valid():
            return _started(request, form)
    earlier = DamageComparison.objects.visible_to(request.user, Action.ANALYSE).defer("sample", "report")
    context = {
        "file_form": file_form,
        "event_form": event_form,
        "earlier": earlier.order_by("-pk")[:MOST_LISTED],
    }
    return render(request, "analysis/validation/start.html", context)


@transaction.atomic
def _started(request: SignedInRequest, form: SampleForm) -> HttpResponse:
    user, sample = request.user, form.sample
    new = DamageComparison(
        organisation_id=user.organisation_id, name=form.name, author_name=str(user), sample=vars(sample)
    )
    new.job = job = submit(COMPARE, user, {"comparison": str(new.uid)}, len(sample.observations))
    new.save()
    return redirect(job)


def _comparison(request: SignedInRequest, uid: UUID) -> DamageComparison:
    return get_object_or_404(
        DamageComparison.objects.visible_to(request.user, Action.ANALYSE).defer("sample"), uid=uid
    )


@requires(Action.ANALYSE)
@require_safe
def comparison(request: SignedInRequest, uid: UUID) -> HttpResponse:
    found = _comparison(request, uid)
    context = {"comparison": found, "report": found.report and present(found.report)}
    return render(request, "analysis/validation/comparison.html", context)


@requires(Action.ANALYSE)
@require_POST
def delete(request: SignedInRequest, uid: UUID) -> HttpResponse:
    _comparison(request, uid).delete()
    return redirect("validation:start")
