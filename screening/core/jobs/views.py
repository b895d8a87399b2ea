import uuid

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from codes.wording import Message
from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.jobs import control
from screening.core.jobs.kinds import kinds
from screening.core.jobs.timing import MOST_ATTEMPTS, OUTPUT_KEPT
from screening.core.models import RETRIABLE, Job, Queue, State, Worker
from screening.core.shortcuts import page_of

PROBLEMS_SHOWN = 1_000


@requires(Action.READ)
@never_cache
def job_list(request: SignedInRequest) -> HttpResponse:
    jobs = Job.objects.visible_to(request.user).defer("params", "notes").order_by("-id")
    page = page_of(request, jobs)
    context = {
        "page": page,
        "rows": [(job, _title(job)) for job in page],
        "no_worker": not set(Queue) <= _served_queues(),
    }
    return render(request, "core/jobs/list.html", context)


@requires(Action.READ)
@never_cache
def job_detail(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    job = _visible_job(request, uid)
    may_control = control.may_control(request.user, job)
    context = {
        "job": job,
        "title": _title(job),
        "no_worker": job.is_active and job.queue not in _served_queues(),
        "may_cancel": may_control and job.is_active,
        "may_retry": may_control and job.state in RETRIABLE,
        "may_download": job.state == State.DONE and job.output and control.may_download(request.user, job),
        "problems": job.problems[:PROBLEMS_SHOWN],
        "most_attempts": MOST_ATTEMPTS,
        "days_kept": OUTPUT_KEPT.days,
    }
    return render(request, "core/jobs/detail.html", context)


@requires(Action.READ)
@require_POST
def cancel_job(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    job = _controlled_job(request, uid)
    if not control.cancel(job):
        messages.info(request, _("This job had already ended."))
    return redirect(job)


@requires(Action.READ)
@require_POST
def retry_job(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    job = _controlled_job(request, uid)
    if not control.retry(job, request.user):
        messages.info(request, _("Only a failed or cancelled job can be tried again."))
    return redirect(job)


@requires(Action.READ)
@never_cache
def download_output(request: SignedInRequest, uid: uuid.UUID) -> FileResponse:
    job = _visible_job(request, uid)
    if not control.may_download(request.user, job):
        raise PermissionDenied
    if job.state != State.DONE or not job.output:
        raise Http404
    try:
        return FileResponse(job.output.open("rb"), as_attachment=True, filename=job.output_name)
    except FileNotFoundError:
        raise Http404 from None


def _visible_job(request: SignedInRequest, uid: uuid.UUID) -> Job:
    return get_object_or_404(Job.objects.visible_to(request.user), uid=uid)


def _controlled_job(request: SignedInRequest, uid: uuid.UUID) -> Job:
    job = _visible_job(request, uid)
    if not control.may_control(request.user, job):
        raise PermissionDenied
    return job


def _title(job: Job) -> Message | str:
    kind = kinds().get(job.kind)
    return kind.title() if kind else job.kind


def _served_queues() -> set[str]:
    return set(Worker.objects.alive().values_list("queue", flat=True))
