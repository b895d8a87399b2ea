from typing import Any

from django import forms, template
from django.template.loader import render_to_string

from screening.buildings.record import Record
from screening.fragility import presenter
from screening.fragility.coverage import why_not_covered
from screening.fragility.models import Run

register = template.Library()


@register.filter
def severe_at(run: Run, earthquake: str) -> str:
    return presenter.severe_chance(run.simulation.output, earthquake)


def _latest(record: Record) -> dict[str, Any]:
    building = record.building
    if record.is_current:
        building.result = record.result  # already fetched, with its revision
    run = Run.objects.filter(building=building, is_latest=True).select_related("simulation").first()
    return presenter.summary(run, building) if run else {}


@register.inclusion_tag("fragility/panel.html", takes_context=True)
def fragility_panel(context: template.Context, record: Record) -> dict[str, Any]:
    building = record.building
    if not record.is_current and building.result_id:
        return {}  # the curves are not those of an earlier survey
    latest = _latest(record)
    reasons = why_not_covered(building) if not latest or latest["stale"] else []
    return {"building": building, "can": context["can"], "reasons": reasons, **latest}


@register.simple_tag
def fragility_in_report(record: Record) -> str:
    if not record.is_current:
        return ""
    return render_to_string("fragility/report.html", {"building": record.building, **_latest(record)})


@register.simple_tag
def number_input(form: forms.Form, name: str) -> str:
    field = form[name]
    return field.as_widget(attrs={"class": "form-control is-invalid" if field.errors else "form-control"})


@register.inclusion_tag("fragility/errors.html")
def errors_of(form: forms.Form, names: list[str]) -> dict[str, Any]:
    """Under a row of narrow inputs, where there is room to read them."""
    return {"fields": [form[name] for name in names if form[name].errors]}
