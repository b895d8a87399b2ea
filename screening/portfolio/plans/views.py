from datetime import timedelta
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from codes.budget import RATES
from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.costs import rates_of
from screening.buildings.filters import BuildingFilter
from screening.buildings.issuing import document, file_name
from screening.buildings.models import Building, CostRates, Plan, Quotation
from screening.core.language import current_language
from screening.core.maps import Point, small_map
from screening.core.shortcuts import asked_language, page_of, posted, refusal_as_message
from screening.portfolio.dashboard.pages import PAGE_SIZE
from screening.portfolio.plans import documents
from screening.portfolio.plans.accepting import accept
from screening.portfolio.plans.forms import AcceptForm, RatesForm, TermsForm
from screening.portfolio.plans.jobs import request_plan
from screening.portfolio.plans.planning import Row
from screening.portfolio.plans.showing import map_legend, marks, plan_context, scope_of
from screening.portfolio.plans.terms import Terms, is_stale

PLANS_ON_A_PAGE = 10
DAYS_TO_EVALUATE = 90
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _plan(request: SignedInRequest, uid: UUID | str) -> Plan:
    try:
        return get_object_or_404(Plan.objects.visible_to(request.user), uid=UUID(str(uid)))
    except ValueError:
        raise Http404 from None


@requires(Action.PLAN)
def budgets(request: SignedInRequest) -> HttpResponse:
    """The form for a new plan, which `?from=UID` fills from an earlier one, and the saved plans."""
    filters, query = BuildingFilter(request.GET, request.user), request.GET
    if not filters.is_valid():
        return render(request, "portfolio/plans/budgets.html", {"filters": filters}, status=400)
    form = TermsForm(posted(request))
    if "from" in query:
        earlier = Terms(**_plan(request, query["from"]).terms)
        form.initial = TermsForm.initial_from(earlier, query.get("in", ""), query.get("out", ""))
    if form.is_valid():
        try:
            return redirect(request_plan(Terms(filter=filters.query(), **form.cleaned_data), request.user))
        except Refused as refusal:
            for name, reasons in refusal.by_field(current_language()).items():
                form.add_error(name if name in form.fields else None, " ".join(reasons))
    saved = Plan.objects.visible_to(request.user).defer("details")
    page = page_of(request, saved, PLANS_ON_A_PAGE)
    context = {
        "filters": filters,
        "query": filters.query(),
        "form": form,
        "page": page,
        "plans": [(plan, is_stale(plan, request.user)) for plan in page],
    }
    return render(request, "portfolio/plans/budgets.html", context, status=400 if form.errors else 200)


@requires(Action.PLAN)
@require_safe
def detail(request: SignedInRequest, uid: UUID) -> HttpResponse:
    due = timezone.localdate() + timedelta(days=DAYS_TO_EVALUATE)
    return _page(request, _plan(request, uid), AcceptForm(initial={"owner": str(request.user), "date": due}))


def _page(request: SignedInRequest, plan: Plan, form: AcceptForm) -> HttpResponse:
    works = plan.issued_works()
    before, after = marks(plan, works)

    def drawn(label: str, pairs: list[tuple[Row, str]]) -> dict[str, Any]:
        points = [
            Point(
                row["latitude"],
                row["longitude"],
                level,
                row["name"],
                reverse("whatif:building", args=[row["uid"]]),
            )
            for row, level in pairs
        ]
        return small_map(label, map_legend(), points=points)

    context = plan_context(plan, request.user) | {
        "form": form,
        "page": page_of(request, works, PAGE_SIZE),
        "maps": [drawn(_("Before the works"), before), drawn(_("After the works"), after)]
        if works and before
        else [],
        "left_high": plan.details["untouched"][:PAGE_SIZE],
        "others": Plan.objects.visible_to(request.user)
        .exclude(pk=plan.pk)
        .defer("details")[:PLANS_ON_A_PAGE],
        "again": f"{reverse('plans:list')}?{plan.terms['filter']}&from={plan.uid}".replace("?&", "?"),
    }
    return render(request, "portfolio/plans/plan.html", context, status=400 if form.errors else 200)


@requires(Action.PLAN)
@require_POST
def accept_plan(request: SignedInRequest, uid: UUID) -> HttpResponse:
    plan, form = _plan(request, uid), AcceptForm(request.POST)
    if not form.is_valid():
        return _page(request, plan, form)
    with refusal_as_message(request):
        accept(plan, request.user, form.cleaned_data["owner"], form.cleaned_data["date"])
    return redirect(plan)


@requires(Action.PLAN)
@require_POST
def delete(request: SignedInRequest, uid: UUID) -> HttpResponse:
    plan = _plan(request, uid)
    if not Plan.objects.filter(pk=plan.pk, accepted_at=None).delete()[0]:
        messages.error(request, _("An accepted plan is kept."))
        return redirect(plan)
    messages.success(request, _("The plan is deleted."))
    return redirect("plans:list")


@requires(Action.PLAN)
@require_safe
def compare(request: SignedInRequest, uid: UUID, other: UUID) -> HttpResponse:
    plans = _plan(request, uid), _plan(request, other)
    first, second = ({row["uid"]: row for row in plan.issued_works()} for plan in plans)
    pairs = [(row, (first.get(key, {}), second.get(key, {}))) for key, row in (first | second).items()]
    differing = [(row, both) for row, both in pairs if both[0].get("work") != both[1].get("work")]
    context = {
        "plans": plans,
        "heads": [(plan, scope_of(plan, request.user), is_stale(plan, request.user)) for plan in plans],
        "shared": len(pairs) - len(differing),
        "page": page_of(request, differing, PAGE_SIZE),
    }
    return render(request, "portfolio/plans/compare.html", context)


@requires(Action.PLAN)
@require_safe
def download(request: SignedInRequest, uid: UUID, ending: str) -> HttpResponse:
    plan, language = _plan(request, uid), asked_language(request)
    works, name = plan.issued_works(), file_name(f"plan {plan.name}", language, ending)
    if ending == "pdf":
        return document(documents.as_pdf(plan, works, language, request.user), name)
    return document(documents.as_xlsx(plan, works, language), name, XLSX)


@requires(Action.PLAN)
def costs(request: SignedInRequest) -> HttpResponse:
    """The organisation's rates, and its quotations."""
    user = request.user
    initial = {name: f"{100 * share:g}" for name, share in rates_of(user.organisation_id).items()}
    form = RatesForm(posted(request), initial=initial)
    for name, share in RATES.items():
        form.fields[name].help_text = _("Our rough figure is %(share)s.") % {"share": f"{share:.0%}"}
    if form.is_valid():
        shares = {name: percent / 100 for name, percent in form.cleaned_data.items()}
        CostRates.objects.update_or_create(
            organisation_id=user.organisation_id, defaults={"shares": shares, "author_name": str(user)}
        )
        messages.success(request, _("The rates are saved."))
        return redirect("plans:costs")
    quotations = Quotation.objects.visible_to(user).filter(building__in=Building.objects.visible_to(user))
    context = {
        "form": form,
        "own": CostRates.objects.filter(organisation=user.organisation_id).first(),
        "page": page_of(request, quotations.select_related("building").order_by("-id"), PAGE_SIZE),
    }
    return render(request, "portfolio/plans/costs.html", context, status=400 if form.errors else 200)
