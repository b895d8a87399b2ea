"""Following a building through evaluation, budget, and retrofit or closure."""

from datetime import date
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Count, Exists, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy
from django.utils.translation import gettext as _

from screening.accounts.access import Action, SignedInRequest, readable_organisations, requires
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import FINISHED, Building, FollowUp, FollowUpQuerySet, Stage
from screening.core.language import BUDDHIST_ERA_OFFSET
from screening.portfolio.dashboard.pages import PAGE_SIZE, filtered_page

FIRST_YEAR, LAST_YEAR = 2000, 2100


class FollowUpForm(forms.ModelForm):
    # The newest step that the writer saw, so that a colleague's is never superseded unread.
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = FollowUp
        fields = ["stage", "owner", "date", "note"]
        widgets = {
            "date": forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"}),
            "note": forms.Textarea(attrs={"rows": 3}),
        }
        help_texts = {
            "owner": gettext_lazy("The person or office that answers for this stage."),
            "date": gettext_lazy("When this stage is due or, if the work is finished, when it ended."),
        }

    def clean_date(self) -> date:
        day: date = self.cleaned_data["date"]
        # People type a Buddhist Era year even into a Common Era date box.
        year = day.year - BUDDHIST_ERA_OFFSET if day.year > LAST_YEAR else day.year
        if FIRST_YEAR <= year <= LAST_YEAR and (year == day.year or (day.month, day.day) != (2, 29)):
            return day.replace(year=year)
        raise forms.ValidationError(gettext("Check the year."))

    def clean(self) -> None:
        super().clean()
        day = self.cleaned_data.get("date")
        if day and self.cleaned_data.get("stage") in FINISHED and day > timezone.localdate():
            self.add_error("date", gettext("Finished work cannot have a date in the future."))


DONE = Q(stage__in=FINISHED)


def follow_ups_of(filters: BuildingFilter, **conditions: Any) -> FollowUpQuerySet:
    """The current step of each selected building, whether or not the risk figures count it."""
    selected = filters.matching().filter(pk=OuterRef("building"), **conditions)
    steps = FollowUp.objects.visible_to(filters.user).filter(current=True)
    return steps.filter(Exists(selected))


def follow_up_counts(filters: BuildingFilter) -> dict[str, Any]:
    steps = follow_ups_of(filters)
    late = ~DONE & Q(date__lt=timezone.localdate())
    rows = steps.order_by().values("stage").annotate(count=Count("id"), late=Count("id", filter=late))
    counts = {row["stage"]: row["count"] for row in rows}
    return {
        "stages": [(stage, label, counts.get(stage, 0)) for stage, label in Stage.choices],
        "overdue": sum(row["late"] for row in rows),
        "followed": sum(counts.values()),
        "waiting": _waiting(filters),
        "flagged_query": filters.query(evaluation="yes"),
    }


def _waiting(filters: BuildingFilter) -> int:
    """Counted buildings that need a detailed evaluation and have no follow-up."""
    if readable_organisations(filters.user) is None:  # other organisations' follow-ups are unseen
        return 0
    followed = follow_ups_of(filters, detailed_evaluation=True, left_out="")
    return filters.figures().totals().need_evaluation - followed.count()


@requires(Action.READ)
@filtered_page("portfolio/dashboard/follow_ups.html")
def follow_up_list(request: SignedInRequest, filters: BuildingFilter, stage: str = "") -> dict[str, Any]:
    steps = follow_ups_of(filters)
    listed = steps.filter(stage=stage) if stage else steps
    # Among unfinished steps the earliest date is the most overdue.
    ordered = listed.alias(done=DONE).order_by("done", "date", "id")
    rows = ordered.select_related("building__campus")
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    return {"page": page, "stage": stage, **follow_up_counts(filters)}


@requires(Action.FOLLOW_UP)
def record_step(request: SignedInRequest, uid: UUID) -> HttpResponse:
    buildings = Building.objects.visible_to(request.user, Action.FOLLOW_UP)
    building = get_object_or_404(buildings, uid=uid)
    steps = FollowUp.objects.about(building)
    if request.method != "POST":
        form = FollowUpForm(initial=_carried_over(steps.first(), str(request.user)))
    else:
        with transaction.atomic():
            get_object_or_404(buildings.select_for_update(of=["self"]), uid=uid)
            form = _checked_form(request, steps.first())
            if form.is_valid():
                building.follow_ups.update(current=False)
                form.instance.building, form.instance.organisation_id = building, building.organisation_id
                form.instance.author_name = str(request.user)
                form.save()
                messages.success(request, _("The follow-up is saved."))
                return redirect(f"{building.get_absolute_url()}#follow-up")
    context = {"building": building, "form": form, "steps": steps}
    return render(
        request, "portfolio/dashboard/record_step.html", context, status=400 if form.errors else 200
    )


def _carried_over(latest: FollowUp | None, writer: str) -> dict[str, Any]:
    if latest is None:
        return {"stage": Stage.EVALUATION, "owner": writer}
    return {"stage": latest.stage, "owner": latest.owner, "date": latest.date, "seen": latest.uid}


def _checked_form(request: SignedInRequest, latest: FollowUp | None) -> FollowUpForm:
    data, newest = request.POST.copy(), str(latest.uid) if latest else ""
    data["seen"] = newest
    form = FollowUpForm(data)
    if request.POST.get("seen", "") != newest:
        form.add_error(None, _("A step was added while you wrote. Read the history below, then save again."))
    return form
